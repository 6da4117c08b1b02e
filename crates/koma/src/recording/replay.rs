use std::collections::VecDeque;
use std::path::Path;

use koma_assets::decode_text;
use serde::de::DeserializeOwned;

use super::{Frame, MAGIC, Start, VALUE, VERSION};
use crate::value::{self, Value};
use crate::{Error, Result, Saves};

/// Over a day of play at 60 frames a second.
const MAX_BYTES: u64 = 512 << 20;

/// A recording, read whole so that a fault shows before the run and not an hour into it.
#[derive(Debug)]
pub(crate) struct Replay {
    pub(crate) start: Start,
    pub(crate) saves: Saves,
    /// Version 1 has only input and frame times.
    pub(crate) is_version_1: bool,
    frames: std::vec::IntoIter<Frame>,
    /// Those of the frame under way.
    values: VecDeque<Value>,
}

impl Replay {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let read = || -> Result<Self, Box<dyn std::error::Error + Send + Sync>> {
            let bytes = crate::platform::system::read_file(path, MAX_BYTES)?
                .ok_or("it is past the limit of 512 MiB")?;
            let bytes = value::escape_returns(&bytes);
            // A crash may have cut the last line in the middle of a character.
            let whole_lines =
                bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
            let text = decode_text(&bytes).or_else(|error| {
                decode_text(&bytes[..whole_lines]).ok().filter(|text| !text.is_empty()).ok_or(error)
            })?;
            // Version 1 let this char break its line.
            Ok(Self::parse(&text.replace("'\n'", "'\\n'"))?)
        };
        read().map_err(|cause| Error::Replay { path: path.to_owned(), cause: cause.to_string() })
    }

    /// Drops the frames of the last so many seconds.
    pub(super) fn leave_off(&mut self, mut seconds: f64) {
        while seconds > 0.0
            && let Some(frame) = self.frames.next_back()
        {
            seconds -= frame.seconds;
        }
    }

    pub(crate) fn next_frame(&mut self) -> Option<Frame> {
        let mut frame = self.frames.next()?;
        self.values = std::mem::take(&mut frame.values);
        Some(frame)
    }

    pub(super) fn next_value<T: DeserializeOwned>(&mut self) -> Option<T> {
        let value = self.values.pop_front().and_then(|value| value.read().ok());
        if value.is_none() && !self.is_version_1 {
            let kind = std::any::type_name::<T>();
            crate::report::warn(format_args!(
                "the replay has strayed: its recording has no {kind} for `recorded` here"
            ));
        }
        value
    }

    /// How long the frame under way lasted when it was recorded.
    pub(crate) fn next_seconds(&self) -> f64 {
        self.frames.as_slice().first().map_or(0.0, |frame| frame.seconds)
    }

    fn parse(text: &str) -> Result<Self, String> {
        let mut lines =
            text.split_inclusive('\n').zip(1..).filter(|(line, _)| !line.trim().is_empty());
        let is_version_1 = match lines
            .next()
            .and_then(|(line, _)| line.trim().strip_prefix(MAGIC)?.trim().parse().ok())
        {
            Some(version @ 1..=VERSION) => version == 1,
            Some(version) if version > VERSION => {
                return Err(format!(
                    "it has format version {version}, from a newer release; update the game"
                ));
            }
            _ => return Err(format!("it does not start with \"{MAGIC} {VERSION}\"")),
        };
        let mut start: Start = parse_line(lines.next().ok_or("it ends after its first line")?)?;
        let saves = start.saves().map_err(|error| format!("a save in it is damaged: {error}"))?;
        let (mut frames, mut values) = (Vec::<Frame>::new(), VecDeque::new());
        for (line, number) in lines {
            let added = match line.trim_start().strip_prefix(VALUE) {
                Some(value) => parse_line((value, number)).map(|value| {
                    frames
                        .last_mut()
                        .map_or(&mut values, |frame| &mut frame.values)
                        .push_back(value)
                }),
                None => parse_line((line, number)).map(|frame| frames.push(frame)),
            };
            added.or_else(|cause| if line.ends_with('\n') { Err(cause) } else { Ok(()) })?;
            if let Some(seconds) = frames
                .last()
                .map(|frame| frame.seconds)
                .filter(|seconds| !(0.0..1e9).contains(seconds))
            {
                return Err(format!("line {number}: a frame cannot last {seconds:?} seconds"));
            }
        }
        if is_version_1
            && frames.get(1).is_some_and(|frame| frame.seconds == crate::time::HEADLESS_STEP)
        {
            start.step = Some(crate::time::HEADLESS_STEP);
        }
        start.step = start.step.filter(|step| (0.0..=3600.0).contains(step));
        Ok(Self { start, saves, is_version_1, frames: frames.into_iter(), values })
    }
}

fn parse_line<T: DeserializeOwned>((line, number): (&str, usize)) -> Result<T, String> {
    value::ron()
        .from_str(line)
        .map_err(|error| format!("line {number}: {:.200}", error.code.to_string()))
}
