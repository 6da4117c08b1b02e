use std::path::Path;

use koma_assets::decode_text;
use serde::de::DeserializeOwned;

use super::{Frame, MAGIC, Start, VERSION};
use crate::{Error, Result, Saves};

/// Over a day of play at 60 frames a second.
const MAX_BYTES: u64 = 512 << 20;

/// A recording, read whole so that a fault shows before the run and not an hour into it.
#[derive(Debug)]
pub(crate) struct Replay {
    pub(crate) start: Start,
    pub(crate) saves: Saves,
    pub(crate) frames: std::vec::IntoIter<Frame>,
}

impl Replay {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let read = || -> Result<Self, Box<dyn std::error::Error + Send + Sync>> {
            if std::fs::metadata(path)?.len() > MAX_BYTES {
                return Err("it is past the limit of 512 MiB".into());
            }
            let bytes = std::fs::read(path)?;
            // A crash may have cut the last line in the middle of a character.
            let whole_lines =
                bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
            let text = decode_text(&bytes).or_else(|error| {
                decode_text(&bytes[..whole_lines]).ok().filter(|text| !text.is_empty()).ok_or(error)
            })?;
            Ok(Self::parse(&text)?)
        };
        read().map_err(|cause| Error::Replay { path: path.to_owned(), cause: cause.to_string() })
    }

    /// How long the frame under way lasted when it was recorded.
    pub(crate) fn next_seconds(&self) -> f64 {
        self.frames.as_slice().first().map_or(0.0, |frame| frame.seconds)
    }

    fn parse(text: &str) -> Result<Self, String> {
        let mut lines =
            text.split_inclusive('\n').zip(1..).filter(|(line, _)| !line.trim().is_empty());
        match lines
            .next()
            .and_then(|(line, _)| line.trim().strip_prefix(MAGIC)?.trim().parse().ok())
        {
            Some(VERSION) => {}
            Some(version @ VERSION..) => {
                return Err(format!(
                    "it has format version {version}, from a newer release; update the game"
                ));
            }
            _ => return Err(format!("it does not start with \"{MAGIC} {VERSION}\"")),
        }
        let start: Start = parse_line(lines.next().ok_or("it ends after its first line")?)?;
        let saves = start.saves().map_err(|error| format!("a save in it is damaged: {error}"))?;
        let mut frames = Vec::new();
        for (line, number) in lines {
            match parse_line::<Frame>((line, number)) {
                Ok(frame) if (0.0..1e9).contains(&frame.seconds) => frames.push(frame),
                Ok(frame) => {
                    return Err(format!(
                        "line {number}: a frame cannot last {:?} seconds",
                        frame.seconds
                    ));
                }
                Err(_) if !line.ends_with('\n') => {}
                Err(cause) => return Err(cause),
            }
        }
        Ok(Self { start, saves, frames: frames.into_iter() })
    }
}

fn parse_line<T: DeserializeOwned>((line, number): (&str, usize)) -> Result<T, String> {
    ron::from_str(line).map_err(|error| format!("line {number}: {:.200}", error.code.to_string()))
}
