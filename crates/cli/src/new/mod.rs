//! `cargo koma new`: writes a small game to start from.

mod draft;
mod koma_source;
mod template;
mod workspace;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use self::draft::Draft;
use self::koma_source::KomaSource;
use self::template::Blanks;
use self::workspace::Place;
use crate::{names, tools};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The game's folder, which gives it its name. Nothing that is already in it is replaced
    name: PathBuf,
    /// A checkout of Koma, or its git URL [default: where this tool was installed from]
    #[arg(long, value_name = "PATH_OR_URL")]
    koma: Option<String>,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let source =
        options.koma.as_deref().map_or_else(KomaSource::of_this_tool, KomaSource::named)?;
    let shown = options.name.display();
    ensure!(!options.name.is_file(), "{shown} is a file; choose another name");
    for file in ["Cargo.toml", "src/main.rs"] {
        let is_free = options.name.join(file).symlink_metadata().is_err();
        ensure!(is_free, "{shown} has a {file} already; choose another name, or move that away");
    }

    let mut draft = Draft::default();
    draft.make_folder(&options.name)?;
    let folder = dunce::canonicalize(&options.name)
        .with_context(|| format!("{shown} could not be opened"))?;
    let name = options.name.file_name().or(folder.file_name());
    let name = name
        .context("the top of a drive has no name to give a game; name a folder")?
        .to_string_lossy();
    let package = package_name(&name);
    let place = Place::of(&folder, &package)?;
    let blanks =
        Blanks { name: package, title: names::title(&name), koma: source.dependency(&folder)? };
    for (file, contents) in template::files(&blanks, &place) {
        let path = folder.join(file);
        if !draft.write_new(&path, &contents)? {
            match file {
                ".gitignore" => add_missing_lines(&path, &String::from_utf8_lossy(&contents))?,
                _ => tools::status("Kept", format_args!("your {file}")),
            }
        }
    }
    draft.keep();

    tools::status(
        "Created",
        format_args!("{} (package `{}`) in {shown}", blanks.title, blanks.name),
    );
    if let Place::Member(root) = &place {
        let (root, profile) = (root.join("Cargo.toml"), template::profile(&blanks));
        tools::status(
            "Note",
            format_args!(
                "cargo takes its profile from {}; add this there:\n\n{profile}",
                root.display()
            ),
        );
    }
    start_repository(&folder);
    if matches!(source, KomaSource::Folder { .. }) {
        tools::status("Note", "the workflow can fetch Koma only by a git URL, or from a submodule");
    }
    tools::status(
        "Next",
        format_args!("in {shown}, `cargo run` plays it and `cargo test` tests it"),
    );
    Ok(())
}

/// A name that cargo and every system accept, and that is not one of Koma's own.
fn package_name(name: &str) -> String {
    const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum \
        extern false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return \
        self static struct super trait true try type typeof unsafe unsized use virtual where while yield";
    const TAKEN_BY_CARGO: &str = "alloc build core deps examples incremental proc-macro std test";
    let slug = names::slug(name);
    let is_taken = KEYWORDS.split(' ').chain(TAKEN_BY_CARGO.split(' ')).any(|word| word == slug)
        || names::is_windows_device(&slug)
        || slug == "koma"
        || slug.starts_with("koma-") && !slug.ends_with("-game");
    match slug {
        slug if slug.starts_with(|letter: char| letter.is_ascii_digit()) => format!("game-{slug}"),
        slug if is_taken => format!("{slug}-game"),
        slug => slug,
    }
}

fn add_missing_lines(path: &Path, wanted: &str) -> Result<()> {
    let add = || {
        let old = String::from_utf8_lossy(&std::fs::read(path)?).into_owned();
        let missing = wanted.lines().filter(|line| !old.lines().any(|old| old == *line));
        let missing: String = missing.flat_map(|line| [line, "\n"]).collect();
        let gap = if old.is_empty() || old.ends_with('\n') { "" } else { "\n" };
        let mut file = std::fs::File::options().append(true).open(path)?;
        std::io::Write::write_all(&mut file, format!("{gap}{missing}").as_bytes())
    };
    add().with_context(|| format!("{} could not be added to", path.display()))
}

/// As `cargo new` does. The game works without one, so a missing git is no error.
fn start_repository(folder: &Path) {
    match folder.ancestors().find(|folder| folder.join(".git").exists()) {
        Some(top) if top == folder => {}
        Some(top) => {
            tools::status(
                "Note",
                format_args!("GitHub reads workflows only from {}", top.join(".github").display()),
            );
        }
        None => {
            if let Err(error) =
                tools::output(Command::new("git").args(["init", "--quiet"]).current_dir(folder))
            {
                tools::status("Note", format_args!("it is not in a git repository: {error}"));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_gives_a_package_and_a_title() {
        for (name, package, title) in [
            ("star_catcher", "star-catcher", "Star Catcher"),
            ("L'Étoile  Filante!", "letoile-filante", "L'Étoile  Filante!"),
            ("e\u{301}te\u{301}", "ete", "E\u{301}te\u{301}"),
            ("Звезда", "zvezda", "Звезда"),
            ("2048", "game-2048", "2048"),
            ("Loop", "loop-game", "Loop"),
            ("test", "test-game", "Test"),
            ("aux", "aux-game", "Aux"),
            ("koma", "koma-game", "Koma"),
            ("koma_gfx", "koma-gfx-game", "Koma Gfx"),
            ("--", "game", "game"),
        ] {
            assert_eq!(
                (package_name(name).as_str(), names::title(name).as_str()),
                (package, title)
            );
        }
    }
}
