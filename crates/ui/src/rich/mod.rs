//! Text with styles, pictures, motion and a typewriter.

mod paint;
mod parse;

use std::fmt::Display;
use std::sync::Arc;

use koma_assets::Misspellings;
use koma_gfx::Texture;

use self::parse::Parsed;
use crate::options::length;

/// Text with tags, for [`Ui::rich_text`](crate::Ui::rich_text). Clones are cheap.
///
/// It has the tags of `TextDraw::markup`, and those in the manual's page on dialogue. What is not a tag
/// stays as typed. Pass a player's words through `escape_markup` first.
///
/// ```
/// let mut line = koma_ui::RichText::new("{{b}}No.{{/b}}{{pause:0.5}} Never.").typewriter(10.0);
/// line.update(0.8);
/// assert_eq!((line.shown(), line.text()), ("No.", "No. Never."));
/// ```
#[derive(Clone, Debug)]
pub struct RichText {
    parsed: Arc<Parsed>,
    pictures: Vec<(String, Texture)>,
    /// Characters a second.
    speed: f32,
    /// Infinite once all of it is to show.
    seconds: f32,
    misspellings: Misspellings,
}

impl RichText {
    /// Reads the tags in a text, of up to a megabyte.
    pub fn new(markup: impl Display) -> Self {
        // The flag tells a translated message to escape its arguments.
        let parsed = Arc::new(Parsed::new(&format!("{markup:#}")));
        Self {
            parsed,
            pictures: Vec::new(),
            speed: 1.0,
            seconds: f32::INFINITY,
            misspellings: Misspellings::default(),
        }
    }

    /// Gives it a picture for `{{img:name}}`, besides the theme's.
    #[must_use]
    pub fn picture(mut self, name: impl Into<String>, texture: &Texture) -> Self {
        self.pictures.push((name.into(), texture.clone()));
        self
    }

    /// Hides it, for [`update`](Self::update) to show this many characters a second.
    #[must_use]
    pub fn typewriter(self, characters_per_second: f32) -> Self {
        Self { speed: length(characters_per_second).max(1e-3), seconds: 0.0, ..self }
    }

    /// Types for this many seconds.
    pub fn update(&mut self, seconds: f32) {
        self.seconds += length(seconds);
    }

    /// Shows all of it at once.
    pub fn finish(&mut self) {
        self.seconds = f32::INFINITY;
    }

    /// Whether the typewriter is done.
    pub fn is_finished(&self) -> bool {
        self.typed() == self.parsed.typing.len()
    }

    /// The text without its tags. A picture is U+FFFC.
    pub fn text(&self) -> &str {
        &self.parsed.text
    }

    /// The part of that which shows. When it grows, play the speaker's blip.
    pub fn shown(&self) -> &str {
        &self.text()
            [..self.parsed.typing.get(self.typed()).map_or(self.text().len(), |next| next.0)]
    }

    fn typed(&self) -> usize {
        self.parsed.typing.partition_point(|(_, characters, paused)| {
            characters / self.speed + paused <= self.seconds + 1e-4
        })
    }

    /// Takes other markup, as in a new language, and goes on typing.
    pub(crate) fn set_markup(&mut self, markup: &dyn Display) {
        let markup = format!("{markup:#}");
        if crate::tree::hash(markup.as_str()) != self.parsed.key {
            self.seconds = if self.is_finished() { f32::INFINITY } else { self.seconds };
            self.parsed = Arc::new(Parsed::new(&markup));
        }
    }
}
