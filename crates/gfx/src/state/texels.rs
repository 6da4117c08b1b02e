//! How texels are stored and sampled.

/// What a canvas stores for each pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channels {
    /// Colour and opacity. It starts transparent.
    #[default]
    Rgba,
    /// Colour alone. It is always opaque and starts black.
    Rgb,
    /// Red alone, in a quarter of the memory. It is drawn and read as opaque grey.
    Red,
}

/// How texels are blended when a texture is scaled or rotated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// Takes the nearest texel, which keeps pixel art crisp.
    #[default]
    Nearest,
    /// Blends the nearest texels, which suits painted art.
    Linear,
    /// Mixes two texels only in the pixel that the line between them crosses. Pixel art stays crisp and
    /// even, and does not shimmer, at any zoom, rotation or fraction of a pixel.
    Crisp,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SamplerKey {
    pub(crate) filter: Filter,
    pub(crate) mipmaps: Filter,
    pub(crate) wrap: [Wrap; 2],
}

impl SamplerKey {
    pub(crate) const LINEAR: Self =
        Self { filter: Filter::Linear, mipmaps: Filter::Nearest, wrap: [Wrap::Clamp; 2] };
}
