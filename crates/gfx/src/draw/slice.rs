//! Panels and beams that stretch to any size while their corners and ends keep their shape.

use koma_math::{Rect, Vec2, vec2};

use super::{Paint, Recorder, Resolved, paint_options};
#[cfg(doc)]
use crate::Gfx;
use crate::Texture;

/// A middle that would repeat more often than this along one side is stretched instead.
const MAX_REPEATS: f32 = 512.0;

impl Recorder {
    pub(crate) fn nine_slice(
        &mut self,
        texture: &Texture,
        rect: impl Into<Rect>,
        inner: impl Into<Rect>,
    ) -> SliceDraw<'_> {
        let rect = rect.into();
        self.slices(texture, Extent::Panel(rect), inner.into())
    }

    pub(crate) fn three_slice(
        &mut self,
        texture: &Texture,
        from: impl Into<Vec2>,
        to: impl Into<Vec2>,
        inner: std::ops::Range<f32>,
    ) -> SliceDraw<'_> {
        let inner = Rect::new(inner.start, 0.0, inner.end - inner.start, f32::MAX);
        self.slices(texture, Extent::Beam(from.into(), to.into()), inner)
    }

    fn slices(&mut self, texture: &Texture, extent: Extent, inner: Rect) -> SliceDraw<'_> {
        let (texture, paint) = (self.resolve(texture), Paint::new(self));
        SliceDraw {
            recorder: self,
            texture,
            extent,
            inner,
            outer: None,
            scale: 1.0,
            stretch: false,
            paint,
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Extent {
    Panel(Rect),
    Beam(Vec2, Vec2),
}

/// The options of [`Gfx::nine_slice`] and [`Gfx::three_slice`]. The draw is made when this is
/// dropped.
#[derive(Debug)]
pub struct SliceDraw<'a> {
    recorder: &'a mut Recorder,
    texture: Option<Resolved>,
    extent: Extent,
    inner: Rect,
    outer: Option<Rect>,
    scale: f32,
    stretch: bool,
    paint: Paint,
}

impl SliceDraw<'_> {
    paint_options!();

    /// The part of the texture that holds the picture; by default all of it.
    pub fn source(mut self, source: impl Into<Rect>) -> Self {
        self.outer = Some(source.into());
        self
    }

    /// How large each of the texture's pixels is drawn.
    pub fn scale(mut self, scale: f32) -> Self {
        self.scale = scale;
        self
    }

    /// Stretches the middle and the edges instead of repeating them.
    pub fn stretch(mut self) -> Self {
        self.stretch = true;
        self
    }

    /// The pieces along one axis of length `room`.
    fn pieces(
        &self,
        outer: Rect,
        axis: usize,
        room: f32,
    ) -> impl Iterator<Item = Piece> + Clone + use<> {
        let (first, last) = (outer.min()[axis], outer.max()[axis]);
        let inner_first = self.inner.min()[axis].max(first).min(last);
        let inner_last = self.inner.max()[axis].max(inner_first).min(last);
        // In too little room, the two ends shrink rather than overlap.
        let end_scale = self.scale.min(room / (inner_first - first + last - inner_last));
        let (start, end) =
            ((inner_first - first) * end_scale, room - (last - inner_last) * end_scale);

        let mut step = (inner_last - inner_first) * self.scale;
        if self.stretch || (end - start) / step > MAX_REPEATS {
            step = end - start;
        }
        let middles = (0..((end - start) / step).ceil() as u32).map(move |index| {
            let (from, to) =
                (start + step * index as f32, (start + step * (index + 1) as f32).min(end));
            Piece {
                from,
                to,
                source: (inner_first, (inner_last - inner_first) * (to - from) / step),
            }
        });
        let head = Piece { from: 0.0, to: start, source: (first, inner_first - first) };
        let tail = Piece { from: end, to: room, source: (inner_last, last - inner_last) };
        [head].into_iter().chain(middles).chain([tail]).filter(|piece| piece.to > piece.from)
    }
}

#[derive(Clone, Copy)]
struct Piece {
    from: f32,
    to: f32,
    /// Its start and length in the texture.
    source: (f32, f32),
}

impl Drop for SliceDraw<'_> {
    fn drop(&mut self) {
        let Some(texture) = self.texture else { return };
        let outer = self.outer.unwrap_or((Vec2::ZERO, texture.size).into());
        let (corner, along, size) = match self.extent {
            Extent::Panel(rect) => (rect.min(), Vec2::X, rect.size()),
            Extent::Beam(from, to) => {
                let (along, thickness) =
                    ((to - from).normalize_or_zero(), outer.height * self.scale);
                (from - along.perp() * thickness * 0.5, along, vec2(from.distance(to), thickness))
            }
        };
        if !(size.is_finite() && size.min_element() > 0.0 && self.scale > 0.0) {
            return;
        }
        let columns = self.pieces(outer, 0, size.x);
        for row in self.pieces(outer, 1, size.y) {
            for column in columns.clone() {
                let frame = [
                    corner + along.rotate(vec2(column.from, row.from)),
                    along * (column.to - column.from),
                    along.perp() * (row.to - row.from),
                ];
                let source =
                    Rect::new(column.source.0, row.source.0, column.source.1, row.source.1);
                self.recorder.push_sprite(frame, &texture, Some(source), &self.paint, false);
            }
        }
    }
}
