use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use koma_assets::{Asset, AssetError, Atlas, AtlasError, Handle, Image, LoadState, Loading};
use koma_math::{Color, Rect, UVec2, Vec2};

use crate::record::{Lent, Region, Target};
use crate::{Filter, Wrap};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Sampling {
    /// `None` follows the renderer's default.
    pub(crate) filter: Option<Filter>,
    pub(crate) mipmaps: Option<Filter>,
    pub(crate) wrap: [Wrap; 2],
}

#[derive(Clone, Debug)]
pub(crate) enum Pixels {
    Image(Handle<Image>),
    Canvas(Arc<Target>),
    Lent(Arc<Lent>),
    /// Looked up by name when drawn, so that it follows the atlas through loads and reloads.
    Entry(Handle<Atlas>, Arc<str>),
}

/// Where the kept pixels of a trimmed atlas entry lie in the whole of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trim {
    pub(crate) offset: Vec2,
    pub(crate) full_size: Vec2,
}

/// An image to draw, with the way it is sampled.
///
/// It goes to the GPU when first drawn and leaves when its last clone is dropped. While loading it
/// draws nothing, and if the load fails it draws a magenta checkerboard.
///
/// Clones are cheap. The methods that change sampling return a new texture on the same pixels.
///
/// ```
/// # use koma_assets::{Assets, Source};
/// # use koma_gfx::{Filter, Texture, Wrap};
/// # let assets = Assets::new(Source::default());
/// let clouds = assets.load::<Texture>("clouds.png").filter(Filter::Linear).wrap(Wrap::Repeat);
/// ```
#[derive(Clone, Debug)]
pub struct Texture {
    pub(crate) pixels: Pixels,
    pub(crate) region: Option<Region>,
    pub(crate) sampling: Sampling,
    pub(crate) premultiply: bool,
    /// A hash of all the above, so that a draw call finds the texture with one lookup.
    pub(crate) key: u64,
}

impl Texture {
    /// A texture of pixels made in code.
    pub fn new(image: Image) -> Self {
        Self::from_handle(Handle::new(image))
    }

    /// One white pixel, to tint or to give to an effect. Each call makes a new one.
    pub fn white() -> Self {
        Self::new(Image::new(1, 1, Color::WHITE).expect("one pixel is a valid size"))
    }

    pub(crate) fn of(pixels: Pixels) -> Self {
        Self { pixels, region: None, sampling: Sampling::default(), premultiply: true, key: 0 }
            .changed(|_| ())
    }

    fn changed(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut texture = self.clone();
        change(&mut texture);
        let identity = match &texture.pixels {
            Pixels::Image(handle) => (handle.id(), ""),
            Pixels::Canvas(target) => (Arc::as_ptr(target).addr(), ""),
            Pixels::Lent(lent) => (Arc::as_ptr(lent).addr(), ""),
            Pixels::Entry(atlas, name) => (atlas.id(), &**name),
        };
        let mut hasher = DefaultHasher::new();
        (identity, texture.region, texture.sampling, texture.premultiply).hash(&mut hasher);
        texture.key = hasher.finish();
        texture
    }

    /// The same pixels with another filter. The default is set by
    /// [`Gfx::set_default_filter`](crate::Gfx::set_default_filter).
    #[must_use]
    pub fn filter(&self, filter: Filter) -> Self {
        self.changed(|texture| texture.sampling.filter = Some(filter))
    }

    /// The same pixels with mipmaps, which stop shimmer when it is drawn small. `between_levels`
    /// says how to go from one level to the next. It is not packed, and a canvas has no mipmaps.
    #[must_use]
    pub fn mipmaps(&self, between_levels: Filter) -> Self {
        self.changed(|texture| texture.sampling.mipmaps = Some(between_levels))
    }

    /// The same pixels with another wrap, seen when a source rectangle passes the edge. A
    /// repeating texture is not packed.
    #[must_use]
    pub fn wrap(&self, wrap: Wrap) -> Self {
        self.wrap_xy(wrap, wrap)
    }

    /// The same pixels with a wrap for each axis.
    #[must_use]
    pub fn wrap_xy(&self, x: Wrap, y: Wrap) -> Self {
        self.changed(|texture| texture.sampling.wrap = [x, y])
    }

    /// With `false`, the bytes reach the GPU untouched: for data that an effect reads, and for
    /// images that are premultiplied already.
    #[must_use]
    pub fn premultiply(&self, premultiply: bool) -> Self {
        self.changed(|texture| texture.premultiply = premultiply)
    }

