use std::borrow::Cow;
use std::fmt::{self, Display};

use fluent_bundle::{FluentArgs, FluentValue};
use koma_gfx::escape_markup;
use unic_langid::{CharacterDirection, LanguageIdentifier};

use super::{Translations, plurals};
use crate::texts::has_right_to_left;

#[derive(Clone, Debug)]
enum Value {
    Number(f64),
    Text(String),
}

/// A number, which picks a message's plural, or text. See [`Message::with`].
#[derive(Clone, Debug)]
pub struct Argument(Value);

macro_rules! arguments {
    ($kind:ident, $convert:expr, $($from:ty),*) => {$(
        impl From<$from> for Argument {
            fn from(value: $from) -> Self {
                Self(Value::$kind($convert(value)))
            }
        }
    )*};
}

/// By way of its digits, so that 0.1 as an `f32` is 0.1.
fn number(value: impl Display) -> f64 {
    value.to_string().parse().unwrap_or(0.0)
}

arguments!(Number, number, u8, u16, u32, u64, usize, i8, i16, i32, i64, isize, f32, f64);
arguments!(Text, String::from, &str, &String, String);

/// A message to show, from [`Translations::get`]. It is put into the current language each time that it
/// is displayed.
///
/// As [`RichText`](crate::RichText), or with `{:#}`, its own tags work and those in its arguments stay text.
#[derive(Clone, Debug)]
pub struct Message {
    translations: Translations,
    key: String,
    arguments: Vec<(&'static str, Argument)>,
}

impl Message {
    pub(super) fn new(translations: &Translations, key: &str) -> Self {
        Self { translations: translations.clone(), key: key.to_owned(), arguments: Vec::new() }
    }

    /// Gives it the value of `$name`.
    #[must_use]
    pub fn with(mut self, name: &'static str, value: impl Into<Argument>) -> Self {
        self.arguments.push((name, value.into()));
        self
    }
}

impl Value {
    fn for_fluent(&self, language: &LanguageIdentifier, is_markup: bool) -> FluentValue<'_> {
        let text = match self {
            Self::Number(number) => return plurals::number(language.language.as_str(), *number),
            Self::Text(text) if is_markup => escape_markup(text),
            Self::Text(text) => Cow::from(text),
        };
        // A name that runs the other way must not drag the words around it along. What could pick a variant,
        // such as `female`, is left for Fluent to match.
        let is_key = text.chars().all(|own| own.is_ascii_alphanumeric() || "-_".contains(own));
        let is_backward = language.character_direction() == CharacterDirection::RTL;
        let is_crossing = has_right_to_left(&text) != is_backward && !is_key;
        FluentValue::String(if is_crossing {
            format!("\u{2068}{text}\u{2069}").into()
        } else {
            text
        })
    }
}

impl Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_markup = f.alternate();
        f.pad(&self.translations.format(&self.key, |language| {
            let values = self
                .arguments
                .iter()
                .map(|(name, Argument(value))| (*name, value.for_fluent(language, is_markup)));
            values.collect::<FluentArgs<'_>>()
        }))
    }
}
