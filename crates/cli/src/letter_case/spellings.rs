//! Looking a path up among the assets with no regard to case.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

/// The names of the files, and of the folders with a closing slash, by their lower-case forms.
pub(super) struct Spellings<'a>(BTreeMap<String, Vec<&'a str>>);

impl<'a> Spellings<'a> {
    pub(super) fn new(files: impl IntoIterator<Item = &'a str>) -> Self {
        let mut all = BTreeMap::<_, Vec<_>>::new();
        for file in files {
            all.entry(fold(file)).or_default().push(file);
            for folder in file.match_indices('/').map(|(slash, _)| &file[..=slash]) {
                let spellings = all.entry(fold(folder.trim_end_matches('/'))).or_default();
                if !spellings.contains(&folder) {
                    spellings.push(folder);
                }
            }
        }
        Self(all)
    }

    /// The names that cannot share a disk that ignores case. Two folders can, as they merge.
    pub(super) fn clashes(&self) -> impl Iterator<Item = &Vec<&'a str>> {
        self.0
            .values()
            .filter(|names| names.len() > 1 && names.iter().any(|name| !name.ends_with('/')))
    }

    /// The right spelling of a string literal, if it is a path with a wrong one.
    pub(super) fn correct_in_source(&self, text: &str, assets_folder: &str) -> Option<String> {
        if text.contains('{')
            && let Some(right) = self.correct_pattern(text)
        {
            return Some(right);
        }
        // As in `include_bytes!("../assets/hero.png")`.
        let through_folder = text.match_indices(assets_folder).find_map(|(at, name)| {
            let is_whole = at == 0 || text[..at].ends_with(['/', '\\']);
            text[at + name.len()..].strip_prefix(['/', '\\']).filter(|_| is_whole)
        });
        self.correct(text, [join("", text), through_folder.and_then(|rest| join("", rest))])
    }

    /// The same for a string in the asset `file`.
    pub(super) fn correct_in_asset(&self, text: &str, file: &str) -> Option<String> {
        let folder = file.rsplit_once('/').map_or("", |(folder, _)| folder);
        // A game's own data names files from the top. Koma looks beside a file for a path that has moved.
        let moved = text.rsplit(['/', '\\']).next().filter(|name| has_extension(name));
        self.correct(
            text,
            [join(folder, text), join("", text), moved.and_then(|name| join(folder, name))],
        )
    }

    /// The first of the `meanings` that exists in any case is the one that worked for the author.
    fn correct(
        &self,
        text: &str,
        meanings: impl IntoIterator<Item = Option<String>>,
    ) -> Option<String> {
        // A bare word such as "Music" is more likely a label than the folder `music`.
        if !(has_extension(text) || text.contains(['/', '\\'])) || text.contains("://") {
            return None;
        }
        let (meant, names) = meanings.into_iter().flatten().find_map(|meant| {
            let names = self.0.get(&fold(&meant))?;
            Some((meant, names))
        })?;
        let mut names = names.iter().map(|name| name.trim_end_matches('/'));
        let right = names.clone().next()?;
        // The mistake may be in a part that the text does not have.
        names
            .all(|name| name != meant)
            .then(|| respell(text, right))
            .filter(|new| !new.nfc().eq(text.nfc()))
    }

    /// For a format string such as `"Levels/{n}.tmx"`, which fits some files but none in its own case.
    fn correct_pattern(&self, text: &str) -> Option<String> {
        let text: String = text.nfc().collect();
        let mut parts = text.split('{');
        let (mut pieces, mut holes) = (vec![parts.next()?.replace('\\', "/")], Vec::new());
        for part in parts {
            let (hole, piece) = part.split_once('}')?;
            holes.push(format!("{{{hole}}}"));
            pieces.push(piece.replace('\\', "/"));
        }
        // An extension alone says too little: it may be that of a file to write.
        let (first, last) = (pieces.first()?, pieces.last()?);
        let is_path =
            first.contains('/') || has_extension(last) && pieces.concat().rfind('.') > Some(0);
        if !is_path || self.0.values().flatten().any(|name| fit(name, &pieces).is_some()) {
            return None;
        }
        let folded: Vec<_> = pieces.iter().map(|piece| fold(piece)).collect();
        let (name, starts) =
            self.0.iter().find_map(|(key, names)| Some((names.first()?, fit(key, &folded)?)))?;
        let right = starts.iter().zip(&pieces).map(|(start, piece)| {
            name.chars().skip(*start).take(piece.chars().count()).collect::<String>()
        });
        let holes = holes.into_iter().chain([String::new()]);
        Some(right.zip(holes).map(|(piece, hole)| piece + &hole).collect())
    }
}

