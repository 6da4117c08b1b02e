//! The folder of sample files that `KOMA_CORPUS` names.

#![allow(dead_code, reason = "each crate uses the part that it needs")]

use std::path::{Path, PathBuf};

pub(crate) fn root() -> PathBuf {
    std::env::var_os("KOMA_CORPUS").expect("set KOMA_CORPUS to the corpus folder").into()
}

/// Every file under a folder of the corpus that has one of the extensions. There must be some.
pub(crate) fn files(folder: &str, extensions: &[&str]) -> Vec<PathBuf> {
    fn walk(path: &Path, found: &mut Vec<PathBuf>) {
        match std::fs::read_dir(path) {
            Ok(entries) => entries.for_each(|entry| walk(&entry.unwrap().path(), found)),
            Err(_) => found.push(path.to_owned()),
        }
    }
    let mut found = Vec::new();
    walk(&root().join(folder), &mut found);
    found.retain(|path| {
        path.extension()
            .is_some_and(|own| extensions.iter().any(|wanted| own.eq_ignore_ascii_case(wanted)))
    });
    found.sort();
    assert!(!found.is_empty(), "the corpus has no {extensions:?} files in {folder}");
    found
}

/// The rows of `expected.tsv` for one kind of file, by column name. There must be some.
pub(crate) fn expected(kind: &str) -> Vec<std::collections::HashMap<String, String>> {
    let table = std::fs::read_to_string(root().join("expected.tsv")).unwrap();
    let mut lines = table.lines().map(|line| line.split('\t').map(str::to_owned));
    let header: Vec<_> = lines.next().unwrap().collect();
    let rows = lines.map(|cells| {
        header.iter().cloned().zip(cells).collect::<std::collections::HashMap<_, _>>()
    });
    let rows: Vec<_> = rows.filter(|row| row["kind"] == kind).collect();
    assert!(!rows.is_empty(), "the corpus lists no {kind} files");
    rows
}