    /// A part of this texture, in whole texels, that behaves as a texture of its own.
    #[must_use]
    pub fn region(&self, area: impl Into<Rect>) -> Self {
        let area = area.into();
        let corner = area.min().round().as_uvec2();
        let part = Region { corner, size: area.max().round().as_uvec2().saturating_sub(corner) };
        let region = self.region.map_or(part, |outer| {
            let part = part.within(outer.size);
            Region { corner: outer.corner.saturating_add(part.corner), ..part }
        });
        self.changed(|texture| texture.region = Some(region))
    }

    /// The size that a sprite of it has by default; zero until it has loaded.
    pub fn size(&self) -> Vec2 {
        let (texels, density) = match &self.pixels {
            Pixels::Image(handle) => (handle.get().map_or(UVec2::ZERO, |i| i.size()), Vec2::ONE),
            Pixels::Canvas(target) => (target.size, target.density()),
            Pixels::Lent(lent) => (lent.untouched.size, Vec2::ONE),
            Pixels::Entry(atlas, name) => {
                let entry = atlas.get().and_then(|atlas| atlas.entry(name).ok());
                (entry.map_or(UVec2::ZERO, |entry| entry.full_size), Vec2::ONE)
            }
        };
        self.region_in(texels).size.as_vec2() / density
    }

    pub(crate) fn region_in(&self, size: UVec2) -> Region {
        self.region.map_or(Region::whole(size), |region| region.within(size))
    }

    /// Whether it is loading, ready or failed.
    pub fn state(&self) -> LoadState {
        match &self.pixels {
            Pixels::Image(handle) => handle.state(),
            Pixels::Entry(atlas, _) => atlas.state(),
            Pixels::Canvas(_) | Pixels::Lent(_) => LoadState::Ready,
        }
    }

    /// Blocks until it has loaded, and returns it for chaining.
    ///
    /// # Errors
    /// The reason that the load failed.
    pub fn wait(&self) -> Result<Self, AssetError> {
        match &self.pixels {
            Pixels::Image(handle) => drop(handle.wait()?),
            Pixels::Entry(atlas, _) => drop(atlas.wait()?),
            Pixels::Canvas(_) | Pixels::Lent(_) => {}
        }
        Ok(self.clone())
    }

    /// The whole image behind it, or `None` if it is not made of one. Read pixels through the
    /// handle, and change them with [`Handle::edit`] or [`Handle::set`]; draws made before a change
    /// keep the old pixels.
    pub fn image(&self) -> Option<&Handle<Image>> {
        if let Pixels::Image(handle) = &self.pixels { Some(handle) } else { None }
    }

    #[inline]
    pub(crate) fn version(&self) -> u64 {
        match &self.pixels {
            Pixels::Image(handle) => handle.version(),
            Pixels::Entry(atlas, _) => atlas.version(),
            Pixels::Canvas(_) | Pixels::Lent(_) => 1,
        }
    }

    /// An atlas entry as a region of its page.
    pub(crate) fn on_page(&self, atlas: &Atlas, name: &str) -> Result<(Self, Trim), AtlasError> {
        let entry = atlas.entry(name)?;
        let shown = self.region_in(entry.full_size);
        let first = shown.corner.max(entry.offset);
        let size = (shown.corner + shown.size).min(entry.offset + entry.size).saturating_sub(first);
        let on_page = self.changed(|texture| {
            texture.pixels = Pixels::Image(atlas.pages()[entry.page].clone());
            texture.region =
                Some(Region { corner: entry.corner.saturating_add(first - entry.offset), size });
        });
        Ok((
            on_page,
            Trim { offset: (first - shown.corner).as_vec2(), full_size: shown.size.as_vec2() },
        ))
    }
}

impl IntoFuture for Texture {
    type Output = Result<Self, AssetError>;
    type IntoFuture = Loading<Self>;

    fn into_future(self) -> Loading<Self> {
        Box::pin(async move {
            match self.pixels.clone() {
                Pixels::Image(handle) => drop(handle.await?),
                Pixels::Entry(atlas, _) => drop(atlas.await?),
                Pixels::Canvas(_) | Pixels::Lent(_) => {}
            }
            Ok(self)
        })
    }
}

impl Asset for Texture {
    type Data = Image;

    fn from_handle(handle: Handle<Image>) -> Self {
        Self::of(Pixels::Image(handle))
    }
}

impl From<Image> for Texture {
    fn from(image: Image) -> Self {
        Self::new(image)
    }
}

impl From<Handle<Image>> for Texture {
    fn from(image: Handle<Image>) -> Self {
        Self::from_handle(image)
    }
}

impl PartialEq for Texture {
    /// Equal textures are the same part of the same pixels, sampled alike.
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Eq for Texture {}

impl Hash for Texture {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.key.hash(hasher);
    }
}
