use koma_sfx::{Music, VoiceState};

use crate::*;

/// Each format that can be made here. Its pitch rises, so no two moments are alike.
fn encodings() -> Vec<(&'static str, Vec<u8>)> {
    let chirp = (0..3 * 44_100).map(|frame| f64::from(frame) / 44_100.0).flat_map(|time| {
        [200.0, 310.0].map(|hertz| (0.4 * (TAU * hertz * time * (1.0 + time)).sin()) as f32)
    });
    let original = wav(44_100, 2, chirp);
    #[cfg(target_os = "linux")]
    let others = ["-t vorbis", "-b 16 -t flac", "-t mp3", "-e ms-adpcm -t wav"]
        .map(|options| (options, convert(&original, options)));
    #[cfg(not(target_os = "linux"))]
    let others = [];
    others.into_iter().chain([("wav", original)]).collect()
}

fn both(file: Vec<u8>) -> (Sound, Music) {
    (load::<Sound>(file.clone()).wait().unwrap(), load::<Music>(file).wait().unwrap())
}

#[test]
fn a_streamed_loop_is_sample_for_sample_a_decoded_one_in_every_format() {
    for (name, file) in encodings() {
        let (sound, music) = both(file);
        for region in [0.0..f64::INFINITY, 1.234_567..2.345_678] {
            let (mut decoded, mut streamed) = (sfx(), sfx());
            decoded.play(&sound).loop_between(region.clone()).rate(1.5);
            let voice = streamed.play(&music).loop_between(region).rate(1.5).voice();
            assert!(
                render(&mut decoded, 5.0) == render(&mut streamed, 5.0) && voice.is_playing(),
                "{name}"
            );
        }
    }
}

#[test]
fn music_seeks_pauses_and_finishes_in_every_format() {
    for (name, file) in encodings() {
        let (sound, music) = both(file);
        assert_near(music.duration(), sound.duration().into(), 0.06);
        let (mut sfx, all) = (Sfx::offline(44_100), sound.samples());
        let voice = sfx.play(&music).voice();
        for seconds in [2.0, 0.5, 1.777] {
            voice.pause();
            render(&mut sfx, 0.05);
            voice.seek(seconds);
            voice.play();
            let heard = left(&mut sfx, 0.1);
            let start = (seconds * 44_100.0).round() as usize;
            let matches_at = |start: usize| {
                (1000..4000).all(|frame| (heard[frame] - all[(start + frame) * 2]).abs() < 1e-3)
            };
            assert!((start - 1..=start + 1).any(matches_at), "{name} at {seconds}");
            assert_near(voice.time(), f64::from(seconds) + 0.1, 0.001);
        }
        render(&mut sfx, 1.5);
        assert_eq!(voice.state(), VoiceState::Finished, "{name}");
        voice.play();
        voice.seek(99.0);
        assert_eq!(
            (after(&mut sfx, 0.1), voice.state(), sfx.warnings().len()),
            ([0.0; 2], VoiceState::Finished, 0)
        );
    }
}

/// Whether music that starts at each of these frames gives the samples that decoding it all does.
pub(crate) fn seeks_exactly(
    sound: &Sound,
    music: &Music,
    frames: impl IntoIterator<Item = usize>,
) -> Result<(), usize> {
    let rate = sound.sample_rate().clamp(8000, 192_000);
    let (mut decoded, mut streamed) = (Sfx::offline(rate), Sfx::offline(rate));
    let voices = [decoded.play(sound).paused(), streamed.play(music).paused()];
    frames.into_iter().try_for_each(|frame| {
        for voice in &voices {
            voice.seek(frame as f32 / sound.sample_rate() as f32);
            voice.play();
        }
        (render(&mut decoded, 0.1) == render(&mut streamed, 0.1)).then_some(()).ok_or(frame)
    })
}

