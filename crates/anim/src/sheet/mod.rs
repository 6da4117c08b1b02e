mod animation;
mod frame;

use std::collections::HashSet;
use std::sync::{Arc, LazyLock};

use koma_assets::{Asset, AssetError, Handle, Image, LoadState, Misspellings};
use koma_gfx::{Gfx, SpriteDraw, Texture};
use koma_math::{Color, Rect, Transform, Vec2, uvec2};

pub(crate) use self::animation::{ANY_DIRECTION, MAX_STEPS};
pub use self::animation::{Animation, Repeat};
pub use self::frame::Slice;
pub(crate) use self::frame::{Cut, Frame};

/// Why a sprite could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SheetError {
    /// The sheet failed to load.
    #[error(transparent)]
    Asset(#[from] AssetError),
    /// The sheet has no animation of this name.
    #[error("the sheet has no animation \"{name}\"; it has {known:?}")]
    #[non_exhaustive]
    UnknownAnimation {
        /// The name.
        name: String,
        /// The names that it has.
        known: Vec<String>,
    },
}

/// What a sheet's file holds. Public only as the data of a `Sheet`; it cannot be named.
#[derive(Clone, Debug, Default)]
pub struct SheetData {
    pub(crate) frames: Vec<Frame>,
    pub(crate) animations: Vec<Animation>,
    /// The frame that shows where an animation has none.
    pub(crate) base: Option<usize>,
    pub(crate) size: Option<Vec2>,
    pub(crate) origin: Option<Vec2>,
    pub(crate) points: Vec<(String, Vec2)>,
    /// Each slice's shapes by the frame of the sheet that they start at.
    pub(crate) slices: Vec<(String, Vec<(usize, Slice)>)>,
    pub(crate) default_animation: Option<String>,
    pub(crate) default_direction: Option<String>,
    /// What a sprite starts with.
    pub(crate) transform: Transform,
    pub(crate) misspellings: Misspellings,
}

/// What code has added, which outlasts a reload and comes before what the file says.
#[derive(Clone, Debug, Default)]
pub(crate) struct Additions {
    pub(crate) animations: Vec<Animation>,
    /// Theirs, so that adding a new one needs no search.
    names: HashSet<String>,
    pub(crate) origin: Option<Vec2>,
    pub(crate) points: Vec<(String, Vec2)>,
}

/// Frames and the animations made of them, shared by any number of
/// [`AnimatedSprite`](crate::AnimatedSprite)s. Clones are cheap.
///
/// It loads from `.aseprite`; the JSON of Aseprite, TexturePacker, Koma's atlases and sprite
/// definitions; Starling's XML; the `.atlas` of libGDX and Spine; and animated GIF, WebP and PNG. Or cut one from a texture:
///
/// ```
/// # use koma_anim::{Animation, Repeat, Sheet};
/// # let texture = koma_gfx::Texture::white();
/// let sheet = Sheet::grid(&texture, 8, 2)
///     .with(Animation::new("run", 0..8).fps(12.0))
///     .with(Animation::new("die", 8..14).repeat(Repeat::Hold));
/// ```
#[derive(Clone, Debug)]
pub struct Sheet {
    pub(crate) data: Handle<SheetData>,
    pub(crate) additions: Arc<Additions>,
}

impl Asset for Sheet {
    type Data = SheetData;

    fn from_handle(data: Handle<SheetData>) -> Self {
        Self { data, additions: Arc::default() }
    }
}

impl Sheet {
    /// Equal cells of a texture, numbered from 0 along each row, at most 100,000. A strip has one
    /// row. Until it is given animations, it plays them all.
    pub fn grid(texture: &Texture, columns: u32, rows: u32) -> Self {
        Self::from_handle(Handle::new(SheetData::of_frames(grid_frames(texture, columns, rows))))
    }

    /// The same, with an animation added or replaced.
    #[must_use]
    pub fn with(mut self, animation: Animation) -> Self {
        let Additions { animations: added, names, .. } = Arc::make_mut(&mut self.additions);
        if !names.insert(animation.name.clone()) {
            added.retain(|old| {
                (&old.name, &old.direction) != (&animation.name, &animation.direction)
            });
        }
        added.push(animation);
        self
    }

    /// The same, standing and turning on this point, in pixels from a frame's top left corner. The
    /// default is the file's pivot, or the middle.
    #[must_use]
    pub fn origin(mut self, origin: impl Into<Vec2>) -> Self {
        Arc::make_mut(&mut self.additions).origin = Some(origin.into());
        self
    }

    /// The same, with an attachment point at an offset from the origin.
    #[must_use]
    pub fn point(mut self, name: impl Into<String>, offset: impl Into<Vec2>) -> Self {
        Arc::make_mut(&mut self.additions).points.insert(0, (name.into(), offset.into()));
        self
    }

