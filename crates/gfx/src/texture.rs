use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use koma_assets::{Asset, AssetError, Handle, Image, LoadState};
use koma_math::{Rect, UVec2, Vec2};

use crate::gpu::Target;

/// How texels are blended when a texture is scaled or rotated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// Takes the nearest texel, which keeps pixel art crisp.
    #[default]
    Nearest,
    /// Blends the nearest texels, which suits painted art.
    Linear,
}

/// What lies beyond a texture's edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    /// The edge texels go on for ever.
    #[default]
    Clamp,
    /// The texture repeats.
    Repeat,
    /// The texture repeats, with every other copy mirrored.
    Mirror,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Sampling {
    /// `None` follows the renderer's default.
    pub(crate) filter: Option<Filter>,
    pub(crate) mipmaps: Option<Filter>,
    pub(crate) wrap: [Wrap; 2],
}

/// Whole texels of a texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Region {
    pub(crate) corner: UVec2,
    pub(crate) size: UVec2,
}

impl Region {
    pub(crate) fn whole(size: UVec2) -> Self {
        Self { corner: UVec2::ZERO, size }
    }

    /// The part of `self` that lies within a texture of this size.
    pub(crate) fn within(self, size: UVec2) -> Self {
        let corner = self.corner.min(size);
        Self { corner, size: self.size.min(size - corner) }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Pixels {
    Image(Handle<Image>),
    Canvas(Arc<Target>),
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

    pub(crate) fn of(pixels: Pixels) -> Self {
        Self { pixels, region: None, sampling: Sampling::default(), premultiply: true, key: 0 }
            .changed(|_| ())
    }

    fn changed(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut texture = self.clone();
        change(&mut texture);
        let identity = match &texture.pixels {
            Pixels::Image(handle) => handle.id(),
            Pixels::Canvas(target) => Arc::as_ptr(target).addr(),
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
        };
        self.region_in(texels).size.as_vec2() / density
    }

    pub(crate) fn region_in(&self, size: UVec2) -> Region {
        self.region.map_or(Region::whole(size), |region| region.within(size))
    }

    /// Whether it is loading, ready or failed.
    pub fn state(&self) -> LoadState {
        self.image().map_or(LoadState::Ready, Handle::state)
    }

    /// Blocks until it has loaded, and returns it for chaining.
    ///
    /// # Errors
    /// The reason that the load failed.
    pub fn wait(&self) -> Result<Self, AssetError> {
        self.image().map(Handle::wait).transpose()?;
        Ok(self.clone())
    }

    /// The whole image behind it, or `None` for a canvas. Read pixels through the handle, or
    /// replace them with [`Handle::set`]; draws made before a change keep the old pixels.
    pub fn image(&self) -> Option<&Handle<Image>> {
        match &self.pixels {
            Pixels::Image(handle) => Some(handle),
            Pixels::Canvas(_) => None,
        }
    }

    #[inline]
    pub(crate) fn version(&self) -> u64 {
        match &self.pixels {
            Pixels::Image(handle) => handle.version(),
            Pixels::Canvas(_) => 1,
        }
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
