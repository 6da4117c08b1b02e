//! Which crates end up in the game's program.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::project::{Project, Target};
use crate::tools;

#[derive(Deserialize)]
pub(crate) struct Crate {
    pub(crate) id: String,
    pub(crate) name: String,
    pub(crate) version: String,
    pub(crate) authors: Vec<String>,
    pub(crate) license: Option<String>,
    pub(crate) license_file: Option<PathBuf>,
    pub(crate) repository: Option<String>,
    /// `None` for one on a local path.
    pub(crate) source: Option<String>,
    pub(crate) targets: Vec<Target>,
    manifest_path: PathBuf,
    /// Whether it is in the game's own workspace.
    #[serde(skip)]
    pub(crate) is_member: bool,
}

impl Crate {
    pub(crate) fn folder(&self) -> &Path {
        self.manifest_path.parent().unwrap_or(&self.manifest_path)
    }
}

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Crate>,
    workspace_members: Vec<String>,
}

/// The game's package and all that is linked to it for a target triple, or for `all`, in order of name.
pub(crate) fn crates(project: &Project, target: &str) -> Result<Vec<Crate>> {
    // Only the tree resolves features as a build does. The metadata merges every member's and target's.
    let edges = match project.program.kind == ["example"] {
        true => "normal,dev,no-proc-macro",
        false => "normal,no-proc-macro",
    };
    let mut tree = project.cargo("tree");
    tree.args(["--package", &project.package.id, "--target", target, "--edges", edges]);
    tree.args(["--prefix", "none", "--format", "{p}", "--color", "never"]);
    let tree = tools::output(&mut tree).context("cargo could not list the game's crates")?;
    let linked: HashSet<_> = tree.lines().filter_map(name_and_version).collect();

    let mut metadata = tools::cargo();
    metadata.args(["metadata", "--format-version", "1", "--all-features", "--manifest-path"]);
    let metadata = tools::output(metadata.arg(&project.package.manifest_path))?;
    let Metadata { mut packages, workspace_members } =
        serde_json::from_str(&metadata).context("cargo's metadata is unreadable")?;
    packages.retain(|package| linked.contains(&(package.name.as_str(), package.version.as_str())));
    for package in &mut packages {
        package.is_member = workspace_members.contains(&package.id);
    }
    packages.sort_by(|a, b| (&a.name, &a.version).cmp(&(&b.name, &b.version)));
    Ok(packages)
}

fn name_and_version(line: &str) -> Option<(&str, &str)> {
    let mut words = line.split(' ');
    Some((words.next()?, words.next()?.strip_prefix('v')?))
}