#[test]
fn a_seek_anywhere_is_exact_and_the_length_is_true() {
    let mut random = koma_math::Random::new(7);
    let noise: Vec<f32> = (0..12 * 44_100_u32)
        .map(|frame| random.range(-0.4..0.4) * (frame / 3000 % 3) as f32)
        .collect();
    let noise = wav(44_100, 1, noise);
    #[cfg(target_os = "linux")]
    let more = ["-C 0 -t vorbis", "-r 22050 -C 8 -t mp3", "-C -4.2 -t mp3", "-e ima-adpcm -t wav"]
        .map(|options| (options, convert(&noise, options)));
    #[cfg(not(target_os = "linux"))]
    let more = [];
    for (name, file) in encodings().into_iter().chain(more).chain([("noise", noise)]) {
        let (sound, music) = both(file);
        let length = sound.samples().len() / sound.channels();
        assert_eq!(music.duration(), sound.duration(), "{name}");
        let frames = (0..25).map(|_| random.range(0..length)).chain([length - 2000, length - 300]);
        assert_eq!(seeks_exactly(&sound, &music, frames), Ok(()), "{name}");
    }
}

#[test]
fn music_survives_being_exported_over() {
    for hot_reload in [false, true] {
        let folder = tempfile::tempdir().unwrap();
        let (path, mut assets) =
            (folder.path().join("a.wav"), Assets::new(Source::folder(folder.path())));
        std::fs::write(&path, wav(RATE, 1, clock(5))).unwrap();
        assets.set_hot_reload(hot_reload);
        let (mut sfx, music) = (sfx(), assets.load::<Music>("a.wav").wait().unwrap());
        let voice = sfx.play(&music).voice();
        let (mut heard, new) = (left(&mut sfx, 0.5), wav(RATE, 1, clock(6).map(|sample| -sample)));
        // A slow export: first nothing, then a part at a time.
        for part in 0..=30 {
            std::fs::write(&path, &new[..new.len() * part / 30]).unwrap();
            heard.extend(left(&mut sfx, 0.1));
        }
        heard.extend(left(&mut sfx, 1.0));
        assert!(voice.is_playing() && sfx.warnings().is_empty());
        assert_eq!(
            heard[heard.len() - 1] > 0.0,
            hot_reload,
            "a copy plays on, or else the new file"
        );
        assert_eq!(heard[1..].contains(&0.0), !hot_reload);
        heard.retain(|&sample| sample != 0.0);
        assert!(heard.iter().zip(clock(6).skip(1)).all(|(heard, time)| heard.abs() == time));
    }
}

#[test]
fn a_long_file_streams_from_disk_in_bounded_memory_on_the_music_bus() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("long.wav"),
        wav(RATE, 1, std::iter::repeat_n(0.5, 120 * RATE as usize)),
    )
    .unwrap();
    let mut assets = Assets::new(Source::folder(folder.path()));
    assets.set_size_limit(1 << 20);
    let (mut sfx, music) = (sfx(), assets.load::<Music>("long.wav").wait().unwrap());
    sfx.music().set_volume(0.5);
    sfx.set_max_voices(0);
    let memory = allocation_counter::measure(|| {
        sfx.play(&music).looping(true);
        (0..130 * 60).for_each(|_| sfx.update(1.0 / 60.0));
    });
    assert!(memory.bytes_max < 1 << 20 && sfx.samples()[0] == [0.25; 2], "{memory:?}");
}

#[test]
fn music_whose_file_stays_ruined_ends_with_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.wav"), wav(RATE, 1, sine(440.0, RATE, 5.0))).unwrap();
    let (mut sfx, music) =
        (sfx(), Assets::new(Source::folder(folder.path())).load::<Music>("a.wav").wait().unwrap());
    let voice = sfx.play(&music).looping(true).voice();
    render(&mut sfx, 0.1);
    std::fs::write(folder.path().join("a.wav"), "").unwrap();
    render(&mut sfx, 3.0);
    assert!(
        voice.state() == VoiceState::Finished && sfx.warnings()[0].starts_with("music stopped")
    );
}
