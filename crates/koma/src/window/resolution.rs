use koma_gfx::Filter;
use koma_math::{Rect, UVec2, Vec2, uvec2, vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    Window,
    Fit,
    Fill,
    Width,
    Height,
    Integer,
}

/// How the game's coordinates relate to the window. Drawing, the mouse and
/// [`Window::size`](crate::Window::size) all use the game's coordinates.
///
/// ```
/// # use koma::prelude::*;
/// let config = Config::new("Pixels").size(1000, 600).resolution(Resolution::integer(320, 180));
/// let k = Koma::new(config.headless(true))?;
/// assert_eq!(k.window.size(), vec2(320.0, 180.0));
/// # Ok::<(), koma::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resolution {
    mode: Mode,
    size: UVec2,
    pixelated: bool,
}

impl Resolution {
    fn new(mode: Mode, width: u32, height: u32) -> Self {
        Self { mode, size: uvec2(width, height).max(UVec2::ONE), pixelated: mode == Mode::Integer }
    }

    /// The game is as large as the window is in logical pixels. This is the default.
    pub fn window() -> Self {
        Self::new(Mode::Window, 1, 1)
    }

    /// A fixed size, scaled to fit inside the window, with black bars around it.
    pub fn fit(width: u32, height: u32) -> Self {
        Self::new(Mode::Fit, width, height)
    }

    /// A fixed size, scaled to cover the window, with two of its edges cut off.
    pub fn fill(width: u32, height: u32) -> Self {
        Self::new(Mode::Fill, width, height)
    }

    /// A fixed width; the height follows the window's shape.
    pub fn width(width: u32) -> Self {
        Self::new(Mode::Width, width, 1)
    }

    /// A fixed height; the width follows the window's shape.
    pub fn height(height: u32) -> Self {
        Self::new(Mode::Height, 1, height)
    }

    /// For pixel art: a fixed size, pixelated, scaled by the largest whole number that fits, so
    /// every pixel is the same size. In a window too small for that it shrinks to fit.
    pub fn integer(width: u32, height: u32) -> Self {
        Self::new(Mode::Integer, width, height)
    }

    /// Draws at the game's size and enlarges the pixels, instead of at the window's sharpness.
    #[must_use]
    pub fn pixelated(self) -> Self {
        Self { pixelated: true, ..self }
    }

    /// `window` is in real pixels, and `limit` is the longest side that a texture may have.
    pub(super) fn layout(self, window: UVec2, scale_factor: f32, limit: u32) -> Layout {
        let (room, asked) = (window.as_vec2(), self.size.as_vec2());
        let ratios = room / asked;
        let (size, shown) = match self.mode {
            Mode::Window => (room / scale_factor, room),
            Mode::Width => (vec2(asked.x, (room.y / ratios.x).round().max(1.0)), room),
            Mode::Height => (vec2((room.x / ratios.y).round().max(1.0), asked.y), room),
            Mode::Fill => (asked, asked * ratios.max_element()),
            Mode::Integer if ratios.min_element() >= 1.0 => {
                (asked, asked * ratios.min_element().floor())
            }
            Mode::Fit | Mode::Integer => (asked, asked * ratios.min_element()),
        };
        let shown = shown.round().max(Vec2::ONE);
        let wanted = if self.pixelated { size } else { shown };
        let stored =
            (wanted * (limit as f32 / wanted.max_element()).min(1.0)).round().max(Vec2::ONE);
        Layout {
            size,
            stored: stored.as_uvec2(),
            area: (((room - shown) * 0.5).floor(), shown).into(),
            filter: if shown.cmpge(stored).all() && (self.pixelated || shown == stored) {
                Filter::Nearest
            } else {
                Filter::Linear
            },
        }
    }
}

impl Default for Resolution {
    fn default() -> Self {
        Self::window()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Layout {
    /// The game's size in its own coordinates.
    pub(crate) size: Vec2,
    /// The pixels that it is drawn with.
    pub(crate) stored: UVec2,
    /// Where it is shown, in the window's real pixels.
    pub(crate) area: Rect,
    pub(crate) filter: Filter,
}

impl Layout {
    pub(crate) fn to_game(self, window_point: Vec2) -> Vec2 {
        (window_point - self.area.min()) * self.size / self.area.size()
    }
}
