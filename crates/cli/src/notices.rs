//! The licence notices that must go with a game.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use walkdir::{DirEntry, WalkDir};

use crate::linked::{self, Crate};
use crate::project::Project;
use crate::tools;

/// What to call the file that holds [`text`].
pub(crate) const FILE_NAME: &str = "THIRD-PARTY-NOTICES.txt";

const RUST: &str = "The Rust standard library";

/// The notices of every crate that is linked for `target`, and of the fonts and data inside those crates.
pub(crate) fn text(project: &Project, target: &str) -> Result<String> {
    let mut index = format!("{RUST}: MIT OR Apache-2.0, https://github.com/rust-lang/rust\n");
    let mut notices = Notices::default();
    for text in standard_texts("MIT", "The Rust Project Contributors") {
        notices.add(RUST.to_owned(), &text);
    }
    for package in linked::crates(project, target)? {
        if package.id == project.package.id {
            continue;
        }
        let name = format!("{} {}", package.name, package.version);
        let texts = texts_of(&package)?;
        match (texts.is_empty(), package.is_member) {
            // A private part of the game.
            (true, true) => continue,
            (true, false) => {
                tools::status(
                    "Warning",
                    format_args!("{name} has no licence text; check that you may ship it"),
                );
            }
            _ => {}
        }
        let licence = package.license.as_deref();
        let licence =
            licence.unwrap_or(if texts.is_empty() { "no licence given" } else { "see below" });
        let address = package.repository.as_ref().map(|url| format!(", {url}")).unwrap_or_default();
        writeln!(index, "{name}: {licence}{address}")?;
        for (part, text) in texts {
            notices
                .add(part.map_or_else(|| name.clone(), |part| format!("{name} ({part})")), &text);
        }
    }

    let mut all = format!(
        "This program contains the software below. The source of each is at its address, and its notices\n\
         follow the list.\n\n{index}"
    );
    let rule = "=".repeat(80);
    for Notice { owners, text, .. } in notices.0 {
        write!(all, "\n{rule}\n{}\n{rule}\n\n{text}\n", owners.join("\n"))?;
    }
    Ok(all)
}

/// The game's own licence files: its package's, or else its workspace's.
pub(crate) fn own_licences(project: &Project) -> Result<Vec<(String, String)>> {
    let crates = linked::crates(project, "all")?;
    let game = crates.iter().find(|package| package.id == project.package.id);
    let files = game.map(main_files).unwrap_or_default();
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    files.iter().map(|path| Ok((name(path), read(path)?))).collect()
}

struct Notice {
    owners: Vec<String>,
    text: String,
    /// The text without its white space, which differs among copies of one licence.
    letters: String,
}

#[derive(Default)]
struct Notices(Vec<Notice>);

impl Notices {
    fn add(&mut self, owner: String, text: &str) {
        let letters: String = text.split_whitespace().collect();
        match self.0.iter_mut().find(|notice| notice.letters == letters) {
            Some(same) if same.owners.contains(&owner) => {}
            Some(same) => same.owners.push(owner),
            None => {
                let text =
                    text.replace("\r\n", "\n").trim_start_matches('\n').trim_end().to_owned();
                self.0.push(Notice { owners: vec![owner], text, letters });
            }
        }
    }
}

/// Each text, with the folder that it is for if that is not the whole crate.
fn texts_of(package: &Crate) -> Result<Vec<(Option<String>, String)>> {
    let main = main_files(package);
    let mut texts = main.iter().map(|path| Ok((None, read(path)?))).collect::<Result<Vec<_>>>()?;
    // Many crates name a licence and leave its text out of the package.
    if let (true, Some(licence)) = (texts.is_empty(), &package.license) {
        let authors =
            package.authors.iter().map(|author| author.split(" <").next().unwrap_or(author));
        let holders = match authors.collect::<Vec<_>>().join(", ") {
            nobody if nobody.is_empty() => format!("The authors of {}", package.name),
            authors => authors,
        };
        texts.extend(standard_texts(licence, &holders).into_iter().map(|text| (None, text)));
    }
    for path in inner_files(package.folder()).filter(|path| !main.contains(path)) {
        let part = path.strip_prefix(package.folder())?.parent().unwrap_or(&path).to_string_lossy();
        texts.push((Some(part.replace('\\', "/")), read(&path)?));
    }
    Ok(texts)
}

/// The files with the licence of the crate as a whole.
fn main_files(package: &Crate) -> Vec<PathBuf> {
    let files_in = |folder: &Path| -> Vec<PathBuf> {
        let paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        paths.filter(|path| path.is_file() && is_named_as_notice(path)).collect()
    };
    let mut files = files_in(package.folder());
    let named = package.license_file.as_ref().map(|file| package.folder().join(file));
    let is_listed =
        |named: &PathBuf| files.iter().any(|file| file.file_name() == named.file_name());
    files.extend(named.filter(|named| !is_listed(named)));
    // In a repository, the workspace's licence stands for each member's.
    if files.is_empty() && package.source.as_ref().is_none_or(|source| source.starts_with("git+")) {
        let is_workspace = |folder: &&Path| {
            let manifest = std::fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
            manifest.lines().any(|line| line.trim_start().starts_with("[workspace"))
        };
        files = package.folder().ancestors().find(is_workspace).map(files_in).unwrap_or_default();
    }
    files.sort();
    files
}

