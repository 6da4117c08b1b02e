//! The last step of every draw call: adding its records to the frame.

use koma_math::{Rect, Vec2};

use super::{Paint, Recorder};
use crate::Blend;
use crate::record::{MeshVertex, Quad, RunKey, Style, flags, push_reserved};
use crate::shader::{Features, Stream};

impl Recorder {
    /// Adds a quad given in the scope's coordinates. `binding` is `None` if it samples nothing.
    #[inline(always)]
    pub(super) fn push_quad(
        &mut self,
        mut quad: Quad,
        paint: &Paint,
        binding: Option<u32>,
        mut features: Features,
    ) {
        if self.scopes.local.adjusts_quads {
            let Some(adjusted) = self.adjust(quad) else { return };
            quad = adjusted;
            features.set(
                Features::EXTRAS,
                features.contains(Features::EXTRAS) || self.scopes.local.snap,
            );
        }
        let [origin, across, down] = quad.frame();
        if (origin + across + down).element_sum().is_finite() {
            self.push_placed(
                quad,
                paint.run_key(binding.unwrap_or(self.frame.run.key.binding)),
                features,
            );
        }
    }

    /// Adds a quad that needs no checking or adjusting. It is never handed to another function, which
    /// would build it on the stack and stall on copying it from there.
    #[inline(always)]
    pub(super) fn push_placed(&mut self, quad: Quad, key: RunKey, features: Features) {
        let quads = &self.frame.geometry.quads;
        if key != self.frame.run.key || quads.len() == quads.capacity() {
            // With one call, and that marked as rare, the quad stays in registers.
            std::hint::cold_path();
            if !self.make_room(key.layer_bits, key.binding, key.blend) {
                return;
            }
        }
        self.frame.run.features |= features;
        push_reserved(&mut self.frame.geometry.quads, quad);
    }

    /// Readies the open run for one more quad. The key comes in parts, which pass in registers. False if the
    /// draw is refused.
    #[inline(never)]
    fn make_room(&mut self, layer_bits: u32, binding: u32, blend: Blend) -> bool {
        self.frame.geometry.quads.reserve(1);
        let key = RunKey { layer_bits, binding, blend };
        key == self.frame.run.key || self.start_run(key)
    }

    /// Makes the open run one that this draw can be added to. False if the draw is refused.
    #[inline(always)]
    pub(super) fn join_run(
        &mut self,
        paint: &Paint,
        binding: Option<u32>,
        features: Features,
    ) -> bool {
        let key = paint.run_key(binding.unwrap_or(self.frame.run.key.binding));
        let joined =
            key == self.frame.run.key || self.make_room(key.layer_bits, key.binding, key.blend);
        self.frame.run.features |= features;
        joined
    }

    #[inline(always)]
    fn start_run(&mut self, key: RunKey) -> bool {
        // A draw list's runs are taken over one by one.
        if !self.is_list() && self.frame.change_layer(key) {
            return true;
        }
        self.prepare_draw(key.binding).then(|| self.frame.open_run(key)).is_some()
    }

    /// Applies the scope's transform, snapping and culling.
    fn adjust(&self, mut quad: Quad) -> Option<Quad> {
        let local = &self.scopes.local;
        let [_, across, down] = quad.frame();
        quad.transform(&local.transform);
        if local.snap {
            quad.flags |= flags::SNAP;
        }
        if let Some(visible) = local.cull.then(|| self.scopes.visible()).flatten() {
            // An outline reaches past the quad by half its thickness.
            let is_shape = quad.flags & flags::KIND != flags::SPRITE;
            let thickness = f32::from_bits(((quad.data[2] >> 16) + (112 << 11)) << 12);
            let size = Vec2::new(across.length(), down.length());
            let reach = if is_shape { 1.0 + thickness / size } else { Vec2::ONE };
            let [origin, across, down] = quad.frame();
            let extent = across.abs() * reach.x + down.abs() * reach.y;
            if !visible.overlaps(Rect::from_center(origin + (across + down) * 0.5, extent)) {
                return None;
            }
        }
        Some(quad)
    }

    /// Moves the quad's colour into a style, which also carries what the record has no room for.
    pub(super) fn push_styled(
        &mut self,
        mut quad: Quad,
        style: Style,
        paint: &Paint,
        binding: Option<u32>,
        features: Features,
    ) {
        quad.color = self.frame.geometry.push_style(&style);
        quad.flags |= flags::STYLED;

        self.push_quad(quad, paint, binding, features | Features::EXTRAS);
    }

    /// Adds indexed triangles, whose vertices are already transformed.
    pub(super) fn push_mesh(
        &mut self,
        vertices: impl Iterator<Item = MeshVertex>,
        indices: &[u32],
        key: RunKey,
        features: Features,
    ) {
        if !self.prepare_draw(key.binding) {
            return;
        }
        let geometry = &mut self.frame.geometry;
        let (base, start) = (geometry.vertices.len() as u32, geometry.indices.len() as u32);
        geometry.vertices.extend(vertices);
        geometry.indices.extend(indices.iter().map(|index| base + index));
        let range = start..geometry.indices.len() as u32;
        self.frame.add_run(key, (Stream::Mesh, features), None, range);
    }
}
