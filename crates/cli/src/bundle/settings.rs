//! What a game says of itself in `[package.metadata.koma]`, and the defaults.

use anyhow::{Context, Result, ensure};

use super::icon::Icon;
use crate::names;
use crate::project::Project;

pub(super) struct Settings {
    /// The program's file name, with no extension. It is kept, since saves are found by it.
    pub(super) program: String,
    pub(super) title: String,
    pub(super) identifier: String,
    pub(super) version: String,
    pub(super) icon: Icon,
    pub(super) has_own_icon: bool,
}

impl Settings {
    pub(super) fn read(project: &Project) -> Result<Self> {
        let table = &project.package.metadata["koma"];
        let ships_assets = table["assets"] != false;
        for key in ["assets", "icon", "identifier", "title"] {
            let is_text = project.setting(key).is_some_and(|text| !text.trim().is_empty());
            ensure!(
                is_text || table[key].is_null() || key == "assets" && !ships_assets,
                "`{key}` in [package.metadata.koma] must be a string that is not empty, and is {}",
                table[key]
            );
        }

        let program = project.program.name.clone();
        let title = project.setting("title").map_or_else(|| names::title(&program), str::to_owned);
        ensure!(
            !title.contains(char::is_control),
            "`title` in [package.metadata.koma] must be one line of text"
        );
        let identifier = project.setting("identifier").map(str::to_owned);
        let identifier =
            identifier.unwrap_or_else(|| format!("games.koma.{}", names::slug(&program)));
        let is_word = |part: &str| {
            !part.is_empty()
                && part.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '-')
        };
        ensure!(
            identifier.contains('.') && identifier.split('.').all(is_word),
            "`identifier` in [package.metadata.koma] is \"{identifier}\"; macOS takes only letters, digits \
             and hyphens between dots, as in \"com.example.my-game\""
        );

        let folder = project.package.folder();
        let usual = || {
            [folder, &project.assets()]
                .map(|folder| folder.join("icon.png"))
                .into_iter()
                .find(|path| path.is_file())
        };
        let own_icon = project.setting("icon").map(|path| folder.join(path)).or_else(usual);
        let icon = match &own_icon {
            Some(path) => Icon::open(path).with_context(|| {
                format!(
                    "the icon {} is unusable; set `icon` in [package.metadata.koma] to a PNG file",
                    path.display()
                )
            })?,
            None => Icon::default_for_games()?,
        };
        let version = project.package.version.clone();
        Ok(Self { program, title, identifier, version, icon, has_own_icon: own_icon.is_some() })
    }

    /// The version without any `-beta` or `+build`, which neither system takes.
    pub(super) fn plain_version(&self) -> &str {
        self.version.split(['-', '+']).next().unwrap_or(&self.version)
    }
}
