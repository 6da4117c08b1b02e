use std::num::NonZeroU32;

use koma_gfx::Texture;
use koma_math::{IntoSize, Vec2};

use crate::Outline;
use crate::Properties;

const FLIP_X: u32 = 1;
const FLIP_Y: u32 = 2;
const TRANSPOSE: u32 = 4;
const THIRD_TURN: u32 = 8;
const FLIP_BITS: u32 = 4;

/// What is in a cell: one of a map's [`TileKind`]s, and how it is flipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tile(NonZeroU32);

impl Tile {
    pub(crate) fn new(index: usize) -> Self {
        Self(NonZeroU32::new((index as u32 + 1) << FLIP_BITS).unwrap_or(NonZeroU32::MAX))
    }

    pub(crate) fn index(self) -> usize {
        (self.0.get() >> FLIP_BITS) as usize - 1
    }

    /// The same kind with these flips. Transposing swaps x and y, and comes first; with one flip it
    /// makes a quarter turn.
    #[must_use]
    pub fn flipped(self, flip_x: bool, flip_y: bool, transpose: bool) -> Self {
        Self(
            Self::new(self.index()).0
                | (u32::from(flip_x) * FLIP_X
                    + u32::from(flip_y) * FLIP_Y
                    + u32::from(transpose) * TRANSPOSE),
        )
    }

    pub(crate) fn with_third_turn(self, is_turned: bool) -> Self {
        Self(self.0 | (u32::from(is_turned) * THIRD_TURN))
    }

    /// The same kind, flipped and turned as another tile is.
    pub(crate) fn posed_like(self, other: Self) -> Self {
        Self(Self::new(self.index()).0 | (other.0.get() % (1 << FLIP_BITS)))
    }

    /// On hexagons, Tiled means a sixth of a turn by the transpose flag, and has another for a third.
    pub(crate) fn turn_on_hexagons(self) -> f32 {
        let sixths =
            u8::from(self.0.get() & TRANSPOSE != 0) + 2 * u8::from(self.0.get() & THIRD_TURN != 0);
        f32::from(sixths) * std::f32::consts::FRAC_PI_3
    }

    /// Whether it is flipped in x, flipped in y, and transposed.
    pub fn flips(self) -> [bool; 3] {
        [FLIP_X, FLIP_Y, TRANSPOSE].map(|bit| self.0.get() & bit != 0)
    }
}

/// A picture that cells can show, and what the artist said about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TileKind {
    /// The name of its tileset.
    pub tileset: String,
    /// Its number within that, or its value in an LDtk IntGrid.
    pub id: u32,
    /// Its class in Tiled, or the name of its IntGrid value.
    pub class: String,
    /// Its own values. In LDtk each enum tag is `true`, and custom data is `data`.
    pub properties: Properties,
    pub(crate) texture: Texture,
    pub(crate) size: Vec2,
    /// From the bottom left corner of its cell's box to its own.
    pub(crate) offset: Vec2,
    /// The tiles that it shows in turn, each with its seconds.
    pub(crate) frames: Vec<(Tile, f32)>,
    /// Its collision shapes, from its top left corner.
    pub(crate) outlines: Vec<Outline>,
}

impl TileKind {
    /// A texture drawn at this size, standing in the bottom left corner of its cell.
    pub fn new(texture: &Texture, size: impl IntoSize) -> Self {
        Self {
            tileset: String::new(),
            id: 0,
            class: String::new(),
            properties: Properties::default(),
            texture: texture.clone(),
            size: size.into_size(),
            offset: Vec2::ZERO,
            frames: Vec::new(),
            outlines: Vec::new(),
        }
    }

    /// The same, showing other tiles in turn, each for some seconds.
    #[must_use]
    pub fn animated(self, frames: impl IntoIterator<Item = (Tile, f32)>) -> Self {
        Self { frames: frames.into_iter().collect(), ..self }
    }

    /// The same, with a polygon added to its shapes, from its top left corner. Collision then uses
    /// those in place of the whole cell.
    #[must_use]
    pub fn with_polygon(mut self, points: impl IntoIterator<Item = impl Into<Vec2>>) -> Self {
        let points = points.into_iter().map(Into::into).collect();
        self.outlines.push(Outline { points, is_closed: true });
        self
    }

    /// The shapes that were drawn on it, from its top left corner.
    pub fn outlines(&self) -> &[Outline] {
        &self.outlines
    }

    /// Its picture.
    pub fn texture(&self) -> &Texture {
        &self.texture
    }

    pub(crate) fn frame_at(&self, seconds: f64) -> Option<Tile> {
        // A length such as 0.05 is a little over that as a float, which must not hold a frame up.
        let length = |frame: &(Tile, f32)| (f64::from(frame.1) * 1e6).round();
        let mut left = (seconds * 1e6).round().rem_euclid(self.frames.iter().map(length).sum());
        let current = self.frames.iter().find(|frame| {
            left -= length(frame);
            left < 0.0
        });
        current.or(self.frames.first()).map(|frame| frame.0)
    }
}
