//! Depth, stencil, face culling and dithering.

/// How a draw's value must compare with the stored one for its pixel to be drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Compare {
    /// No pixel passes.
    Never,
    /// The draw's value is smaller; for depth, nearer.
    Less,
    /// The two are the same.
    Equal,
    /// The draw's value is smaller or the same.
    LessEqual,
    /// The draw's value is larger; for depth, further.
    Greater,
    /// The two differ.
    NotEqual,
    /// The draw's value is larger or the same.
    GreaterEqual,
    /// Every pixel passes.
    Always,
}

/// A depth test. A 3D camera turns on the default one and a 2D camera turns it off, so give this
/// after the camera. Depth is reset by a clear and at the start of each frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Depth {
    pub(crate) compare: Compare,
    pub(crate) write: bool,
    pub(crate) offset: i32,
    pub(crate) slope_bits: u32,
}

impl Depth {
    /// Nearer or equally near pixels pass, and record their depth. Clear pixels are dropped.
    pub fn new() -> Self {
        Self { compare: Compare::LessEqual, write: true, offset: 0, slope_bits: 0 }
    }

    /// Every pixel passes and none is recorded.
    pub fn off() -> Self {
        Self::new().compare(Compare::Always).write(false)
    }

    /// Which pixels pass.
    pub fn compare(self, compare: Compare) -> Self {
        Self { compare, ..self }
    }

    /// Whether passing pixels record their depth. Glows and smoke should not.
    pub fn write(self, write: bool) -> Self {
        Self { write, ..self }
    }

    /// Polygon offset: adds `steps` of the depth buffer's precision, and `slope` times the
    /// surface's change in depth per pixel. Negative values lift a decal off the ground.
    pub fn offset(self, steps: i32, slope: f32) -> Self {
        Self {
            offset: steps,
            slope_bits: if slope.is_finite() { slope.to_bits() } else { 0 },
            ..self
        }
    }
}

impl Default for Depth {
    fn default() -> Self {
        Self::new()
    }
}

/// What happens to the stencil value where a pixel is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StencilOp {
    /// It stays.
    Keep,
    /// It becomes the stencil's own value.
    Replace,
    /// It goes up by one, to at most 255.
    Increment,
    /// It goes down by one, to at least 0.
    Decrement,
    /// Its bits flip.
    Invert,
}

/// Masks drawing to any shape. Each pixel has a byte, which is 0 after a clear and at the start of
/// each frame.
///
/// ```
/// # use koma_gfx::{Gfx, Stencil};
/// # let mut gfx = Gfx::new(64, 64)?;
/// gfx.with(Stencil::write(1), |gfx| {
///     gfx.circle((32.0, 32.0), 20.0);
/// });
/// gfx.with(Stencil::equal(1), |gfx| {
///     gfx.text("Only inside the circle", (0.0, 20.0));
/// });
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Stencil {
    pub(crate) compare: Compare,
    value: u8,
    pub(crate) on_pass: StencilOp,
    visible: bool,
}

impl Stencil {
    /// Draws nothing visible, but stores `value` wherever the draw is not clear.
    pub fn write(value: u8) -> Self {
        Self::test(Compare::Always, value).on_pass(StencilOp::Replace).visible(false)
    }

    /// Draws only where `value` is stored.
    pub fn equal(value: u8) -> Self {
        Self::test(Compare::Equal, value)
    }

    /// Draws only where `value` compares so with the stored one.
    pub fn test(compare: Compare, value: u8) -> Self {
        Self { compare, value, on_pass: StencilOp::Keep, visible: true }
    }

    /// What happens to the stored value where the test passes.
    pub fn on_pass(self, on_pass: StencilOp) -> Self {
        Self { on_pass, ..self }
    }

    /// Whether the draws change colours too.
    pub fn visible(self, visible: bool) -> Self {
        Self { visible, ..self }
    }
}

/// Which side of triangles and sprites to skip. The front is the side whose corners go clockwise
/// on screen, as those of a sprite that is not mirrored do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FaceCull {
    /// Both sides are drawn.
    #[default]
    Off,
    /// The back is skipped.
    Back,
    /// The front is skipped.
    Front,
}

/// Whether to add a fine pattern that hides the bands in slow gradients. It is off by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dither(pub bool);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Raster {
    pub(crate) depth: Option<Depth>,
    pub(crate) stencil: Option<Stencil>,
    pub(crate) face_cull: FaceCull,
    pub(crate) dither: bool,
    /// The targets stand in for another, and will be laid over it.
    pub(crate) is_offscreen: bool,
}

impl Raster {
    pub(crate) fn uses_depth(self) -> bool {
        self.depth.is_some() || self.stencil.is_some()
    }

    pub(crate) fn writes_color(self) -> bool {
        self.stencil.is_none_or(|stencil| stencil.visible)
    }

    pub(crate) fn stencil_reference(self) -> u32 {
        self.stencil.map_or(0, |stencil| stencil.value.into())
    }

    /// Without the stencil's value, which is set per draw and needs no pipeline of its own.
    pub(crate) fn for_pipeline(self) -> Self {
        Self { stencil: self.stencil.map(|stencil| Stencil { value: 0, ..stencil }), ..self }
    }
}
