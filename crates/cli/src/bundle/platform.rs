//! The systems that a game is bundled for.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Platform {
    Linux,
    MacOs,
    Windows,
}

impl Platform {
    pub(super) fn of(target: &str) -> Result<Self> {
        match target.split('-').collect::<Vec<_>>()[..] {
            [_, _, "linux", _] => Ok(Self::Linux),
            [_, "apple", "darwin"] => Ok(Self::MacOs),
            [_, _, "windows", _] => Ok(Self::Windows),
            [first, ..] if first.starts_with("wasm") => {
                bail!("for a browser, use `cargo koma web`")
            }
            _ => bail!(
                "there is no bundle for {target}; name a desktop target, such as x86_64-unknown-linux-gnu, \
                 x86_64-pc-windows-gnu or aarch64-apple-darwin"
            ),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Linux => "linux",
            Self::MacOs => "macos",
            Self::Windows => "windows",
        }
    }

    pub(super) fn is_host(self) -> bool {
        self.name() == std::env::consts::OS
    }

    /// What tells a player which download is theirs.
    pub(super) fn label(self, target: &str) -> String {
        let processor = target.split('-').next().unwrap_or(target);
        format!("{}-{processor}{}", self.name(), if target.contains("musl") { "-musl" } else { "" })
    }

    pub(super) fn extension(self) -> &'static str {
        match self {
            Self::Linux => "tar.gz",
            Self::MacOs | Self::Windows => "zip",
        }
    }

    /// Whether the program is in this system's format.
    pub(super) fn runs(self, program: &Path) -> Result<bool> {
        let mut start = [0; 4];
        (std::fs::File::open(program).and_then(|mut file| file.read_exact(&mut start)))
            .with_context(|| format!("{} could not be read", program.display()))?;
        Ok(match self {
            Self::Linux => start == *b"\x7fELF",
            Self::MacOs => matches!(u32::from_le_bytes(start), 0xfeed_facf | 0xbeba_feca),
            Self::Windows => start.starts_with(b"MZ"),
        })
    }

    pub(super) fn cross_advice(self) -> &'static str {
        match self {
            Self::Linux => {
                "Linking for Linux needs its libraries, so bundle on Linux or in a workflow"
            }
            Self::MacOs => {
                "Linking for macOS needs Apple's SDK, so bundle on a Mac or in a workflow"
            }
            Self::Windows => {
                "To link for Windows from here, install MinGW-w64 and use x86_64-pc-windows-gnu"
            }
        }
    }
}
