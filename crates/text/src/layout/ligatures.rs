//! Shares a glyph that stands for several letters out among them, so that each can have its own style and
//! be revealed in its turn.

use unicode_segmentation::UnicodeSegmentation;

use super::{Line, TextLayout};

/// Neighbouring letters of one glyph that look alike.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Letters {
    pub style: u32,
    /// The x of each side; infinite at the glyph's own ends.
    pub sides: [f32; 2],
}

impl TextLayout {
    /// The parts of a line's glyph that come before the byte `revealed`.
    #[doc(hidden)]
    pub fn letters_of(
        &self,
        line: &Line,
        index: usize,
        revealed: u32,
        mut each: impl FnMut(Letters),
    ) {
        let glyph = &self.glyphs[index];
        let cluster =
            self.glyphs[line.glyphs.clone()].iter().filter(|other| other.byte == glyph.byte);
        let (left, right) = cluster.fold((f32::MAX, f32::MIN), |(left, right), other| {
            (left.min(other.pen_x), right.max(other.pen_x + other.advance))
        });
        let text = &self.text[glyph.index()..][..glyph.shared_bytes.into()];
        let count = text.graphemes(true).count();
        let x_after = |letters: usize| {
            let share = match letters {
                0 => f32::NEG_INFINITY,
                _ if letters == count => f32::INFINITY,
                _ => letters as f32 / count as f32,
            };
            let width = (right - left).max(f32::MIN_POSITIVE);
            if glyph.level % 2 == 1 { right - width * share } else { left + width * share }
        };
        let bytes = text.grapheme_indices(true).map(|(offset, _)| glyph.byte + offset as u32);
        let mut styles =
            bytes.take_while(|&byte| byte < revealed).map(|byte| self.style_at(byte)).peekable();
        let mut done = 0;
        while let Some(style) = styles.next() {
            let start = x_after(done);
            done += 1 + std::iter::from_fn(|| styles.next_if_eq(&style)).count();
            each(Letters { style, sides: [start.min(x_after(done)), start.max(x_after(done))] });
        }
    }

    fn style_at(&self, byte: u32) -> u32 {
        self.style_runs[..self.style_runs.partition_point(|run| run.0 <= byte)]
            .last()
            .map_or(0, |run| run.1)
    }
}
