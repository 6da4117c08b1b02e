use std::path::Path;

use koma::WindowEvent;
use koma::input::{Event, PadAxis};
use koma::prelude::*;

use crate::{config, step};

const FIXTURE: &str = "tests/fixtures/recording-v1.recording";

/// All that the game can see in a frame.
fn view(k: &mut Koma) -> String {
    let ticks = std::iter::from_fn(|| k.tick().then_some(())).count();
    let seen = (
        k.time.delta(),
        k.window.size(),
        k.window.is_focused(),
        k.random.range(0..u32::MAX),
        k.saves.get::<u32>("runs").unwrap(),
    );
    format!("{seen:?} {ticks} {:?}", k.input)
}

fn replayed(path: &Path) -> koma::Result<Vec<String>> {
    let (mut k, mut views) = (Koma::new(config().size(9, 9).replay(path))?, Vec::new());
    while k.start_frame() {
        views.push(view(&mut k));
        k.input.tap(Key::X);
        k.end_frame()?;
    }
    Ok(views)
}

fn record(folder: &Path) -> Vec<String> {
    koma::Saves::in_folder(folder).set("runs", &7).unwrap();
    let mut k =
        Koma::new(config().seed(99).save_folder(folder).record(folder.join("new/run"))).unwrap();
    k.time.set_step(None);
    let frame = |index: u32| {
        k.input.set_down(Key::Left, index % 3 == 1);
        k.input.move_mouse((index as f32 / 3.0, f32::NAN));
        k.input.type_text("日\n\")");
        k.input.send(Event::GamepadMoved(1, PadAxis::LeftX, (index as f32).sin()));
        k.window.send(WindowEvent::Resized((32 + index, 40).into()));
        k.window.send(WindowEvent::Focused(index != 4));
        assert!(k.start_frame());
        view(&mut k)
    };
    (0..8).map(frame).collect()
}

#[test]
fn a_replay_sees_what_the_recording_saw_and_leaves_the_saves_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (seen, path) = (record(folder.path()), folder.path().join("new/run"));
    assert_eq!(replayed(&path).unwrap(), seen);
    let k = Koma::new(config().save_folder(folder.path()).replay(&path)).unwrap();
    k.saves.set("runs", &8).unwrap();
    assert_eq!(koma::Saves::in_folder(folder.path()).get("runs").unwrap(), Some(7));

    let text = format!("\u{feff}{}", std::fs::read_to_string(&path).unwrap().replace('\n', "\r\n"));
    std::fs::write(&path, text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
        .unwrap();
    assert_eq!(replayed(&path).unwrap(), seen);
}

#[test]
fn a_recording_cut_short_replays_as_far_as_it_got() {
    let folder = tempfile::tempdir().unwrap();
    let (seen, path) = (record(folder.path()), folder.path().join("new/run"));
    let bytes = std::fs::read(&path).unwrap();
    let within_a_character = bytes.iter().rposition(|byte| !byte.is_ascii()).unwrap();
    for (length, frames) in [(bytes.len() - 1, 8), (bytes.len() - 2, 7), (within_a_character, 7)] {
        std::fs::write(&path, &bytes[..length]).unwrap();
        assert_eq!(replayed(&path).unwrap(), seen[..frames]);
    }
}

#[test]
fn a_faulty_recording_is_refused_with_its_cause() {
    let (folder, good) = (tempfile::tempdir().unwrap(), std::fs::read_to_string(FIXTURE).unwrap());
    let path = folder.path().join("run");
    let cases = [
        ("recording 1", "recording 3", "version 3"),
        ("koma-", "", "does not start"),
        ("Wheel", "Wheal", "line 4"),
        ("0.0625", "NaN", "line 4"),
        ("a29t", "*", "a save in it"),
    ];
    for (old, new, cause) in cases {
        std::fs::write(&path, good.replace(old, new)).unwrap();
        let error = replayed(&path).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("run"), "{error}");
    }
}

#[test]
fn version_one_opens_whole() {
    let (mut k, mut actions) =
        (Koma::new(config().replay(FIXTURE)).unwrap(), Actions::new().with(1, Key::A));
    k.window.set_confirm_close(true);
    assert!(
        k.saves.load_bindings("one", &mut actions).unwrap()
            && actions == Actions::new().with(1, Key::Enter)
    );
    assert_eq!(
        (k.random.range(0..u32::MAX), k.window.size()),
        (Random::new(42).range(0..u32::MAX), vec2(40.0, 30.0))
    );
    step(&mut k);
    assert_eq!((k.input.gamepads()[0].name(), k.input.mouse_position()), ("Pad é", vec2(3.0, 4.0)));
    step(&mut k);
    assert_eq!(
        (
            k.window.pixel_size().x,
            k.window.scale_factor(),
            k.input.wheel().y,
            k.input.mouse_motion().x
        ),
        (120, 3.0, 0.5, 7.0)
    );
    assert_eq!(
        (k.input.down(Key::W), k.input.character(Key::W), k.input.text()),
        (true, Some('z'), "zé\"")
    );
    step(&mut k);
    assert!(k.window.is_hidden() && !k.window.is_focused() && k.input.released(Key::W));
    assert_eq!(
        (k.input.axis(Pad::LeftTrigger), k.input.composing(), k.input.touches().count()),
        (0.75, Some(("に", Some(3))), 1)
    );
    assert_eq!(k.input.dropped_files(), [Path::new("a b.png")]);
    step(&mut k);
    assert!(
        k.window.close_requested()
            && !k.input.any_down()
            && k.input.gamepads().is_empty()
            && !k.input.is_mouse_inside()
    );
    assert!(k.time.elapsed() == 0.109375 && !k.start_frame());
}

#[test]
fn version_two_opens_whole() {
    let mut k = Koma::new(config().replay("tests/fixtures/recording-v2.recording")).unwrap();
    assert_eq!(k.recorded(String::new), "before");
    #[cfg(feature = "audio")]
    let voice = k.sfx.play(&Sound::from_samples(8000, 1, [0.0; 80_000]).unwrap()).voice();
    step(&mut k);
    assert!(k.window.is_fullscreen() && k.input.character(Key::Enter) == Some('\r'));
    assert_eq!(k.recorded(|| (0, None::<u8>)), (-7, Some(1)));
    step(&mut k);
    assert!(!k.window.is_fullscreen() && k.time.work_time() == 0.25);
    #[cfg(feature = "audio")]
    assert!(!voice.is_playing() && voice.time() == 2.5);
}

#[test]
fn a_char_that_ends_a_line_is_replayed_from_either_version() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run");
    for letter in ['\r', '\n'] {
        let mut k = Koma::new(config().record(&path)).unwrap();
        k.input.send(Event::KeyCharacter(Key::W.into(), letter));
        k.run_frames(2, |_| Ok(())).unwrap();
        let old = std::fs::read_to_string(FIXTURE).unwrap().replace("'z'", &format!("'{letter}'"));
        for text in [std::fs::read_to_string(&path).unwrap(), old] {
            std::fs::write(&path, text).unwrap();
            let mut k = Koma::new(config().replay(&path)).unwrap();
            k.run_frames(2, |_| Ok(())).unwrap();
            assert_eq!(k.input.character(Key::W), Some(letter));
        }
    }
}
