//! The string literals of the game's own code.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::Result;
use proc_macro2::{TokenStream, TokenTree};
use walkdir::{DirEntry, WalkDir};

use super::Mention;
use crate::linked;
use crate::project::Project;

/// The source of the program, and of the libraries in its workspace that it uses.
pub(super) fn files(project: &Project) -> Result<BTreeSet<PathBuf>> {
    let crates = linked::crates(project, "all")?;
    // A copy of Koma in the workspace has wrong spellings in its tests, on purpose.
    let is_koma = |name: &str| name == "koma" || name.starts_with("koma-");
    let own = crates.iter().filter(|package| {
        package.id == project.package.id || package.is_member && !is_koma(&package.name)
    });
    let (libraries, others): (Vec<_>, Vec<_>) = (own.flat_map(|package| &package.targets))
        .partition(|target| target.kind.iter().any(|kind| kind.ends_with("lib")));
    let is_part = |entry: &DirEntry| {
        let path = entry.path();
        let is_apart = match entry.file_type().is_dir() {
            true => path == project.target_folder || path.join("Cargo.toml").exists(),
            false => {
                path != project.program.src_path
                    && others.iter().any(|other| other.src_path == path)
            }
        };
        entry.depth() == 0 || !(is_apart || entry.file_name().as_encoded_bytes().starts_with(b"."))
    };
    let folders =
        libraries.into_iter().chain([&project.program]).filter_map(|root| root.src_path.parent());
    let entries = folders.flat_map(|folder| {
        WalkDir::new(folder).follow_links(true).into_iter().filter_entry(is_part).flatten()
    });
    let paths = entries.filter(|entry| entry.file_type().is_file()).map(DirEntry::into_path);
    Ok(paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect())
}

/// Source that is not Rust has none: the compiler explains that better.
pub(super) fn literals(source: &str) -> Vec<Mention> {
    let mut found = Vec::new();
    collect(source.parse().unwrap_or_default(), &mut found);
    found
}

fn collect(tokens: TokenStream, found: &mut Vec<Mention>) {
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Group(group) => collect(group.stream(), found),
            // A doc comment arrives as `doc = "..."`.
            TokenTree::Ident(word) if word == "doc" => {
                let is_equals =
                    |next: &_| matches!(next, TokenTree::Punct(sign) if sign.as_char() == '=');
                if tokens.next_if(is_equals).is_some() {
                    tokens.next_if(|next| matches!(next, TokenTree::Literal(_)));
                }
            }
            TokenTree::Literal(literal) => {
                if let Ok(string) = litrs::StringLit::parse(literal.to_string()) {
                    found.push(Mention {
                        line: literal.span().start().line,
                        text: string.value().to_owned(),
                    });
                }
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_are_found_and_comments_are_not() {
        let source = "\u{feff}//!doc.png\r\n// \"line.png\"\r\nfn a<'b>() { let _ = '\"'; /* \"block.png\" */\r\n\
                      load!(\"a\\\\b.png\", 7,\r\nr#\"c\\d.png\"#) }";
        let found: Vec<_> =
            literals(source).into_iter().map(|found| (found.line, found.text)).collect();
        assert_eq!(found, [(4, "a\\b.png".to_owned()), (5, "c\\d.png".to_owned())]);
    }
}
