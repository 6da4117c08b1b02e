//! The text field.

use std::fmt::Display;
use std::ops::Range;

use koma_gfx::{Clip, Gfx, TextLayout};
use koma_math::{Color, Rect, vec2};
use unicode_bidi::{Direction, get_base_direction};

use super::screen_keys::ScreenKeys;
use super::typed::Typed;
use crate::input::Device;
use crate::texts::has_right_to_left;
use crate::tree::{Content, Role};
use crate::{Part, Response, Ui};

const USUAL_LENGTH: u32 = 256;

impl Ui {
    /// A line of text that the player types while it has the focus. Choosing it with a gamepad or a
    /// finger brings up keys on the screen.
    pub fn text_field(&mut self, label: impl Display, text: &mut String) -> Response {
        let most = self.options.max_length.unwrap_or(USUAL_LENGTH) as usize;
        let (index, mut response) = self.start_control(Role::Field, Part::Row, label);
        let was_edited = self.editor.field != 0 && self.is(index, self.editor.field);
        let has_screen_keys = was_edited && self.editor.screen_keys.is_some();
        let is_edited = response.focused || has_screen_keys;
        if is_edited {
            if !was_edited {
                let before =
                    self.shown.get(self.focus.id).map(|node| &self.shown.nodes[node.track]);
                self.editor.drawn = before.and_then(|node| {
                    let layout = node.layout.clone()?;
                    let origin = self.text_origin(&layout, node.inner());
                    Some((layout, origin))
                });
                (self.editor.shift, self.editor.last_edit) = (0.0, self.time);
            }
            if !was_edited || self.editor.typed.text() != text {
                self.editor.typed = Typed::new(text);
            }
            (self.editor.field, self.editor.was_called) = (self.tree.nodes[index].id, true);
            if response.chosen && matches!(self.pointer.device, Device::Gamepad | Device::Touch) {
                (self.editor.screen_keys, response.chosen) = (Some(ScreenKeys::new(text)), false);
            }
            if self.editor.screen_keys.is_some() {
                response.chosen = self.show_screen_keys(index);
            }
            for edit in std::mem::take(&mut self.editor.edits) {
                self.editor.apply(edit, most, self.runs_backward(self.editor.typed.text()));
                self.editor.last_edit = self.time;
            }
            response.changed = self.editor.typed.text() != text;
            self.editor.typed.text().clone_into(text);
        }
        self.labelled_row(index, |ui| {
            ui.typed_line(text, is_edited && ui.editor.screen_keys.is_none())
        });
        response
    }

    fn runs_backward(&self, text: &str) -> bool {
        match get_base_direction(text) {
            Direction::Mixed => self.is_mirrored && text.is_empty(),
            direction => direction == Direction::Rtl,
        }
    }

    pub(super) fn typed_line(&mut self, text: &str, is_edited: bool) {
        let (selection, composing) = (self.editor.typed.selection(), &self.editor.composing.0);
        let shown = match is_edited && !composing.is_empty() {
            true => self.tree.write(format_args!(
                "{}{composing}{}",
                &text[..selection.start],
                &text[selection.end..]
            )),
            false => self.tree.write(text),
        };
        let is_flipped = self.runs_backward(self.tree.text(shown)) != self.is_mirrored;
        self.track()
            .look(Part::Field)
            .align(is_flipped.into())
            .leaf(Content::Typed(is_edited), shown);
    }

    pub(crate) fn paint_typed(&mut self, gfx: &mut Gfx, index: usize, ink: Color) {
        let node = &self.tree.nodes[index];
        let Some(layout) = node.layout.clone() else { return };
        let (inner, line, accent) = (node.inner(), self.style.line, self.style.theme.accent);
        let (clip, mut origin) =
            (Clip(node.rect().grow((-line, 0.0))), self.text_origin(&layout, inner));
        if !matches!(node.content, Content::Typed(true)) {
            return gfx.with(clip, |gfx| _ = gfx.text_layout(&layout, origin).color(ink));
        }
        let editor = &mut self.editor;
        let (selection, (composing, own_caret)) = (editor.typed.selection(), &editor.composing);
        let (marked, caret) = match composing.len() {
            0 => (selection, editor.typed.caret()),
            length => (
                selection.start..selection.start + length,
                selection.start + own_caret.unwrap_or(length),
            ),
        };
        // The text moves no more than keeps the caret in view, and the field full.
        let (caret, bounds) =
            (layout.caret(caret).translate(origin), layout.bounds().translate(origin));
        let filled = editor
            .shift
            .max((inner.right() - bounds.right()).min(0.0))
            .min((inner.x - bounds.x).max(0.0));
        editor.shift = filled.max(inner.x - caret.x).min(inner.right() - caret.x).round();
        origin.x += editor.shift;
        let caret = self.style.snap(Rect::from_center(
            caret.center() + vec2(editor.shift, 0.0),
            (line, caret.height),
        ));
        gfx.with(clip, |gfx| {
            for stretch in stretches(&layout, marked) {
                let rect = Rect {
                    x: origin.x + stretch.start,
                    width: stretch.end - stretch.start,
                    ..caret
                };
                match composing.is_empty() {
                    true => gfx.rect(self.style.snap(rect)).color(accent.with_alpha(0.4)),
                    false => {
                        gfx.rect(Rect { y: rect.bottom() - line, height: line, ..rect }).color(ink)
                    }
                };
            }
            gfx.text_layout(&layout, origin).color(ink);
            if (self.time - editor.last_edit).fract() < 0.55 {
                gfx.rect(caret).color(accent);
            }
        });
        (editor.drawn, editor.caret_area) = (Some((layout, origin)), Some(caret));
    }
}

/// The spans of x that some bytes cover. Where directions mix, there can be several.
fn stretches(layout: &TextLayout, bytes: Range<usize>) -> Vec<Range<f32>> {
    if !has_right_to_left(layout.text()) {
        return Vec::from_iter(
            (!bytes.is_empty()).then(|| layout.caret(bytes.start).x..layout.caret(bytes.end).x),
        );
    }
    let (mut pen, mut found) = (layout.bounds().x, Vec::<Range<f32>>::new());
    for glyph in layout.glyphs() {
        let own = pen..pen + glyph.advance();
        pen = own.end;
        match found.last_mut() {
            _ if !bytes.contains(&glyph.index()) => {}
            Some(last) if last.end == own.start => last.end = own.end,
            _ => found.push(own),
        }
    }
    found
}
