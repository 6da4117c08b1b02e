//! Values in saves of version 1, which RON wrote in its own forms and cannot always read back.

use std::collections::{BTreeMap, VecDeque};
use std::hash::BuildHasher;

use serde::de::DeserializeOwned;

use super::reader::{Guesses, Reader};
use super::{Doubt, Value};

/// Enough for any two wrong guesses among twenty places, and more among fewer.
const MAX_ATTEMPTS: usize = 1024;

/// Where RON fails, it tries the readings of what is in doubt, the plainest first, until the type fits.
pub(crate) fn read<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    let refusal = match super::ron().from_str(text) {
        Ok(value) => return Ok(value),
        Err(error) => error.code.to_string(),
    };
    let Some(value) = (Parser { rest: text }).value(0) else { return Err(refusal) };
    let (mut untried, mut attempts) = (VecDeque::from([BTreeMap::new()]), 1);
    while let Some(chosen) = untried.pop_front() {
        let guesses = Guesses { chosen, ..Guesses::default() };
        if let Ok(value) = T::deserialize(Reader::new(&value, &guesses)) {
            return Ok(value);
        }
        let last = guesses.chosen.keys().last();
        for (place, count) in guesses.met.take().into_iter().filter(|(place, _)| Some(place) > last)
        {
            for reading in (1..count).take(MAX_ATTEMPTS - attempts) {
                untried.push_back(
                    guesses.chosen.clone().into_iter().chain([(place, reading)]).collect(),
                );
                attempts += 1;
            }
        }
    }
    Err(refusal)
}

/// It knows only what version 1 wrote. RON has checked the text already, and bounded its depth.
struct Parser<'a> {
    rest: &'a str,
}

/// The items of a list share a place, since they share a type.
fn within(place: u64, step: impl std::hash::Hash) -> u64 {
    std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default().hash_one((place, step))
}

impl<'a> Parser<'a> {
    fn take(&mut self, sign: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(sign).inspect(|rest| self.rest = rest).is_some()
    }

    /// A name, a number, or anything in quotes.
    fn token(&mut self) -> Option<&'a str> {
        let text = self.rest.trim_start();
        let mut end = text
            .find(|sign: char| sign.is_whitespace() || "()[]{},:\"'".contains(sign))
            .unwrap_or(text.len());
        if let Some(quote @ ('"' | '\'')) = text[end..].chars().next() {
            let mut is_escaped = false;
            let is_end = |sign| {
                let is_plain = !is_escaped;
                is_escaped = is_plain && sign == '\\';
                is_plain && sign == quote
            };
            end += text[end + 1..].find(is_end)? + 2;
        }
        self.rest = &text[end..];
        (end > 0).then(|| &text[..end])
    }

    fn items<T>(
        &mut self,
        close: char,
        mut item: impl FnMut(&mut Self, usize) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.take(close) {
            items.push(item(self, items.len())?);
            self.take(',');
        }
        Some(items)
    }

    fn value(&mut self, place: u64) -> Option<Value> {
        if self.take('(') {
            return self.in_parentheses(place);
        }
        if self.take('[') {
            return self
                .items(']', |parser, _| parser.value(within(place, "item")))
                .map(Value::List);
        }
        if self.take('{') {
            let entries = self.items('}', |parser, _| {
                let key = parser.value(within(place, "key")).filter(|_| parser.take(':'))?;
                // The fields of a flattened struct are a map's entries too.
                let name = if let Value::Text(name) = &key { name } else { "" };
                let value = parser.value(within(place, name))?;
                Some((key, value))
            });
            return entries.map(Value::Map);
        }
        let token = self.token()?;
        let is_name = token.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && !token.ends_with('"')
            && !matches!(token, "true" | "false" | "inf" | "NaN");
        let name = Value::Text(token.trim_start_matches("r#").to_owned());
        Some(match (token, self.take('(')) {
            ("Some", true) => Value::Optional(Some(
                self.items(')', |parser, _| parser.value(within(place, token)))?.pop()?.into(),
            )),
            ("None", false) => Value::Doubtful(within(place, token), Doubt::None),
            (_, true) => Value::Map(vec![(name, self.in_parentheses(within(place, token))?)]),
            _ if is_name => name,
            _ => ron::from_str(token).ok()?,
        })
    }

    fn in_parentheses(&mut self, place: u64) -> Option<Value> {
        let mut ahead = Parser { rest: self.rest };
        if ahead.token().is_some() && ahead.take(':') {
            let fields = self.items(')', |parser, _| {
                let name = parser.token().filter(|_| parser.take(':'))?.trim_start_matches("r#");
                Some((Value::Text(name.to_owned()), parser.value(within(place, name))?))
            });
            return fields.map(Value::Map);
        }
        let mut items = self.items(')', |parser, index| parser.value(within(place, index)))?;
        Some(match items.len() {
            0 => Value::Doubtful(within(place, "empty"), Doubt::Empty),
            1 => Value::Doubtful(place, Doubt::Single(items.pop()?.into())),
            _ => Value::List(items),
        })
    }
}
