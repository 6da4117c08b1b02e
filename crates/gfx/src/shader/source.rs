//! Assembles the WGSL for one kind of batch.

/// The side of a page of packed textures: the largest that every backend allows.
pub(crate) const PAGE_SIZE: u32 = 2048;

bitflags::bitflags! {
    /// What a batch needs of its shader. In software each set gets its own pipeline, so that a
    /// batch of one kind does not pay for the others.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct Features: u16 {
        const PAGED = 1;
        const LONE = 1 << 1;
        /// Filled boxes and circles.
        const SHAPES = 1 << 2;
        /// Outlines, gradients, styles, snapping and flat triangles.
        const EXTRAS = 1 << 3;
        /// Ellipses and arcs.
        const CURVES = 1 << 4;
        /// Discards the pixels that a shape does not cover.
        const COVERED_ONLY = 1 << 5;
        /// Discards clear pixels.
        const CUTOUT = 1 << 6;
        const DITHER = 1 << 7;
        const OVER_WHITE = 1 << 8;
        const EFFECT = 1 << 9;
        const VERTEX_HOOK = 1 << 10;
        const FRAGMENT_HOOK = 1 << 11;
        /// Glyphs of distance-field fonts.
        const FIELDS = 1 << 12;
    }
}

impl Features {
    pub(crate) const TEXTURED: Self = Self::PAGED.union(Self::LONE);

    /// Adds all that can be told apart while drawing, so that one pipeline serves any batch.
    pub(crate) fn general(self, stream: Stream) -> Self {
        let of_quads =
            if stream == Stream::Quads { Self::CURVES | Self::FIELDS } else { Self::empty() };
        self | of_quads | Self::TEXTURED | Self::SHAPES | Self::EXTRAS
    }

    /// Adds the features that these are built on. Nesting them keeps the number of pipelines,
    /// and so of first-use pauses, small.
    pub(crate) fn completed(mut self) -> Self {
        if self.intersects(Self::CURVES | Self::EFFECT) {
            self |= Self::EXTRAS;
        }
        if self.contains(Self::EXTRAS) {
            self |= Self::SHAPES;
        }
        self
    }
}

/// Which vertex layout a batch is drawn from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stream {
    Quads,
    Mesh,
}

/// An effect's source comes first, so that line numbers in errors are those of its own file.
pub(crate) fn shader_source(effect: &str, stream: Stream, features: Features) -> String {
    use koma_shaders::{COMMON, COVERAGE, ENTRY, FRAGMENT, MESH, QUAD};

    let mut source = format!("{effect}\nconst KOMA_PAGE_SIZE = {PAGE_SIZE}.0;\n");
    let vertices = if stream == Stream::Quads { QUAD } else { MESH };
    let mut conditions = Vec::new();
    for line in [COMMON, vertices, COVERAGE, FRAGMENT, ENTRY].into_iter().flat_map(str::lines) {
        if let Some(name) = line.strip_prefix("#if ") {
            let textured = (name == "TEXTURED").then_some(Features::TEXTURED);
            let feature = Features::from_name(name).or(textured);
            debug_assert!(feature.is_some(), "a shader tests the unknown feature {name}");
            conditions.push(feature.is_some_and(|feature| features.intersects(feature)));
        } else if line == "#endif" {
            conditions.pop();
        } else if !conditions.contains(&false) {
            source.push_str(line);
            source.push('\n');
        }
    }
    source
}

#[cfg(test)]
mod tests;
