//! The `KOMA_` variables, which any game obeys unmodified.

use std::path::PathBuf;

use crate::{Error, Result};

#[derive(Debug, Default)]
pub(crate) struct Environment {
    pub(crate) headless: bool,
    pub(crate) frames: Option<u64>,
    pub(crate) screenshot: Option<PathBuf>,
    #[cfg_attr(
        not(feature = "audio"),
        expect(dead_code, reason = "it is read only to be refused")
    )]
    pub(crate) audio_out: Option<PathBuf>,
    pub(crate) gif: Option<PathBuf>,
    pub(crate) record: Option<PathBuf>,
    pub(crate) replay: Option<PathBuf>,
    pub(crate) watch: Option<PathBuf>,
    pub(crate) prebuild: Option<bool>,
    pub(crate) drawing: Option<bool>,
}

impl Environment {
    /// Read apart from the others, so that a bad value among them can be logged.
    pub(crate) fn log_file() -> Result<Option<PathBuf>> {
        parsed("KOMA_LOG", "a file name", |text| Some(text.into()))
    }

    pub(crate) fn read() -> Result<Self> {
        let switch = |text: &str| match text.to_ascii_lowercase().as_str() {
            "1" | "true" | "yes" | "on" => Some(true),
            "0" | "false" | "no" | "off" => Some(false),
            _ => None,
        };
        let drawing = parsed("KOMA_DRAW", "1 or 0", switch)?;
        let picture = |name, extension, expected| match drawing {
            Some(false) => parsed(name, "unset, since KOMA_DRAW=0 draws no picture", |_| None),
            _ => file(name, extension, expected),
        };
        Ok(Self {
            drawing,
            headless: parsed("KOMA_HEADLESS", "1 or 0", switch)?.unwrap_or(false),
            frames: parsed("KOMA_FRAMES", "a whole number of frames", |text| text.parse().ok())?,
            screenshot: picture("KOMA_SCREENSHOT", "png", "a file name that ends in .png")?,
            gif: picture("KOMA_GIF", "gif", "a file name that ends in .gif")?,
            record: parsed("KOMA_RECORD", "a file name", |text| Some(text.into()))?,
            replay: parsed("KOMA_REPLAY", "a file name", |text| Some(text.into()))?,
            watch: parsed("KOMA_WATCH", "a folder", |text| Some(text.into()))?,
            prebuild: parsed("KOMA_PREBUILD", "1 or 0", switch)?,
            audio_out: match cfg!(feature = "audio") {
                true => file("KOMA_AUDIO_OUT", "wav", "a file name that ends in .wav")?,
                false => {
                    parsed("KOMA_AUDIO_OUT", "unset, since this game has no audio feature", |_| {
                        None
                    })?
                }
            },
        })
    }
}

/// An empty variable counts as unset. Spaces are trimmed, since `set A=1 && game` in cmd adds one.
fn parsed<T>(
    name: &'static str,
    expected: &'static str,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<Option<T>> {
    let raw = crate::platform::system::variable(name).unwrap_or_default();
    match raw.to_str().map(str::trim) {
        Some("") => Ok(None),
        text => text.and_then(parse).map(Some).ok_or_else(|| Error::Environment {
            name,
            value: raw.to_string_lossy().into_owned(),
            expected,
        }),
    }
}

fn file(name: &'static str, extension: &str, expected: &'static str) -> Result<Option<PathBuf>> {
    parsed(name, expected, |text| {
        let path = PathBuf::from(text);
        path.extension()?.eq_ignore_ascii_case(extension).then_some(path)
    })
}