/// Letter for letter, so that a place in the result is the same place in the name.
fn fold(name: &str) -> String {
    let upper = |letter: char| {
        if letter.to_uppercase().len() == 1 { letter.to_uppercase().next() } else { None }
    };
    name.chars()
        .map(|letter| upper(letter).unwrap_or(letter).to_lowercase().next().unwrap_or(letter))
        .collect()
}

fn has_extension(text: &str) -> bool {
    let extension = text.rsplit_once('.').map_or("", |(_, extension)| extension);
    !extension.is_empty() && extension.chars().all(|letter| letter.is_ascii_alphanumeric())
}

/// The name of what `path` leads to from `folder`, unless that is outside the assets.
fn join(folder: &str, path: &str) -> Option<String> {
    if path.starts_with(['/', '\\']) || path.contains(':') {
        return None;
    }
    let mut parts = Vec::new();
    for part in folder.split('/').chain(path.split(['/', '\\'])) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            name => parts.push(name),
        }
    }
    Some(parts.join("/").nfc().collect())
}

/// `written` with the case of `right`, keeping its own slashes and whatever leads up to it.
fn respell(written: &str, right: &str) -> String {
    let mut right = right.rsplit('/').peekable();
    let parts = written.split_inclusive(['/', '\\']).rev().map(|part| {
        let name = part.trim_end_matches(['/', '\\']);
        let folded = fold(&name.nfc().collect::<String>());
        right.next_if(|right| fold(right) == folded).unwrap_or(name).to_owned()
            + &part[name.len()..]
    });
    parts.collect::<Vec<_>>().into_iter().rev().collect()
}

/// At which letter of `name` each piece starts, if it is those pieces with anything between them.
fn fit(name: &str, pieces: &[String]) -> Option<Vec<usize>> {
    let [first, middle @ .., last] = pieces else { return None };
    let between = name.strip_prefix(first.as_str())?.strip_suffix(last.as_str())?;
    let (mut starts, mut at) = (vec![0], 0);
    for piece in middle {
        at += between[at..].find(piece.as_str())?;
        starts.push(first.len() + at);
        at += piece.len();
    }
    starts.push(name.len() - last.len());
    Some(starts.into_iter().map(|start| name[..start].chars().count()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spellings() -> Spellings<'static> {
        Spellings::new([
            "hero.png",
            "art/Tiles.png",
            "art/\u{e9}t\u{e9}.png",
            "maps/level1.tmx",
            "maps/sky.png",
            "credits",
        ])
    }

    #[test]
    fn literals_in_the_wrong_case_are_corrected() {
        for (wrong, right) in [
            ("Hero.PNG", "hero.png"),
            (".\\Art\\tiles.png", ".\\art\\Tiles.png"),
            ("art/E\u{301}te\u{301}.png", "art/\u{e9}t\u{e9}.png"),
            ("../assets/Hero.png", "../assets/hero.png"),
            ("Maps/", "maps/"),
            ("maps/Level{n:02}.tmx", "maps/level{n:02}.tmx"),
            ("{folder}/tiles.png", "{folder}/Tiles.png"),
            ("Art/{}", "art/{}"),
        ] {
            assert_eq!(
                spellings().correct_in_source(wrong, "assets").unwrap_or_default(),
                right,
                "{wrong}"
            );
        }
    }

    #[test]
    fn other_literals_raise_no_alarm() {
        let right = ["hero.png", "art\\Tiles.png", "art/e\u{301}te\u{301}.png", "maps/level{}.tmx"];
        let no_paths = [
            "Art",
            "Credits",
            "Hero {}",
            "{}.PNG",
            "{}/{}",
            "{{",
            "",
            "..",
            "Other.png",
            "a://assets/Hero.png",
        ];
        for text in right.into_iter().chain(no_paths) {
            assert_eq!(spellings().correct_in_source(text, "assets"), None, "{text}");
        }
    }

    #[test]
    fn paths_in_assets_are_read_as_koma_reads_them() {
        let correct = |text| spellings().correct_in_asset(text, "maps/level1.tmx");
        assert_eq!(correct("..\\art\\tiles.png").unwrap(), "..\\art\\Tiles.png");
        assert_eq!(correct("Art/Tiles.png").unwrap(), "art/Tiles.png");
        assert_eq!(correct("C:\\Work\\Sky.png").unwrap(), "C:\\Work\\sky.png");
        assert_eq!(correct("../art/Tiles.png"), None);
        assert_eq!(correct("../../Hero.png"), None);
    }

    #[test]
    fn files_clash_and_folders_merge() {
        let spellings = Spellings::new(["A/x", "a/y", "B", "b/z", "\u{c9}.png", "\u{e9}.png"]);
        assert_eq!(
            spellings.clashes().collect::<Vec<_>>(),
            [&["B", "b/"], &["\u{c9}.png", "\u{e9}.png"]]
        );
    }
}
