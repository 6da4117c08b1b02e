use koma::prelude::*;

use crate::{example, failure, picture};

/// Tools with no game loop of their own, and the code that two games share.
const TOOLS: [&str; 3] = ["inspect", "make_assets", "shared"];

#[test]
fn every_example_draws_a_picture_with_no_warning() {
    for entry in std::fs::read_dir("examples").unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if !TOOLS.contains(&name) {
            // That one opens from black.
            let frames = if name == "dialogue" { 50 } else { 3 };
            let (image, stderr) = picture(&mut example(name), frames);
            let colors: std::collections::HashSet<_> = image.rgba().chunks(4).collect();
            assert!(colors.len() > 30 && !stderr.contains("warning"), "{name}: {stderr}");
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn every_example_runs_with_drawing_off_and_no_adapter() {
    let undrawn = [
        ("KOMA_HEADLESS", "1"),
        ("KOMA_DRAW", "0"),
        ("KOMA_FRAMES", "3"),
        ("WGPU_BACKEND", "metal"),
    ];
    for entry in std::fs::read_dir("examples").unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if !TOOLS.contains(&name) {
            let output = example(name).envs(undrawn).output().unwrap();
            let stderr = String::from_utf8_lossy(&output.stderr);
            // That one makes its pictures by drawing them and reading them back.
            let as_expected = if name == "atlas" {
                stderr.contains("drawing is off")
            } else {
                output.status.success() && stderr.is_empty()
            };
            assert!(as_expected, "{name}: {stderr}");
        }
    }
    let refusal = failure(example("hello").envs(undrawn).env("KOMA_SCREENSHOT", "out.png"));
    assert!(refusal.contains("KOMA_DRAW=0 draws no picture"), "{refusal}");
}

#[test]
fn hello_draws_the_hero_at_the_mouse() {
    let (image, _) = picture(&mut example("hello"), 1);
    let hero = Image::decode(&std::fs::read("assets/hero.png").unwrap()).unwrap();
    assert_eq!(
        (image.size(), image.pixel(400, 300)),
        ((800, 600).into(), Some(Color::CORNFLOWER_BLUE))
    );
    assert_eq!(image.pixel(10, 10), hero.pixel(74, 74));
}

#[test]
fn a_missing_or_broken_image_warns_once_and_shows_a_placeholder() {
    let folder = tempfile::tempdir().unwrap();
    for remedy in ["put the file at", "export it"] {
        let (image, stderr) =
            picture(example("hello").env_remove("CARGO_MANIFEST_DIR").current_dir(&folder), 3);
        assert!(
            stderr.matches("warning").count() == 1
                && stderr.contains("hero.png")
                && stderr.contains(remedy),
            "{stderr}"
        );
        assert_eq!(image.pixel(3, 3), Some(Color::MAGENTA));
        std::fs::create_dir_all(folder.path().join("assets")).unwrap();
        std::fs::write(folder.path().join("assets/hero.png"), "not a picture").unwrap();
    }
}

#[test]
fn a_bad_variable_is_named_with_what_it_may_be() {
    let cases = [
        ("KOMA_HEADLESS", "maybe"),
        ("KOMA_DRAW", "never"),
        ("KOMA_FRAMES", "-1"),
        ("KOMA_SCREENSHOT", "out.jpg"),
        ("WGPU_BACKEND", "glide"),
    ];
    for (name, value) in cases {
        let stderr = failure(
            example("hello").env("KOMA_HEADLESS", "1").env("KOMA_FRAMES", "1").env(name, value),
        );
        assert!(stderr.contains(&format!("Error: {name} is \"{value}\"")), "{stderr}");
    }
    let unwritable =
        [("KOMA_HEADLESS", "1"), ("KOMA_FRAMES", "1"), ("KOMA_SCREENSHOT", "Cargo.toml/out.png")];
    assert!(
        failure(example("hello").envs(unwritable))
            .contains("could not be saved to \"Cargo.toml/out.png\"")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn no_display_and_no_adapter_each_name_the_remedy() {
    let no_display = failure(example("hello").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY"));
    assert!(
        no_display.contains("there is no display") && no_display.contains("KOMA_HEADLESS=1"),
        "{no_display}"
    );
    let no_adapter =
        failure(example("hello").env("KOMA_HEADLESS", "1").env("WGPU_BACKEND", "metal"));
    assert!(
        no_adapter.contains("Metal: no adapter") && no_adapter.contains("mesa-vulkan-drivers"),
        "{no_adapter}"
    );
}

#[test]
fn the_saved_mix_is_as_long_as_the_run_and_the_same_each_time() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = ["first.wav", "new folder/second.wav"].map(|name| {
        picture(example("sound").env("KOMA_AUDIO_OUT", folder.path().join(name)), 30);
        let wav = hound::WavReader::open(folder.path().join(name)).unwrap();
        assert_eq!(
            (wav.spec().channels, wav.spec().sample_rate, wav.duration()),
            (2, 48_000, 24_000)
        );
        wav.into_samples::<f32>().map(Result::unwrap).collect::<Vec<_>>()
    });
    assert!(first == second && first.iter().any(|&sample| sample > 0.1));
}

#[test]
fn the_saved_gif_lasts_as_long_as_the_run_and_ends_on_its_last_picture() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.GIF");
    let (last, _) = picture(example("breakout").env("KOMA_GIF", &path), 31);
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let frames = options.read_info(std::fs::File::open(path).unwrap()).unwrap().into_iter();
    let (mut shown, mut delays) = (vec![0; last.rgba().len()], Vec::new());
    for frame in frames.map(Result::unwrap) {
        for (row, y) in
            frame.buffer.chunks(usize::from(frame.width) * 4).zip(usize::from(frame.top)..)
        {
            shown[(y * 800 + usize::from(frame.left)) * 4..][..row.len()].copy_from_slice(row);
        }
        delays.push(frame.delay);
    }
    assert_eq!((delays.len(), delays.iter().sum::<u16>()), (16, 52));
    let error: usize =
        shown.iter().zip(last.rgba()).map(|(a, b)| usize::from(a.abs_diff(*b))).sum();
    assert!(error < 2 * shown.len(), "{error}");
}

#[test]
fn a_program_with_embedded_assets_runs_alone_in_another_folder() {
    let (folder, mut at_home) =
        (tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap(), example("single_file"));
    let shipped = folder.path().join("Mon jeu").with_extension(std::env::consts::EXE_EXTENSION);
    // A copy would be open for writing while other tests start programs, and so could not be run.
    std::fs::hard_link(at_home.get_program(), &shipped).unwrap();
    let mut away = std::process::Command::new(shipped);
    let (image, stderr) =
        picture(away.env_remove("CARGO_MANIFEST_DIR").current_dir(std::env::temp_dir()), 3);
    assert!(image == picture(&mut at_home, 3).0 && !stderr.contains("warning"), "{stderr}");
}
