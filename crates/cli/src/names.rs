//! A game's name in the forms that people and systems want.

/// `star-catcher` as `Star Catcher`. A name with a space or a capital is a title already.
pub(crate) fn title(name: &str) -> String {
    let name: String = name.trim().chars().filter(|letter| !letter.is_control()).collect();
    if name.contains(|letter: char| letter == ' ' || letter.is_uppercase()) {
        return name;
    }
    let capitalise = |word: &str| {
        let mut letters = word.chars();
        Some(letters.next()?.to_uppercase().chain(letters).collect::<String>())
    };
    let words: Vec<_> = name.split(['-', '_']).filter_map(capitalise).collect();
    if words.is_empty() { slug(&name) } else { words.join(" ") }
}

/// `Étoile Filante!` as `etoile-filante`. It is never empty.
pub(crate) fn slug(name: &str) -> String {
    let plain = deunicode::deunicode_with_tofu(name, " ").replace('\'', "").to_ascii_lowercase();
    let words =
        plain.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let slug = words.collect::<Vec<_>>().join("-");
    if slug.is_empty() { "game".to_owned() } else { slug }
}

/// Whether Windows takes a file of this name for a device, whatever its extension.
pub(crate) fn is_windows_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name).trim_end().to_ascii_lowercase();
    matches!(
        stem.as_bytes(),
        b"aux"
            | b"con"
            | b"nul"
            | b"prn"
            | [b'c', b'o', b'm', b'1'..=b'9']
            | [b'l', b'p', b't', b'1'..=b'9']
    )
}

/// Whether Windows can have a file of this name.
pub(crate) fn suits_windows(name: &str) -> bool {
    !(name.contains(is_forbidden_in_files) || name.ends_with(['.', ' ']) || is_windows_device(name))
}

/// Whether some system refuses this in a file's name.
pub(crate) fn is_forbidden_in_files(letter: char) -> bool {
    letter.is_control() || "\"*/:<>?\\|".contains(letter)
}
