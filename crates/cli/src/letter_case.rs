//! Finds paths that work only where letter case is ignored, as on the author's Windows or macOS.

mod in_assets;
mod in_source;
mod spellings;

use std::path::Path;

use anyhow::{Context, Result, bail};

use self::spellings::Spellings;
use crate::assets::Asset;
use crate::project::Project;

/// A string in a file, which may be a path.
#[derive(Debug, PartialEq)]
struct Mention {
    line: usize,
    text: String,
}

/// Fails with every path in the game's source and assets that names a file in the wrong case, and
/// every two files whose names differ only by case.
pub(crate) fn check(project: &Project, assets: &[Asset]) -> Result<()> {
    if assets.is_empty() {
        return Ok(());
    }
    let spellings = Spellings::new(assets.iter().map(|asset| asset.name.as_str()));
    let clashes: Vec<_> =
        spellings.clashes().map(|names| format!("  {}", names.join(" and "))).collect();
    if !clashes.is_empty() {
        bail!(
            "these assets differ only by letter case or by how an accent is stored, so one would replace \
             the other on Windows and macOS:\n{}\nRename one of each.",
            clashes.join("\n")
        );
    }

    let allowed = allowed(project)?;
    let is_allowed = |text: &str| allowed.iter().any(|allowed| allowed == text);
    let shown = |path: &Path| {
        let inside =
            path.strip_prefix(project.package.folder()).or(path.strip_prefix(&project.workspace));
        inside.unwrap_or(path).to_string_lossy().replace('\\', "/")
    };
    let mut mistakes = Vec::new();
    let mut note = |file: &str,
                    mentions: Vec<Mention>,
                    correct: &dyn Fn(&str) -> Option<String>| {
        for Mention { line, text } in mentions {
            if let Some(right) = correct(&text).filter(|_| !is_allowed(&text) && !is_allowed(file))
            {
                mistakes.push(format!("  {file}:{line}: \"{text}\" should be \"{right}\""));
            }
        }
    };

    let folder = project.assets();
    let folder_name = folder.file_name().unwrap_or_default().to_string_lossy();
    for path in in_source::files(project)? {
        let literals = in_source::literals(&String::from_utf8_lossy(&read(&path)?));
        note(&shown(&path), literals, &|text| spellings.correct_in_source(text, &folder_name));
    }
    for asset in assets {
        if let Some(format) = in_assets::Format::of(&asset.name) {
            let mentions = format.mentions(&read(&asset.path)?);
            note(&shown(&asset.path), mentions, &|text| {
                spellings.correct_in_asset(text, &asset.name)
            });
        }
    }
    mistakes.dedup();
    if !mistakes.is_empty() {
        bail!(
            "these paths have the wrong letter case, and would fail on Linux and in a browser:\n{}\n\
             Correct them, or rename the files. If one is no path, add it or the file that it is in to\n\
             `ignore-case = [\"...\"]` under [package.metadata.koma].",
            mistakes.join("\n")
        );
    }
    Ok(())
}

fn allowed(project: &Project) -> Result<Vec<String>> {
    let list: Option<_> =
        serde_json::from_value(project.package.metadata["koma"]["ignore-case"].clone())
            .context("`ignore-case` in [package.metadata.koma] must be a list of strings")?;
    Ok(list.unwrap_or_default())
}

fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).with_context(|| format!("{} could not be read", path.display()))
}