/// The notices of what a crate has taken from others, as `dejavu` has its font.
fn inner_files(folder: &Path) -> impl Iterator<Item = PathBuf> {
    const NOT_LINKED: [&str; 7] =
        ["benches", "docs", "examples", "fuzz", "target", "testdata", "tests"];
    let is_linked = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_apart = || NOT_LINKED.contains(&&*name) || entry.path().join("Cargo.toml").exists();
        entry.depth() == 0 || !(name.starts_with('.') || entry.file_type().is_dir() && is_apart())
    };
    let is_notice = |entry: &DirEntry| {
        let mut folders = entry.path().ancestors().take(entry.depth()).skip(1).map(lower_name);
        let is_plain_text = entry.path().extension().is_some_and(|extension| extension == "txt");
        is_named_as_notice(entry.path())
            || folders.any(|name| match name.as_str() {
                "licences" | "licenses" => is_prose(entry.path()),
                name => name == "fonts" && is_plain_text,
            })
    };
    let walk =
        WalkDir::new(folder).max_depth(4).sort_by_file_name().into_iter().filter_entry(is_linked);
    (walk
        .flatten()
        .filter(move |entry| entry.depth() > 1 && entry.path().is_file() && is_notice(entry)))
    .map(DirEntry::into_path)
}

fn lower_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Licences end in anything, such as `.LIB` or `-2.0`, so it is the other kinds of file that are listed.
fn is_prose(path: &Path) -> bool {
    const OTHERS: [&str; 16] = [
        "c", "cpp", "h", "hbs", "jpg", "js", "json", "ogg", "pdf", "png", "py", "rs", "sh", "toml",
        "wav", "yml",
    ];
    lower_name(path).rsplit_once('.').is_none_or(|(_, extension)| !OTHERS.contains(&extension))
}

fn is_named_as_notice(path: &Path) -> bool {
    const WORDS: [&str; 9] = [
        "copying",
        "copyright",
        "eula",
        "licence",
        "license",
        "notice",
        "notices",
        "ofl",
        "unlicense",
    ];
    let name = lower_name(path);
    is_prose(path)
        && !name.starts_with('.')
        && !name.ends_with('~')
        && name.split(|letter: char| !letter.is_alphabetic()).any(|word| WORDS.contains(&word))
}

fn read(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path)
        .with_context(|| format!("the licence {} could not be read", path.display()))?;
    // On Windows, git checks a symbolic link out as a file that holds the path.
    let link = str::from_utf8(&bytes).ok().filter(|text| text.starts_with("../"));
    let bytes =
        link.and_then(|link| std::fs::read(path.with_file_name(link)).ok()).unwrap_or(bytes);
    // Old licences are in Latin-1, for the sake of a name or a copyright sign.
    let text = String::from_utf8(bytes);
    Ok(text.unwrap_or_else(|error| error.into_bytes().into_iter().map(char::from).collect()))
}

/// The usual wording of each licence in an SPDX expression, or of MIT alone where that is a choice.
fn standard_texts(expression: &str, holders: &str) -> Vec<String> {
    let Ok(expression) = spdx::Expression::parse_mode(expression, spdx::ParseMode::LAX) else {
        return Vec::new();
    };
    let is_mit = |id: spdx::LicenseId| id.name == "MIT";
    let mit_is_enough = expression.evaluate(|needed| needed.license.id().is_some_and(is_mit));
    let licences = expression.requirements().filter_map(|needed| needed.req.license.id());
    (licences.filter(|id| !mit_is_enough || is_mit(*id)))
        .map(|id| {
            id.text()
                .replace("<year> <copyright holders>", holders)
                .replace("<year> <owner>", holders)
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_choice_takes_mit_and_a_conjunction_takes_all() {
        let [mit] = &standard_texts("Apache-2.0/MIT", "Ada")[..] else { panic!("not one text") };
        assert!(mit.contains("Copyright (c) Ada\n"), "{mit}");
        assert_eq!(standard_texts("MIT AND MPL-2.0", "Ada").len(), 2);
        assert!(standard_texts("ask me first", "Ada").is_empty());
    }

    #[test]
    fn a_link_that_git_made_a_file_is_followed() {
        let folder = tempfile::tempdir().unwrap();
        let inner = folder.path().join("inner/LICENSE");
        std::fs::create_dir(folder.path().join("inner")).unwrap();
        std::fs::write(folder.path().join("LICENSE"), b"\xa9 Ada").unwrap();
        std::fs::write(&inner, "../LICENSE").unwrap();
        assert_eq!(read(&inner).unwrap(), "\u{a9} Ada");
    }
}
