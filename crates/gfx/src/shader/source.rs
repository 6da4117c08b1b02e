//! Assembles the WGSL for one kind of batch.

/// The side of a page of packed textures: the largest that every backend allows.
pub(crate) const PAGE_SIZE: u32 = 2048;

bitflags::bitflags! {
    /// What a batch needs of its shader. In software each set gets its own pipeline, so that a
    /// batch of one kind does not pay for the others.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct Features: u32 {
        const PAGED = 1;
        const LONE = 1 << 1;
        /// Filled boxes and circles.
        const SHAPES = 1 << 2;
        /// Outlines, gradients, styles and snapping.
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
        /// Cells of paths.
        const PATHS = 1 << 13;
        /// Cells of paths that may wind around a point twice, or both ways.
        const OVERLAPS = 1 << 14;
        /// Segments of lines.
        const STRIPS = 1 << 15;
        /// Text whose outline and fill are one picture.
        const STACKS = 1 << 16;
        const MIPMAPS = 1 << 17;
        const CRISP = 1 << 18;
        /// Records with a clip, a blend mode or uniforms of their own.
        const CARRIED = 1 << 19;
        /// Records that choose among several lone textures.
        const SEATS = 1 << 20;
        /// An effect whose uniforms can be carried.
        const VALUES = 1 << 21;
    }
}

impl Features {
    pub(crate) const TEXTURED: Self = Self::PAGED.union(Self::LONE);

    const UNTEXTURED: Self = Self::SHAPES.union(Self::PATHS);

    /// Adds all that can be told apart while drawing, so that one pipeline serves any batch.
    pub(crate) fn general(mut self, stream: Stream) -> Self {
        self |= Self::TEXTURED | Self::EXTRAS | Self::MIPMAPS | Self::CRISP;
        if stream == Stream::Quads {
            self |= Self::CURVES
                | Self::FIELDS
                | Self::OVERLAPS
                | Self::STRIPS
                | Self::STACKS
                | Self::CARRIED;
            // An effect's own textures may need the places.
            self.set(Self::SEATS, !self.contains(Self::EFFECT));
        }
        self.completed()
    }

    /// Adds the features that these are built on. Nesting them keeps the number of pipelines,
    /// and so of first-use pauses, small.
    pub(crate) fn completed(mut self) -> Self {
        let needs = [
            (Self::CURVES | Self::EFFECT, Self::EXTRAS),
            (Self::EXTRAS | Self::STRIPS, Self::SHAPES),
            (Self::OVERLAPS, Self::PATHS),
            (Self::STACKS, Self::PAGED),
            (Self::MIPMAPS | Self::SEATS, Self::LONE),
            (Self::SEATS, Self::CARRIED),
        ];
        for (any, needed) in needs {
            if self.intersects(any) {
                self |= needed;
            }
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
    use koma_shaders::{COMMON, COVERAGE, ENTRY, FRAGMENT, MESH, PATH, QUAD, SAMPLING};

    let mut source = format!("{effect}\nconst KOMA_PAGE_SIZE = {PAGE_SIZE}.0;\n");
    let vertices = if stream == Stream::Quads { QUAD } else { MESH };
    let mut conditions = Vec::new();
    for line in [COMMON, vertices, COVERAGE, PATH, SAMPLING, FRAGMENT, ENTRY]
        .into_iter()
        .flat_map(str::lines)
    {
        if let Some(name) = line.strip_prefix("#if ") {
            let feature = match name {
                "TEXTURED" => Some(Features::TEXTURED),
                "UNTEXTURED" => Some(Features::UNTEXTURED),
                _ => Features::from_name(name),
            };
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
