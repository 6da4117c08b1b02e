//! How a new game stands to a workspace around it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::draft::Draft;
use crate::tools;

pub(super) enum Place {
    Alone,
    /// Inside a workspace that does not list it. It becomes one of its own, and the other is left untouched.
    Guest,
    /// Listed by the workspace in this folder, as by `members = ["games/*"]`.
    Member(PathBuf),
}

impl Place {
    /// Only cargo knows its rules for members, so it is shown a bare package there.
    pub(super) fn of(folder: &Path, package: &str) -> Result<Self> {
        if !folder.ancestors().skip(1).any(|outer| outer.join("Cargo.toml").exists()) {
            return Ok(Self::Alone);
        }
        let manifest = folder.join("Cargo.toml");
        let bare = format!(
            "[package]\nname = \"{package}\"\nedition = \"2024\"\n[lib]\npath = \"lib.rs\"\n"
        );
        let mut trial = Draft::default();
        trial.write_new(&manifest, bare.as_bytes())?;
        let mut cargo = tools::cargo();
        cargo.args([
            "metadata",
            "--format-version",
            "1",
            "--no-deps",
            "--offline",
            "--manifest-path",
        ]);
        let metadata: serde_json::Value = match tools::output(cargo.arg(&manifest)) {
            Ok(text) => serde_json::from_str(&text).context("cargo's metadata is unreadable")?,
            Err(error) => {
                let is_namesake = error.to_string().contains("two packages named");
                ensure!(
                    !is_namesake,
                    "this workspace has a package `{package}` already; choose another name"
                );
                return Ok(Self::Guest);
            }
        };
        let root =
            Path::new(metadata["workspace_root"].as_str().context("cargo named no workspace")?);
        Ok(if root == folder { Self::Alone } else { Self::Member(root.to_owned()) })
    }
}
