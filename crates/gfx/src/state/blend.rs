/// How a draw mixes with what is already there.
///
/// S is the draw and D the target, both premultiplied and in sRGB values, as in an image editor.
/// Where no alpha is given it is Sa + Da(1 − Sa). Results are clamped to 0..1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Blend {
    /// S + D(1 − Sa): ordinary painting.
    #[default]
    Alpha,
    /// S, alpha too: replaces what is there. Shapes get hard edges.
    Opaque,
    /// S + D, alpha too: light and fire.
    #[doc(alias = "Additive")]
    Add,
    /// S·D + D(1 − Sa): shadows and light maps.
    Multiply,
    /// S + D(1 − S): brightens without burning out.
    Screen,
    /// D − S, with alpha Sa + Da.
    Subtract,
    /// max(S, D), alpha too.
    #[doc(alias = "Overlay")]
    Lighten,
    /// min(S + (1 − Sa), D), keeping Da: the darker of the two, and D where the draw is clear.
    Darken,
    /// S(1 − D) + D(1 − Sa): white inverts what is there.
    Invert,
    /// D·Sa, alpha too: under the draw, keeps only what it covers. Shapes get hard edges.
    DestIn,
    /// D(1 − Sa), alpha too: erases.
    DestOut,
}

impl Blend {
    pub(crate) const ALL: [Self; 11] = [
        Self::Alpha,
        Self::Opaque,
        Self::Add,
        Self::Multiply,
        Self::Screen,
        Self::Subtract,
        Self::Lighten,
        Self::Darken,
        Self::Invert,
        Self::DestIn,
        Self::DestOut,
    ];

    /// Whether a clear pixel changes the target, so that a shape cannot fade out at its edge.
    #[inline]
    pub(crate) fn needs_hard_edges(self) -> bool {
        matches!(self, Self::Opaque | Self::DestIn)
    }
}
