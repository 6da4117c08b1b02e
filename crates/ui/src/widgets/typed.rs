//! A line of text being edited: its caret, its selection and its past.

use std::ops::Range;

use unicode_segmentation::{GraphemeCursor, UnicodeSegmentation};

const MOST_UNDOS: usize = 100;
/// A character can be a letter with any number of accents.
const MOST_BYTES_EACH: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reach {
    Character,
    Word,
    Line,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct State {
    text: String,
    anchor: usize,
    caret: usize,
}

#[derive(Debug, Default)]
pub(super) struct Typed {
    now: State,
    undos: Vec<State>,
    redos: Vec<State>,
    /// The last change was typing within a word, which the next joins as one step to undo.
    is_in_word: bool,
}

impl Typed {
    /// With the caret at its end.
    pub(super) fn new(text: &str) -> Self {
        Self {
            now: State { text: text.to_owned(), anchor: text.len(), caret: text.len() },
            ..Self::default()
        }
    }

    pub(super) fn text(&self) -> &str {
        &self.now.text
    }

    pub(super) fn caret(&self) -> usize {
        self.now.caret
    }

    pub(super) fn selection(&self) -> Range<usize> {
        self.now.anchor.min(self.now.caret)..self.now.anchor.max(self.now.caret)
    }

    /// The first place at or after a byte that is between characters.
    fn boundary(&self, byte: usize) -> usize {
        let text = self.text();
        let mut cursor = GraphemeCursor::new(text.ceil_char_boundary(byte), text.len(), true);
        match cursor.is_boundary(text, 0) {
            Ok(true) => cursor.cur_cursor(),
            _ => cursor.next_boundary(text, 0).ok().flatten().unwrap_or(text.len()),
        }
    }

    pub(super) fn put_caret(&mut self, byte: usize, selects: bool) {
        self.now.caret = self.boundary(byte);
        self.now.anchor = if selects { self.now.anchor } else { self.now.caret };
        self.is_in_word = false;
    }

    pub(super) fn select(&mut self, bytes: Range<usize>) {
        self.put_caret(bytes.start, false);
        self.put_caret(bytes.end, true);
    }

    pub(super) fn select_word(&mut self, byte: usize) {
        let words = self.text().split_word_bound_indices().take_while(|(start, _)| *start <= byte);
        self.select(words.last().map_or(0..0, |(start, word)| start..start + word.len()));
    }

    fn beyond_caret(&self, reach: Reach, is_forward: bool) -> usize {
        let State { text, caret, .. } = &self.now;
        let mut cursor = GraphemeCursor::new(*caret, text.len(), true);
        let mut words = text.unicode_word_indices().map(|(start, word)| start..start + word.len());
        let found = match (reach, is_forward) {
            (Reach::Character, true) => cursor.next_boundary(text, 0).ok().flatten(),
            (Reach::Character, false) => cursor.prev_boundary(text, 0).ok().flatten(),
            (Reach::Word, true) => words.find(|word| word.end > *caret).map(|word| word.end),
            (Reach::Word, false) => words.rfind(|word| word.start < *caret).map(|word| word.start),
            (Reach::Line, _) => None,
        };
        found.unwrap_or(if is_forward { text.len() } else { 0 })
    }

    pub(super) fn go(&mut self, reach: Reach, is_forward: bool, selects: bool) {
        let selection = self.selection();
        let place = match reach {
            Reach::Character if !selects && !selection.is_empty() => {
                if is_forward {
                    selection.end
                } else {
                    selection.start
                }
            }
            _ => self.beyond_caret(reach, is_forward),
        };
        self.put_caret(place, selects);
    }

    pub(super) fn delete(&mut self, reach: Reach, is_forward: bool) {
        let (selection, far) = (self.selection(), self.beyond_caret(reach, is_forward));
        self.replace(
            if selection.is_empty() {
                far.min(selection.start)..far.max(selection.end)
            } else {
                selection
            },
            "",
            false,
        );
    }

    /// Puts as much of some text as keeps it within `most` characters in place of the selection.
    pub(super) fn insert(&mut self, text: &str, most: usize) {
        let text = text[..text.floor_char_boundary(most * MOST_BYTES_EACH)]
            .trim_end_matches(['\r', '\n'])
            .replace("\r\n", " ");
        let line: String = text
            .chars()
            .map(|own| {
                if matches!(own, '\t'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}') {
                    ' '
                } else {
                    own
                }
            })
            .filter(|own| !own.is_control())
            .collect();
        let (selection, old) = (self.selection(), self.text());
        let ends: Vec<usize> =
            line.grapheme_indices(true).map(|(start, own)| start + own.len()).collect();
        let fits = |&end: &usize| {
            let whole = [&old[..selection.start], &line[..end], &old[selection.end..]].concat();
            whole.len() <= most * MOST_BYTES_EACH && whole.graphemes(true).count() <= most
        };
        if let Some(&end) = ends[..ends.partition_point(fits)].last() {
            self.replace(selection, &line[..end], ends.len() == 1);
        }
    }

    fn replace(&mut self, bytes: Range<usize>, text: &str, is_typing: bool) {
        if bytes.is_empty() && text.is_empty() {
            return;
        }
        if !(is_typing && self.is_in_word) {
            self.undos.drain(..self.undos.len().saturating_sub(MOST_UNDOS));
            self.undos.push(self.now.clone());
        }
        self.redos.clear();
        self.now.text.replace_range(bytes.clone(), text);
        self.put_caret(bytes.start + text.len(), false);
        self.is_in_word = is_typing && text != " ";
    }

    pub(super) fn undo(&mut self, is_redo: bool) {
        let (from, to) = if is_redo {
            (&mut self.redos, &mut self.undos)
        } else {
            (&mut self.undos, &mut self.redos)
        };
        to.extend(from.pop().map(|state| std::mem::replace(&mut self.now, state)));
        self.is_in_word = false;
    }
}
