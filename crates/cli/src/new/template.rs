//! The files of a new game.
//!
//! In `template` they have names that neither cargo nor git acts on.

use super::workspace::Place;

/// What `{{name}}`, `{{title}}` and `{{koma}}` stand for.
pub(super) struct Blanks {
    pub(super) name: String,
    pub(super) title: String,
    /// The dependency, as TOML.
    pub(super) koma: String,
}

impl Blanks {
    /// In one pass, so that a title is never taken for a blank. Others, such as a workflow's, stay.
    fn fill(&self, template: &str) -> String {
        // Rust, TOML and Markdown all read these two escapes.
        let title = self.title.replace('\\', "\\\\").replace('"', "\\\"");
        let values = [("name}}", &self.name), ("title}}", &title), ("koma}}", &self.koma)];
        let mut parts = template.split("{{");
        let start = parts.next().unwrap_or_default().to_owned();
        let filled = parts.fold(start, |text, part| {
            match values.iter().find_map(|(blank, value)| Some((value, part.strip_prefix(blank)?)))
            {
                Some((value, rest)) => text + value + rest,
                None => text + "{{" + part,
            }
        });
        // A checkout on Windows may have changed the template's line endings.
        filled.replace("\r\n", "\n")
    }
}

pub(super) fn profile(blanks: &Blanks) -> String {
    blanks.fill(include_str!("../../template/profile.toml"))
}

/// Each file's path in the game's folder, and its contents.
pub(super) fn files(blanks: &Blanks, place: &Place) -> [(&'static str, Vec<u8>); 8] {
    let text = |template| blanks.fill(template).into_bytes();
    let ending = match place {
        Place::Alone => format!("\n{}", profile(blanks)),
        Place::Guest => {
            format!("\n# Apart from the workspace around it.\n[workspace]\n\n{}", profile(blanks))
        }
        // Cargo warns of a profile in a member.
        Place::Member(_) => String::new(),
    };
    [
        (
            "Cargo.toml",
            [text(include_str!("../../template/manifest.toml")), ending.into_bytes()].concat(),
        ),
        ("src/main.rs", text(include_str!("../../template/main.rs"))),
        ("assets/hero.png", include_bytes!("../../template/assets/hero.png").to_vec()),
        ("icon.png", include_bytes!("../../template/icon.png").to_vec()),
        ("README.md", text(include_str!("../../template/readme.md"))),
        (".cargo/config.toml", text(include_str!("../../template/cargo-config.toml"))),
        (".github/workflows/build.yml", text(include_str!("../../template/workflow.yml"))),
        (".gitignore", text(include_str!("../../template/gitignore"))),
    ]
}
