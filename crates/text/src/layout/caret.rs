//! Between places in the text and points.

use koma_math::{Rect, Vec2};
use unicode_segmentation::UnicodeSegmentation;

use super::{Line, TextLayout};

impl TextLayout {
    /// The caret before the character at `index`: a box with no width, as tall as its line. An
    /// index inside a character counts as its start, and one past the text as the end.
    pub fn caret(&self, index: usize) -> Rect {
        let row = self.lines.partition_point(|line| line.bytes.start <= index).saturating_sub(1);
        let Some(line) = self.lines.get(row) else { return Rect::default() };
        let before = self.stops(line).into_iter().take_while(|(stop, _)| *stop <= index).last();
        Rect { x: before.map_or(line.rect.x, |(_, x)| x), width: 0.0, ..line.rect }
    }

    /// The caret position nearest to a point, such as a click. It is never inside a character, or
    /// between a letter and its accents.
    pub fn index_at(&self, point: impl Into<Vec2>) -> usize {
        let point = point.into();
        let gap = |line: &Line| (line.rect.closest_point(point).y - point.y).abs();
        let Some(row) = (0..self.lines.len())
            .min_by(|&a, &b| gap(&self.lines[a]).total_cmp(&gap(&self.lines[b])))
        else {
            return 0;
        };
        let mut stops = self.stops(&self.lines[row]);
        // The end of a wrapped line is the start of the next, where its caret would be shown.
        if self.lines.get(row + 1).is_some_and(|next| next.bytes.start == self.lines[row].bytes.end)
        {
            stops.pop();
        }
        let nearest = stops
            .into_iter()
            .min_by(|a, b| (a.1 - point.x).abs().total_cmp(&(b.1 - point.x).abs()));
        nearest.map_or(self.lines[row].bytes.start, |(index, _)| index)
    }

    /// Each caret position of a line with its x, in text order.
    fn stops(&self, line: &Line) -> Vec<(usize, f32)> {
        // Each cluster's index, the edge that it starts at, and the edge that it ends at.
        let mut clusters: Vec<(usize, f32, f32)> = (self.glyphs[line.glyphs.clone()]
            .chunk_by(|a, b| a.byte == b.byte))
        .map(|cluster| {
            let (first, last) = (&cluster[0], &cluster[cluster.len() - 1]);
            let (left, right) = (first.pen_x, last.pen_x + last.advance);
            if first.level % 2 == 1 {
                (first.index(), right, left)
            } else {
                (first.index(), left, right)
            }
        })
        .collect();
        clusters.sort_by_key(|cluster| cluster.0);

        let starts: Vec<_> = self.text[line.bytes.clone()]
            .grapheme_indices(true)
            .map(|(offset, _)| line.bytes.start + offset)
            .collect();
        let mut stops = Vec::new();
        for (position, &(index, from, to)) in clusters.iter().enumerate() {
            // A ligature is shared evenly among its letters.
            let end = clusters.get(position + 1).map_or(line.bytes.end, |next| next.0);
            let letters = &starts[starts.partition_point(|&start| start < index)
                ..starts.partition_point(|&start| start < end)];
            let share = (to - from) / letters.len() as f32;
            stops.extend(
                letters.iter().enumerate().map(|(nth, &start)| (start, from + share * nth as f32)),
            );
        }
        let empty_x = if line.right_to_left { line.rect.right() } else { line.rect.x };
        stops.push((line.bytes.end, clusters.last().map_or(empty_x, |last| last.2)));
        stops
    }
}
