//! Playing through a real PulseAudio server, into a sink that can be recorded.

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use koma_sfx::{Output, VoiceState};

use crate::pulse::{self, start_server};
use crate::*;

const FOLDER: &str = "TEST_PULSE_FOLDER";

/// The limit only keeps a failure from hanging.
#[track_caller]
fn until(sfx: &mut Sfx, mut done: impl FnMut(&Sfx) -> bool) {
    let limit = Instant::now() + Duration::from_secs(40);
    while !done(sfx) {
        assert!(Instant::now() < limit, "gave up waiting; the output is {:?}", sfx.output());
        std::thread::sleep(Duration::from_millis(10));
        sfx.update(0.0);
    }
}

/// Whether the sink plays the tone, at this level.
fn hears_tone(folder: &Path, level: f64) -> bool {
    let samples = pulse::listen(folder);
    (rms(&samples) / (0.3536 * level) - 1.0).abs() < 0.05 && (pitch(&samples) - 880.0).abs() < 5.0
}

/// ALSA reads its settings from the environment, so the calling test runs again in a process of its
/// own, with this default device. Only that copy gets the folder.
fn own_process(device: &str) -> Option<std::ffi::OsString> {
    if let Some(folder) = std::env::var_os(FOLDER) {
        return Some(folder);
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(".asoundrc"), format!("pcm.!default {{ {device} }}\n"))
        .unwrap();
    let mut copy = Command::new(std::env::current_exe().unwrap());
    copy.args(["--exact", std::thread::current().name().unwrap()]);
    copy.envs(
        [FOLDER, "HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME"].map(|name| (name, folder.path())),
    );
    let output = copy.env("PULSE_SERVER", pulse::address(folder.path())).output().unwrap();
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(stdout.contains(" 1 passed") && !stderr.contains("ALSA"), "{stdout}{stderr}");
    None
}

#[test]
fn a_buffer_too_short_for_the_device_keeps_its_rate() {
    // The server's shortest period is 128 bytes, which here last 32 ms.
    let slow = "type plug slave { pcm { type pulse } channels 1 rate 4000 format U8 }";
    let Some(folder) = own_process(slow) else { return };
    let _server = start_server(folder.as_ref(), 48_000);
    let mut sfx = Sfx::with_buffer(0.01);
    until(&mut sfx, |sfx| matches!(sfx.output(), Output::Device(_)));
    let blip = sfx.play(&tone(100.0, RATE, 0.1)).voice();
    until(&mut sfx, |_| blip.state() == VoiceState::Finished);
    assert_eq!(sfx.sample_rate(), 48_000);
}

#[test]
fn heard_time_is_behind_the_mixer_and_moves_between_buffers() {
    let Some(folder) = own_process("type pulse") else { return };
    let _server = start_server(folder.as_ref(), 48_000);
    let mut sfx = Sfx::with_buffer(0.1);
    until(&mut sfx, |sfx| matches!(sfx.output(), Output::Device(_)));
    let song = sfx.play(&tone(100.0, RATE, 60.0)).voice();
    until(&mut sfx, |_| song.heard_time() > 1.0);
    // Several readings in a row, during which nothing was mixed.
    let mut readings = Vec::new();
    until(&mut sfx, |_| {
        readings.push((song.heard_time(), f64::from(song.time())));
        let steps = readings.windows(2).rev().take_while(|pair| {
            pair[0].1 == pair[1].1 && pair[0].0 < pair[1].0 && pair[1].0 < pair[1].1 - 0.03
        });
        steps.count() == 3
    });
}

#[test]
fn a_tone_is_heard_survives_the_server_restarting_and_advances_in_between() {
    let Some(folder) = own_process("type pulse") else { return };
    let mut sfx = Sfx::new();
    let hum = sfx.play(&tone(880.0, 44_100, 0.1)).looping(true).volume(0.5).voice();
    for rate in [48_000, 44_100] {
        until(&mut sfx, |sfx| matches!(sfx.output(), Output::Silent(_)));
        let blip = sfx.play(&tone(100.0, RATE, 0.2)).voice();
        until(&mut sfx, |_| blip.state() == VoiceState::Finished);
        assert!(sfx.warnings()[0].starts_with("sound is silent"));

        let _server = start_server(folder.as_ref(), rate);
        until(&mut sfx, |sfx| matches!(sfx.output(), Output::Device(_)));
        until(&mut sfx, |_| hears_tone(folder.as_ref(), hum.volume().into()));
        hum.set_volume(hum.volume() * 0.5);
        until(&mut sfx, |_| hears_tone(folder.as_ref(), hum.volume().into()));
    }
}
