//! Bindings as a file that a player can edit:
//!
//! ```text
//! koma-bindings 1
//! Jump = space, gamepad_a
//! Move = a d w s, gamepad_left gamepad_right gamepad_top gamepad_bottom
//! ```

use std::fmt::Debug;

use super::Actions;
use crate::names::{nearest, shortened};
use crate::{Button, Control};

const MAGIC: &str = "koma-bindings";
const VERSION: u32 = 1;
const HELP: &str =
    "# Commas part the ways to do an action. Each is one button, two (negative positive),
# or four (left right up down).";
const MAX_BYTES: usize = 1 << 20;

/// A fault in a file of bindings.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {cause}")]
#[non_exhaustive]
pub struct BindingsError {
    /// The line, from 1.
    pub line: usize,
    /// The character within it, from 1.
    pub column: usize,
    /// What is wrong there.
    pub cause: String,
}

/// A line of the file and its number.
struct Line<'a>(&'a str, usize);

impl Line<'_> {
    /// `part` is a slice of the line.
    fn fault(&self, part: &str, cause: impl ToString) -> BindingsError {
        let before = &self.0[..part.as_ptr().addr() - self.0.as_ptr().addr()];
        BindingsError { line: self.1, column: before.chars().count() + 1, cause: cause.to_string() }
    }

    fn check_header(&self) -> Result<(), BindingsError> {
        match self.0.trim().strip_prefix(MAGIC).and_then(|version| version.trim().parse().ok()) {
            Some(VERSION) => Ok(()),
            Some(version @ VERSION..) => Err(self.fault(
                self.0,
                format!("it has format version {version}, from a newer release; update the game"),
            )),
            _ => Err(self.fault(self.0, format!("it must start with \"{MAGIC} {VERSION}\""))),
        }
    }

    fn control(&self, text: &str) -> Result<Control, BindingsError> {
        let button = |name: &str| name.parse().map_err(|unknown| self.fault(name, unknown));
        let buttons: Vec<Button> =
            text.split_whitespace().take(5).map(button).collect::<Result<_, _>>()?;
        match buttons[..] {
            [button] => Ok(Control::Button(button)),
            [negative, positive] => Ok(Control::Axis([negative, positive])),
            [left, right, up, down] => Ok(Control::Direction([left, right, up, down])),
            _ => Err(self
                .fault(text.trim_start(), "there must be one, two or four buttons between commas")),
        }
    }
}

fn name_of(action: &impl Debug) -> String {
    format!("{action:?}")
}

impl<A: PartialEq + Debug> Actions<A> {
    /// The bindings as a readable file with a version. Actions are named as `Debug` prints them, so
    /// renaming one makes players' files out of date.
    pub fn to_text(&self) -> String {
        let words = |control: &Control| {
            control.buttons().iter().map(Button::to_string).collect::<Vec<_>>().join(" ")
        };
        let lines = self.iter().map(|(action, binding)| {
            format!(
                "{} = {}\n",
                name_of(action),
                binding.controls.iter().map(words).collect::<Vec<_>>().join(", ")
            )
        });
        format!("{MAGIC} {VERSION}\n{HELP}\n{}", lines.collect::<String>())
    }

    /// Takes bindings from what [`to_text`](Self::to_text) wrote. Actions that it does not mention
    /// keep theirs, so a game can add some in a later version.
    ///
    /// # Errors
    /// If it names an unknown action or button, is malformed, or is over 1 MiB. Nothing changes then.
    pub fn apply_text(&mut self, text: &str) -> Result<(), BindingsError> {
        if text.len() > MAX_BYTES {
            return Err(Line(text, 1).fault(text, "the file is past the limit of 1 MiB"));
        }
        let names: Vec<_> = self.iter().map(|(action, _)| name_of(action)).collect();
        let lines = text
            .trim_start_matches('\u{feff}')
            .lines()
            .zip(1..)
            .map(|(line, number)| Line(line, number));
        let mut lines =
            lines.filter(|line| line.0.trim().chars().next().is_some_and(|first| first != '#'));
        lines.next().unwrap_or(Line(text, 1)).check_header()?;

        let mut found = vec![None; names.len()];
        for line in lines {
            let (name, controls) = line
                .0
                .rsplit_once('=')
                .ok_or_else(|| line.fault(line.0, "it must look like \"Action = button\""))?;
            let name = name.trim();
            let exact = names.iter().position(|known| known == name);
            let index = exact
                .or_else(|| names.iter().position(|known| known.eq_ignore_ascii_case(name)))
                .ok_or_else(|| {
                    let nearest = nearest(name, names.iter().cloned());
                    line.fault(
                        name,
                        format!(
                            "{:?} is not an action; the nearest is \"{nearest}\"",
                            shortened(name)
                        ),
                    )
                })?;
            let controls = controls.split(',').filter(|control| !control.trim().is_empty());
            let controls: Vec<_> =
                controls.map(|control| line.control(control)).collect::<Result<_, _>>()?;
            if found[index].replace(controls).is_some() {
                return Err(line
                    .fault(name, format!("{name} is bound twice; put its controls on one line")));
            }
        }
        for ((_, binding), controls) in self.bindings.iter_mut().zip(found) {
            binding.controls = controls.unwrap_or_else(|| std::mem::take(&mut binding.controls));
        }
        Ok(())
    }
}
