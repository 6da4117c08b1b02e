//! Tells what a file is from what is in it.

use std::io::Read;
use std::path::Path;

use koma::assets::{Json, Source};
use koma::prelude::*;

pub(crate) enum Kind {
    Image,
    Sound,
    Font,
    Sheet,
    Map,
}

/// A file that shows no sign of its kind goes by its extension, so that the error is the likeliest reader's.
pub(crate) fn of(file: &Path) -> Kind {
    let mut head = Vec::new();
    let _ = std::fs::File::open(file).and_then(|file| file.take(16 << 10).read_to_end(&mut head));
    let extension = file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    by_signature(&head).or_else(|| by_text(&head, file)).unwrap_or(match &*extension {
        "tmx" | "tmj" | "tsx" | "tsj" | "world" | "ldtk" => Kind::Map,
        "aseprite" | "ase" | "atlas" | "json" => Kind::Sheet,
        "ttf" | "otf" | "ttc" | "otc" | "woff" | "woff2" | "fnt" | "xml" => Kind::Font,
        "wav" | "wave" | "ogg" | "oga" | "opus" | "mp3" | "flac" | "aif" | "aiff" | "m4a"
        | "mod" => Kind::Sound,
        _ => Kind::Image,
    })
}

fn by_signature(head: &[u8]) -> Option<Kind> {
    let has = |at: usize, signs: &[&[u8]]| {
        signs.iter().any(|sign| head.get(at..).is_some_and(|rest| rest.starts_with(sign)))
    };
    Some(match () {
        () if has(4, &[b"\xe0\xa5"]) => Kind::Sheet,
        () if has(0, &[b"BMF\x03", b"\0\x01\0\0\0", b"OTTO", b"ttcf", b"wOF"]) => Kind::Font,
        () if has(0, &[b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"qoif"]) || has(8, &[b"WEBP"]) => {
            Kind::Image
        }
        () if has(
            0,
            &[b"RIFF", b"OggS", b"fLaC", b"ID3", b"MThd", b"IMPM", b"Extended Module"],
        ) || has(44, &[b"SCRM"]) =>
        {
            Kind::Sound
        }
        () => return None,
    })
}

fn by_text(head: &[u8], file: &Path) -> Option<Kind> {
    // Without its zeros, UTF-16 reads well enough.
    let text: String = head
        .iter()
        .filter(|byte| byte.is_ascii() && **byte != 0)
        .map(|&byte| char::from(byte))
        .collect();
    let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
    match text.trim_start().chars().next()? {
        '<' if has(&["<map", "<tileset"]) => Some(Kind::Map),
        '<' if has(&["<TextureAtlas", "<SubTexture"]) => Some(Kind::Sheet),
        '<' if has(&["<svg"]) => Some(Kind::Image),
        '<' if has(&["<font"]) => Some(Kind::Font),
        '{' | '/' => {
            type Keys = std::collections::HashMap<String, serde::de::IgnoredAny>;
            let keys =
                Assets::new(Source::default()).load_file::<Handle<Json<Keys>>>(file).wait().ok()?;
            let has = |names: &[&str]| names.iter().any(|name| keys.contains_key(*name));
            Some(match () {
                () if has(&["chars", "glyphs"]) => Kind::Font,
                () if has(&["tilewidth", "defs", "maps", "patterns"]) => Kind::Map,
                () => Kind::Sheet,
            })
        }
        _ if has(&["char id="]) => Some(Kind::Font),
        _ if has(&["xy:", "bounds:"]) => Some(Kind::Sheet),
        _ => None,
    }
}
