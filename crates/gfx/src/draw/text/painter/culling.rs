//! Leaves out glyphs that cannot be seen, so that they are neither rasterised nor kept.

use std::ops::Range;

use koma_math::Rect;
use koma_text::Glyph;
use koma_text::painting::Line;

use super::Painter;

/// No glyph reaches further from its line's box, or from its pen, than this many times the line's height.
const REACH: f32 = 2.0;
/// From this size in pixels, a glyph costs enough to look its own box up.
const LARGE_PIXELS: f32 = 96.0;

impl Painter<'_> {
    /// Returns false if none of the text can be seen.
    #[inline]
    pub(super) fn find_sight(&mut self) -> bool {
        let recorder = &*self.recorder;
        let may_move = || {
            recorder
                .effect()
                .and_then(|effect| effect.program())
                .is_some_and(|program| program.moves_corners())
        };
        let Some(visible) = recorder.scopes.visible().filter(|_| !recorder.is_retaining) else {
            return true;
        };
        let bounds = self.layout.bounds().transformed(self.world_from_layout);
        if (bounds.min().cmpge(visible.min()) & bounds.max().cmple(visible.max())).all()
            || (!recorder.scopes.local.cull && may_move())
        {
            return true;
        }
        let widths = self.layout.styles.iter().filter_map(|style| style.outline_width);
        let shadow = self.look.shadow.map_or(0.0, |(offset, _)| offset.abs().max_element());
        let reach = widths.fold(self.look.outline_width, f32::max).max(0.0) + shadow;
        let sight = visible.transformed(self.world_from_layout.inverse()).grow(reach);
        self.sight = Some(sight).filter(|sight| sight.max().is_finite());
        self.layout.lines.iter().any(|line| self.may_see(line))
    }

    fn may_see(&self, line: &Line) -> bool {
        self.sight.is_none_or(|sight| sight.overlaps(line.rect.grow(line.rect.height * REACH)))
    }

    /// The glyphs of a line, less those at its ends that are out of sight.
    #[inline]
    pub(super) fn seen_part(&self, line: &Line) -> Range<usize> {
        let Some(sight) = self.sight else { return line.glyphs.clone() };
        let is_seen = |glyph: &Glyph| {
            let reach = line.rect.height * REACH + glyph.advance().abs();
            sight.overlaps(Rect::from_center(glyph.position, reach * 2.0))
                && (glyph.size * self.pixels_per_unit < LARGE_PIXELS
                    || self.sees_outline(sight, glyph))
        };
        let glyphs =
            if self.may_see(line) { &self.layout.glyphs[line.glyphs.clone()] } else { &[] };
        let first = glyphs.iter().position(is_seen).unwrap_or(glyphs.len());
        let count = glyphs[first..].iter().rposition(is_seen).map_or(0, |last| last + 1);
        line.glyphs.start + first..line.glyphs.start + first + count
    }

    #[cold]
    fn sees_outline(&self, sight: Rect, glyph: &Glyph) -> bool {
        let used = &self.layout.faces[usize::from(glyph.face)];
        // A pixel font's pixels and outline are rounded outward.
        let margin = glyph.size * used.pixel_size.map_or(0.02, |size| 2.0 / size);
        glyph.role == koma_text::painting::Role::Ink
            && used.face.outline_bounds(glyph.id).is_none_or(|bounds| {
                sight.overlaps(
                    Rect::from((
                        glyph.position + bounds.min() * glyph.size,
                        bounds.size() * glyph.size,
                    ))
                    .grow(margin),
                )
            })
    }
}
