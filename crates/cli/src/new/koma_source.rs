//! Where a new game gets Koma from.

use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, bail};
use percent_encoding::percent_decode_str;

#[derive(Debug, PartialEq)]
pub(super) enum KomaSource {
    /// The `koma` crate's own folder. One that was named relatively is written so, to survive a move of both.
    Folder { path: PathBuf, is_relative: bool },
    /// `choice` is a `branch`, `tag` or `rev`, and its value.
    Git { url: String, choice: Option<(String, String)> },
}

impl KomaSource {
    /// What `--koma` names.
    pub(super) fn named(text: &str) -> Result<Self> {
        let path = Path::new(text);
        if text.contains("://") {
            return Ok(Self::git(text));
        }
        // Git's short form for SSH, which cargo refuses.
        match text.split_once(':').filter(|(host, _)| host.contains('@') && !path.exists()) {
            Some((host, repository)) => {
                Ok(Self::git(&format!("ssh://{host}/{}", repository.trim_start_matches('/'))))
            }
            None => {
                let found = koma_crate_in(path).with_context(|| {
                    format!("Koma is not in {text}; give --koma its checkout, the crates/koma in that, or a git URL")
                })?;
                Ok(Self::Folder { path: found, is_relative: path.is_relative() })
            }
        }
    }

    pub(super) fn of_this_tool() -> Result<Self> {
        let program = std::env::current_exe().and_then(dunce::canonicalize).unwrap_or_default();
        let root = program.ancestors().nth(2).unwrap_or(&program);
        let installs = std::fs::read_to_string(root.join(".crates.toml")).unwrap_or_default();
        if let Some(url) = installed_git_url(&installs) {
            return Ok(Self::git(url));
        }
        // Cargo marks its own checkouts, which it deletes when it likes.
        let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2);
        match checkout
            .filter(|checkout| !checkout.join(".cargo-ok").exists())
            .and_then(koma_crate_in)
        {
            Some(path) => Ok(Self::Folder { path, is_relative: false }),
            None => bail!(
                "the source that this tool was built from is gone or unknown; say where Koma is with \
                 --koma PATH_OR_URL"
            ),
        }
    }

    /// From a URL as cargo writes it: `git+URL?branch=NAME#COMMIT`. The game's lock file pins the commit.
    fn git(text: &str) -> Self {
        let text = text.strip_prefix("git+").unwrap_or(text);
        let text = text.split_once('#').map_or(text, |(text, _)| text);
        let choice =
            text.split_once('?').and_then(|(url, query)| Some((url, query.split_once('=')?)));
        match choice {
            Some((url, (key @ ("branch" | "tag" | "rev"), value))) => Self::Git {
                url: url.to_owned(),
                choice: Some((
                    key.to_owned(),
                    percent_decode_str(value).decode_utf8_lossy().into_owned(),
                )),
            },
            _ => Self::Git { url: text.to_owned(), choice: None },
        }
    }

    /// The dependency as TOML, for a game in the canonical folder `game`.
    pub(super) fn dependency(&self, game: &Path) -> Result<String> {
        // JSON's escapes are TOML's too.
        let quote = |text: &str| serde_json::Value::from(text).to_string();
        Ok(match self {
            Self::Git { url, choice: None } => format!("{{ git = {} }}", quote(url)),
            Self::Git { url, choice: Some((key, value)) } => {
                format!("{{ git = {}, {key} = {} }}", quote(url), quote(value))
            }
            Self::Folder { path, is_relative } => {
                let path = if *is_relative { relative(path, game) } else { path.clone() };
                let text = path.to_str();
                let text = text.with_context(|| {
                    format!("{} is not named in Unicode; rename it", path.display())
                })?;
                format!("{{ path = {} }}", quote(&text.replace(std::path::MAIN_SEPARATOR, "/")))
            }
        })
    }
}

/// Cargo lists what it has installed beside the `bin` folder, as `"NAME VERSION (SOURCE)" = [...]`.
fn installed_git_url(installs: &str) -> Option<&str> {
    let line = installs
        .lines()
        .find(|line| line.starts_with(concat!('"', env!("CARGO_PKG_NAME"), ' ')))?;
    Some(line.split_once(" (git+")?.1.rsplit_once(")\"")?.0)
}

fn koma_crate_in(folder: &Path) -> Option<PathBuf> {
    let is_koma = |folder: &PathBuf| {
        let manifest = std::fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
        manifest.lines().any(|line| line.replace(' ', "") == "name=\"koma\"")
    };
    dunce::canonicalize([folder.join("crates/koma"), folder.to_owned()].into_iter().find(is_koma)?)
        .ok()
}

/// The way to `path` from `folder`. There is none from another drive.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    match path.components().zip(folder.components()).take_while(|(a, b)| a == b).count() {
        0 => path.to_owned(),
        shared => {
            let up = folder.components().skip(shared).map(|_| Component::ParentDir);
            up.chain(path.components().skip(shared)).collect()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn urls_are_written_as_cargo_takes_them() {
        for (url, dependency) in [
            ("https://git.example/koma", r#"{ git = "https://git.example/koma" }"#),
            ("git@git.example:me/koma.git", r#"{ git = "ssh://git@git.example/me/koma.git" }"#),
            ("git+file:///koma?branch=a%2Fb#12ab", r#"{ git = "file:///koma", branch = "a/b" }"#),
        ] {
            assert_eq!(
                KomaSource::named(url).unwrap().dependency(Path::new("/")).unwrap(),
                dependency
            );
        }
    }
}
