//! Real fonts, from the folder that `KOMA_CORPUS` names.

#[path = "../../../../tests/support/corpus.rs"]
mod files;

use koma_assets::{Assets, Source};
use koma_gfx::Font;

use crate::*;

#[test]
#[ignore = "needs KOMA_CORPUS"]
fn every_font_draws_or_is_refused_for_a_stated_reason() {
    let mut gfx = gfx(512, 96);
    for path in files::files("fonts", &["ttf", "otf", "ttc", "fnt", "json"]) {
        let assets = Assets::new(Source::folder(path.parent().unwrap()));
        match assets.load::<Font>(path.file_name().unwrap().to_str().unwrap()).wait() {
            Ok(font) => {
                let sample: String = font
                    .characters()
                    .into_iter()
                    .filter(|own| !own.is_whitespace() && !own.is_control())
                    .take(12)
                    .collect();
                let image =
                    frame(&mut gfx, |g| drop(g.text(&sample, (32.0, 16.0)).font(&font).size(32.0)));
                let built_in = frame(&mut gfx, |g| drop(g.text(&sample, (32.0, 16.0)).size(32.0)));
                assert!(area(&image) > 20.0 && image != built_in, "{}", path.display());
            }
            Err(error) => assert!(error.to_string().contains("cannot be drawn; use"), "{error}"),
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs KOMA_CORPUS"]
fn every_font_is_shaped_like_harfbuzz_in_the_scripts_that_it_has() {
    use crate::shaping::{SAMPLES, assert_shaped_like_harfbuzz, random_ascii, random_words};

    let (mut gfx, ascii, mut compared) =
        (gfx(1, 1), [random_ascii(1000), random_words(1200)].concat(), 0);
    for path in files::files("fonts", &["ttf", "otf"]) {
        let Ok(font) = Font::from_bytes(std::fs::read(&path).unwrap()) else { continue };
        let known = font.characters();
        let lines = SAMPLES.into_iter().chain(ascii.iter().map(String::as_str));
        let lines: Vec<_> = lines
            .filter(|line| line.chars().all(|own| known.binary_search(&own).is_ok()))
            .collect();
        if !lines.is_empty() {
            assert_shaped_like_harfbuzz(&mut gfx, &path, &lines);
            compared += 1;
        }
    }
    assert!(compared > 0);
}
