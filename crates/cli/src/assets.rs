//! The asset files that go to players.

use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use unicode_normalization::UnicodeNormalization;
use walkdir::WalkDir;

use crate::project::Project;

/// A file to ship.
pub(crate) struct Asset {
    /// What the game loads it by: relative to the folder, with forward slashes and composed accents.
    pub(crate) name: String,
    pub(crate) path: PathBuf,
}

/// What goes beside the program, by the path that the game looks for there, once its letter case is
/// checked. That is a folder's files, one file such as a zip, or nothing if they are embedded.
pub(crate) fn to_ship(project: &Project) -> Result<Vec<Asset>> {
    let named = Path::new(project.setting("assets").unwrap_or("assets"));
    let mut parts = Vec::new();
    for part in named.components() {
        match part {
            Component::Normal(name) => parts.push(name.to_string_lossy()),
            Component::CurDir => {}
            _ => parts.clear(),
        }
    }
    let place = parts.join("/");
    ensure!(
        !place.is_empty(),
        "`assets` in [package.metadata.koma] must name a folder of their own, such as \"assets\""
    );
    if project.assets().is_file() {
        return Ok(vec![Asset { name: place, path: project.assets() }]);
    }
    let assets = list(project)?;
    crate::letter_case::check(project, &assets)?;
    let shipped =
        assets.into_iter().filter(|_| project.package.metadata["koma"]["assets"] != false);
    Ok(shipped.map(|asset| Asset { name: format!("{place}/{}", asset.name), ..asset }).collect())
}

pub(crate) fn refuse_as_output(project: &Project, out: &Path) -> Result<()> {
    let absolute = std::path::absolute(out).context("--out must name a folder")?;
    let existing = absolute.ancestors().find_map(|folder| folder.canonicalize().ok());
    ensure!(
        existing
            .zip(project.assets().canonicalize().ok())
            .is_none_or(|(out, assets)| !out.starts_with(assets)),
        "{} is among the assets, so each build would hold the last; choose another --out",
        out.display()
    );
    Ok(())
}

/// The game's assets in order of name. A game need not have any, unless its manifest names a folder.
fn list(project: &Project) -> Result<Vec<Asset>> {
    let folder = project.assets();
    if folder.is_dir() {
        return list_folder(&folder);
    }
    let wanted = folder.file_name().unwrap_or_default();
    let neighbours = folder.parent().and_then(|parent| parent.read_dir().ok());
    let mut neighbours = neighbours.into_iter().flatten().flatten();
    if let Some(near) = neighbours.find(|near| near.file_name().eq_ignore_ascii_case(wanted)) {
        let (near, wanted) = (near.path(), wanted.display());
        ensure!(!near.is_dir(), "{} has the wrong letter case; rename it {wanted}", near.display());
        bail!("{} is not a folder; set `assets` in [package.metadata.koma] to one", near.display());
    }
    ensure!(
        project.setting("assets").is_none(),
        "there is no folder {}; correct `assets` in [package.metadata.koma]",
        folder.display()
    );
    Ok(Vec::new())
}

/// A symbolic link counts as what it leads to, since the link would lead nowhere for a player.
fn list_folder(folder: &Path) -> Result<Vec<Asset>> {
    let mut assets = Vec::new();
    let walk = WalkDir::new(folder).follow_links(true).into_iter();
    for entry in walk.filter_entry(|entry| entry.depth() == 0 || !is_litter(entry.path())) {
        let path = match entry {
            Ok(entry) if entry.file_type().is_file() => entry.into_path(),
            Ok(_) => continue,
            // Emacs locks a file with a link to nowhere, which fails before the filter sees it.
            Err(error) if error.depth() > 0 && error.path().is_some_and(is_litter) => continue,
            Err(error) => return Err(explain(error)),
        };
        let name = path.strip_prefix(folder)?.to_str();
        let name =
            name.with_context(|| format!("{} is not named in Unicode; rename it", path.display()))?;
        let name = name.replace(std::path::MAIN_SEPARATOR, "/").nfc().collect();
        assets.push(Asset { name, path });
    }
    assets.sort_by(|a, b| (&a.name, &a.path).cmp(&(&b.name, &b.path)));
    Ok(assets)
}

fn explain(error: walkdir::Error) -> anyhow::Error {
    let path = error.path().unwrap_or(Path::new("an asset")).to_owned();
    let shown = path.display();
    match error.into_io_error() {
        None => anyhow::anyhow!("the link {shown} leads to a folder that it is in; remove it"),
        Some(_) if path.is_symlink() && !path.exists() => {
            anyhow::anyhow!("the link {shown} leads nowhere; mend it or remove it")
        }
        Some(cause) => anyhow::Error::new(cause).context(format!("{shown} could not be read")),
    }
}

/// Whether an editor, a file manager or version control left it there.
fn is_litter(path: &Path) -> bool {
    const NAMES: [&str; 5] = ["thumbs.db", "ehthumbs.db", "desktop.ini", "__macosx", "icon\r"];
    const ENDINGS: [&str; 7] = ["~", ".bak", ".blend1", ".orig", ".swp", ".tiled-session", ".tmp"];
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.starts_with('.')
        || name.starts_with("~$")
        || (name.starts_with('#') && name.ends_with('#'))
        || NAMES.contains(&name.as_str())
        || ENDINGS.iter().any(|ending| name.ends_with(ending))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folder_of(names: &[&str]) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        for path in names.iter().map(|name| folder.path().join(name)) {
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, "").unwrap();
        }
        folder
    }

    fn names(folder: &Path) -> Result<Vec<String>> {
        Ok(list_folder(folder)?.into_iter().map(|asset| asset.name).collect())
    }

    #[test]
    fn litter_is_left_out_and_accents_are_composed() {
        let litter = [".DS_Store", "a/._b.png", "a/Thumbs.db", ".git/HEAD", "z.tmx~", "#z.tmx#"];
        let folder = folder_of(&[&litter[..], &["z.tmx", "a/b.png", "e\u{301}.png"]].concat());
        assert_eq!(names(folder.path()).unwrap(), ["a/b.png", "z.tmx", "\u{e9}.png"]);
    }

    #[cfg(unix)]
    #[test]
    fn links_are_followed_and_bad_ones_are_named() {
        use std::os::unix::fs::symlink;
        let folder = folder_of(&["shared/a.png", "assets/b.png"]);
        let assets = folder.path().join("assets");
        symlink("../shared", assets.join("art")).unwrap();
        symlink("someone@somewhere.1", assets.join(".#b.png")).unwrap();
        assert_eq!(names(&assets).unwrap(), ["art/a.png", "b.png"]);

        for (leads_to, complaint) in [("gone", "bad leads nowhere"), (".", "bad leads to a folder")]
        {
            symlink(leads_to, assets.join("bad")).unwrap();
            let error = names(&assets).unwrap_err().to_string();
            assert!(error.contains(complaint), "{error}");
            std::fs::remove_file(assets.join("bad")).unwrap();
        }
    }
}
