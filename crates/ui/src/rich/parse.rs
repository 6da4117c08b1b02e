//! Reads rich text's tags. Those of gfx's own markup are passed on to it.

use koma_gfx::{escape_markup, strip_markup};
use unicode_segmentation::UnicodeSegmentation;

/// Looking no further than this for a tag's end keeps parsing linear.
const LONGEST_TAG: usize = 64;
/// Longer markup is cut off here.
const MAX_BYTES: usize = 1 << 20;
/// Unicode's stand-in for an object, which wraps and takes its direction as one should.
const PICTURE: &str = "\u{fffc}";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Manner {
    pub(super) is_bold: bool,
    pub(super) is_italic: bool,
    pub(super) waves: bool,
    pub(super) shakes: bool,
    pub(super) size: f32,
    speed: f32,
}

impl Manner {
    const PLAIN: Self = Self {
        is_bold: false,
        is_italic: false,
        waves: false,
        shakes: false,
        size: 1.0,
        speed: 1.0,
    };

    fn after(mut self, tag: &str) -> Option<Self> {
        let (is_on, name) = tag.strip_prefix('/').map_or((true, tag), |name| (false, name));
        match (name, name.split_once(':').filter(|_| is_on)) {
            ("b", _) => self.is_bold = is_on,
            ("i", _) => self.is_italic = is_on,
            ("wave", _) => self.waves = is_on,
            ("shake", _) => self.shakes = is_on,
            ("size", _) if !is_on => self.size = 1.0,
            ("speed", _) if !is_on => self.speed = 1.0,
            (_, Some(("size", factor))) => self.size = positive(factor)?.min(20.0),
            (_, Some(("speed", factor))) => self.speed = positive(factor)?.max(0.01),
            _ => return None,
        }
        Some(self)
    }
}

fn positive(number: &str) -> Option<f32> {
    number.trim().parse().ok().filter(|number: &f32| *number > 0.0 && number.is_finite())
}

#[derive(Debug, Default)]
pub(super) struct Parsed {
    pub(super) key: u64,
    pub(super) text: String,
    /// The same, with gfx's tags.
    pub(super) markup: String,
    /// Each from a byte of the text on. The first is from 0.
    pub(super) manners: Vec<(usize, Manner)>,
    pub(super) pictures: Vec<(usize, String)>,
    /// For each character, its byte and what is typed before it shows: so many ordinary characters, and so
    /// many seconds of pauses.
    pub(super) typing: Vec<(usize, f32, f32)>,
}

impl Parsed {
    pub(super) fn new(source: &str) -> Self {
        let mut parsed = Self {
            key: crate::tree::hash(source),
            manners: vec![(0, Manner::PLAIN)],
            ..Self::default()
        };
        let (mut rest, mut pauses) = (&source[..source.floor_char_boundary(MAX_BYTES)], Vec::new());
        while let Some(open) = rest.find("{{") {
            parsed.push(&rest[..open]);
            let inside = &rest[open + 2..];
            let tag = inside[..inside.floor_char_boundary(LONGEST_TAG)]
                .split_once("}}")
                .map(|(tag, _)| tag);
            rest = match tag.filter(|tag| !tag.contains('{') && parsed.obey(tag, &mut pauses)) {
                Some(tag) => &inside[tag.len() + 2..],
                None => {
                    parsed.push("{");
                    &rest[open + 1..]
                }
            };
        }
        parsed.push(rest);
        let (mut pauses, mut characters, mut paused) = (pauses.into_iter().peekable(), 0.0, 0.0);
        // The end counts too, so that a pause there holds the line.
        let starts =
            parsed.text.grapheme_indices(true).map(|(byte, _)| byte).chain([parsed.text.len()]);
        let typing = starts.map(|byte| {
            paused += std::iter::from_fn(|| pauses.next_if(|(at, _)| *at <= byte))
                .map(|(_, seconds)| seconds)
                .sum::<f32>();
            characters +=
                if byte < parsed.text.len() { parsed.manner_at(byte).speed.recip() } else { 0.0 };
            (byte, characters, paused)
        });
        parsed.typing = typing.collect();
        parsed
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.markup.push_str(&escape_markup(text));
    }

    /// False if it is no tag.
    fn obey(&mut self, tag: &str, pauses: &mut Vec<(usize, f32)>) -> bool {
        let (byte, whole) = (self.text.len(), format!("{{{{{tag}}}}}"));
        match (tag, tag.split_once(':')) {
            ("lb", _) => self.push("{"),
            _ if strip_markup(&whole).is_empty() => {
                self.markup.push_str(&whole);
                self.manners.extend((tag == "res").then_some((byte, Manner::PLAIN)));
            }
            (_, Some(("pause", seconds))) if let Some(seconds) = positive(seconds) => {
                pauses.push((byte, seconds.min(60.0)))
            }
            (_, Some(("img", name))) => {
                self.pictures.push((byte, name.trim().to_owned()));
                self.push(PICTURE);
            }
            _ if let Some(manner) = self.manner_at(byte).after(tag) => {
                self.manners.push((byte, manner))
            }
            _ => return false,
        }
        true
    }

    pub(super) fn manner_at(&self, byte: usize) -> Manner {
        self.manners[self.manners.partition_point(|(start, _)| *start <= byte) - 1].1
    }
}
