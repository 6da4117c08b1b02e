//! How an interface looks and sounds.

mod file;
mod style;

use std::collections::BTreeMap;

use koma_gfx::{Font, Texture};
use koma_math::{Color, Rect, Vec2};
use serde::Deserialize;

pub(crate) use self::style::Style;

/// An interface's colours, sizes, fonts, pictures and sounds. Load one from JSON with the same names, as
/// a `Handle<Theme>`, or change the default and give it to `Handle::new`.
///
/// What is left as `None` follows from the rest, and from the size of the screen.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Theme {
    /// The colour of text.
    pub text: Color,
    /// The colour of what matters less.
    pub muted: Color,
    /// The colour of the focus, and of what is filled or switched on.
    pub accent: Color,
    /// The colour of panels.
    pub surface: Color,
    /// The colour of buttons.
    pub control: Color,
    /// What covers the screen behind a modal.
    pub shade: Color,
    /// The colour of a line around labels, to set them off from the game.
    pub text_outline: Option<Color>,
    /// By default the game's, or else the built-in one that suits `pixel_art`.
    pub font: Option<Font>,
    /// For rich text. By default the font is thickened.
    pub bold_font: Option<Font>,
    /// For rich text. By default the font is slanted.
    pub italic_font: Option<Font>,
    /// By default a thirtieth of the screen's height, from 14 up; for pixel art, a multiple of 8.
    pub text_size: Option<f32>,
    /// The room between widgets.
    pub gap: Option<f32>,
    /// How round corners are.
    pub radius: Option<f32>,
    /// Keeps everything on whole units, with hard edges. By default it is on for a screen of up to 288 high.
    pub pixel_art: Option<bool>,
    /// The seconds that highlights, switches, scrolling and modals take. 0 turns their motion off.
    pub transition: f32,
    /// Changes to the backgrounds that the colours above make.
    pub parts: BTreeMap<Part, Skin>,
    /// What `{{img:name}}` shows in rich text.
    pub pictures: BTreeMap<String, Texture>,
    /// There are none by default.
    pub sounds: Sounds,
}

impl Default for Theme {
    fn default() -> Self {
        Self {
            text: Color::hex(0xeef0f8),
            muted: Color::hex(0x8a91b0),
            accent: Color::hex(0xffc857),
            surface: Color::hex(0x1b1e2e),
            control: Color::hex(0x2e334d),
            shade: Color::hex(0x05060c).with_alpha(0.65),
            text_outline: None,
            font: None,
            bold_font: None,
            italic_font: None,
            text_size: None,
            gap: None,
            radius: None,
            pixel_art: None,
            transition: 0.1,
            parts: BTreeMap::new(),
            pictures: BTreeMap::new(),
            sounds: Sounds::default(),
        }
    }
}

/// A kind of background.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Part {
    /// Of panels, modals and dialogue.
    Panel,
    /// Of buttons.
    Button,
    /// Of the row that a toggle, slider, picker or field is in.
    Row,
    /// Of tabs. The open one is pressed.
    Tab,
    /// Of the text in a field.
    Field,
    /// Of slots.
    Slot,
    /// Of tooltips.
    Tooltip,
    /// The empty part of a slider, bar or switch.
    Track,
    /// The full part of those.
    Fill,
    /// What moves along those.
    Knob,
}

/// A part in each of its states.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Skin {
    /// At rest. Its shape and picture also hold for the other states, unless those have their own.
    pub normal: Look,
    /// With the focus, or under the pointer.
    pub focused: Look,
    /// Held down.
    pub pressed: Look,
    /// The room inside its edges.
    pub padding: Option<Vec2>,
}

/// A rounded rectangle or a nine-slice picture. What is left as `None` follows from the theme.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Look {
    /// Its fill, or what its picture is multiplied by.
    pub color: Option<Color>,
    /// The colour of the line inside its edge.
    pub border: Option<Color>,
    /// The colour of text on it.
    pub text: Option<Color>,
    /// How round its corners are.
    pub radius: Option<f32>,
    /// What is drawn in place of the rectangle.
    pub picture: Option<Texture>,
    /// The part of the picture that repeats, in its pixels; by default its middle third.
    pub inner: Option<Rect>,
    /// How many units a pixel of the picture takes.
    pub scale: Option<f32>,
}

/// The asset paths of an interface's sounds. In a file they are relative to that file.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Sounds {
    /// When the focus moves.
    pub focus: Option<String>,
    /// When a value is stepped.
    pub change: Option<String>,
    /// When something is chosen.
    pub choose: Option<String>,
    /// When the player goes back.
    pub back: Option<String>,
}

/// A frame plays only the last of these that happened in it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cue {
    Focus,
    Change,
    Choose,
    Back,
}

impl Sounds {
    pub(crate) fn of(&self, cue: Cue) -> Option<&str> {
        [&self.focus, &self.change, &self.choose, &self.back][cue as usize].as_deref()
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &str> {
        [Cue::Focus, Cue::Change, Cue::Choose, Cue::Back].into_iter().filter_map(|cue| self.of(cue))
    }
}