    /// Whether it is loading, ready or failed.
    pub fn state(&self) -> LoadState {
        self.data.state()
    }

    /// Blocks until it has loaded, and returns it for chaining.
    ///
    /// # Errors
    /// The reason that the load failed.
    pub fn wait(&self) -> Result<Self, AssetError> {
        self.data.wait().map(|_| self.clone())
    }

    /// The names of its animations, in order.
    pub fn animations(&self) -> Vec<String> {
        let (data, mut seen) = (self.data.get().unwrap_or_default(), HashSet::new());
        self.all_animations(&data)
            .filter(|animation| seen.insert(&animation.name))
            .map(|animation| animation.name.clone())
            .collect()
    }

    /// How many frames it has; 0 until it has loaded.
    pub fn frame_count(&self) -> usize {
        self.data.get().map_or(0, |data| data.frames.len())
    }

    /// The number of the frame with this name in the file.
    pub fn find_frame(&self, name: &str) -> Option<usize> {
        self.data.get()?.frames.iter().position(|frame| frame.name == name)
    }

    /// A frame's size before any trimming; zero if there is none.
    pub fn frame_size(&self, frame: usize) -> Vec2 {
        self.data.get().and_then(|data| data.frames.get(frame).map(Frame::size)).unwrap_or_default()
    }

    /// The pixels of a frame that were kept when it was trimmed, as a texture of their own.
    pub fn frame_texture(&self, frame: usize) -> Option<Texture> {
        let data = self.data.get()?;
        let frame = data.frames.get(frame)?;
        Some(match frame.cut {
            Cut::Trimmed { .. } => frame.texture.clone(),
            Cut::Cell(index, grid) => frame.texture.region((
                uvec2(index % grid.x, index / grid.x).as_vec2() * frame.size(),
                frame.size(),
            )),
        })
    }

    /// A slice that has nine parts, as the texture and the middle that [`Gfx::nine_slice`] takes. It is one from
    /// Aseprite, or a region of an `.atlas` that has a split.
    pub fn nine_slice(&self, name: &str) -> Option<(Texture, Rect)> {
        let data = self.data.get()?;
        let &(frame, Slice { bounds, center, .. }) =
            data.slices.iter().find(|(own, _)| own == name)?.1.first()?;
        let trim = if let Cut::Trimmed { kept, .. } = data.frames.get(frame)?.cut {
            kept
        } else {
            (Vec2::ZERO, self.frame_size(frame)).into()
        };
        let shown = bounds.intersection(trim)?;
        Some((
            self.frame_texture(frame)?.region(shown.translate(-trim.min())),
            center?.translate(-shown.min()),
        ))
    }

    /// Draws one frame, centred on a position.
    pub fn draw_frame<'g>(
        &self,
        gfx: &'g mut Gfx,
        frame: usize,
        position: impl Into<Vec2>,
    ) -> SpriteDraw<'g> {
        let (data, transform) = (self.data.get(), Transform::at(position));
        match data.as_ref().and_then(|data| data.frames.get(frame)) {
            Some(frame) => frame.draw(gfx, transform, frame.size() / 2.0),
            None => self.draw_placeholder(gfx, transform),
        }
    }

    pub(crate) fn all_animations<'a>(
        &'a self,
        data: &'a SheetData,
    ) -> impl Iterator<Item = &'a Animation> + Clone {
        self.additions.animations.iter().chain(&data.animations)
    }

    /// Checks if the load failed, and otherwise nothing.
    pub(crate) fn draw_placeholder<'g>(
        &self,
        gfx: &'g mut Gfx,
        transform: Transform,
    ) -> SpriteDraw<'g> {
        static CHECKS: LazyLock<[Texture; 2]> = LazyLock::new(|| {
            let checks = Image::from_fn(32, 32, |x, y| {
                if (x / 8 + y / 8) % 2 == 0 { Color::MAGENTA } else { Color::BLACK }
            });
            let checks = checks.map_or_else(|_| Texture::white(), Texture::new);
            [checks.region(Rect::default()), checks]
        });
        let has_failed = !matches!(self.state(), LoadState::Loading | LoadState::Ready);
        gfx.sprite(&CHECKS[usize::from(has_failed)], transform.position)
    }
}

impl SheetData {
    /// With one animation, "default", that plays every frame.
    pub(crate) fn of_frames(frames: Vec<Frame>) -> Self {
        Self {
            animations: vec![Animation::new("default", 0..frames.len())],
            frames,
            ..Self::default()
        }
    }
}

pub(crate) fn grid_frames(texture: &Texture, columns: u32, rows: u32) -> Vec<Frame> {
    let cell = |index: u32| Frame {
        cut: Cut::Cell(index, uvec2(columns, rows)),
        ..Frame::whole(index.to_string(), texture.clone())
    };
    (0..columns.saturating_mul(rows)).take(MAX_STEPS).map(cell).collect()
}
