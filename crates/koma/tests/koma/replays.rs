//! Random games, replayed while their threads keep other time.

use std::fmt::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use koma::assets::{AssetFile, Decode, DecodeError, Source};
use koma::prelude::*;

/// Differently on every run.
fn dawdle() {
    std::thread::sleep(Duration::from_micros(Random::fresh_seed() % 1500));
}

/// Each line names another to load.
struct Chain(Vec<Handle<Chain>>);

impl Decode for Chain {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        dawdle();
        Ok(Self(file.text()?.lines().map(|path| file.load(path)).collect()))
    }
}

fn source() -> Source {
    let chains = (0..12)
        .map(|index| (format!("{index}"), format!("{}\n{}", index + 3, index + 5).into_bytes()));
    let wav = |index: u32| {
        let (size, head) = (
            index * 300 + 200,
            b"WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data",
        );
        let parts: [&[u8]; 5] = [
            b"RIFF",
            &(size + 36).to_le_bytes(),
            head,
            &size.to_le_bytes(),
            &vec![150; size as usize],
        ];
        (format!("{index}.wav"), parts.concat())
    };
    Source::embedded(chains.chain((0..4).map(wav)))
}

/// Plays at random, going by all that it can see, and returns what that was in each frame.
fn play(config: Config, has_device: bool) -> Vec<String> {
    let mut k = Koma::new(config.assets(source()).quiet(true)).unwrap();
    let device = has_device.then(|| koma::sfx::raw::source(&mut k.sfx).unwrap());
    let (is_over, mut seen) = (AtomicBool::new(false), Vec::new());
    let (mut chains, mut voices) = (Vec::<Handle<Chain>>::new(), Vec::<Voice>::new());
    let frame = |k: &mut Koma| {
        let mut view = String::new();
        for _ in 0..3 {
            let voice = k.random.pick(&voices).cloned();
            match k.random.range(0..12) {
                0 | 1 => chains.push(k.assets.load(k.random.range(0..14).to_string())),
                2 => chains.clear(),
                3 => k.random.pick(&chains).into_iter().for_each(|chain| _ = chain.wait()),
                4 | 5 => voices.push(
                    k.sfx
                        .play(&k.assets.load::<Sound>(format!("{}.wav", k.random.range(0..5))))
                        .voice(),
                ),
                6 => _ = k.sfx.play(&k.assets.load::<Sound>("0.wav")),
                7 => voice.iter().for_each(Voice::play),
                8 => voice.iter().for_each(|voice| voice.seek(0.02)),
                9 => voices.retain(Voice::is_playing),
                10 => _ = write!(view, "{}", k.recorded(Random::fresh_seed)),
                _ => voice.iter().for_each(Voice::pause),
            }
            dawdle();
            let loads: Vec<_> =
                chains.iter().map(|chain| chain.get().map(|chain| chain.0.len())).collect();
            let arrived: Vec<_> = k
                .assets
                .just_loaded::<Handle<Chain>>()
                .map(|chain| chain.path().map(str::to_owned))
                .collect();
            let sounds: Vec<_> = voices
                .iter()
                .map(|voice| (voice.state(), voice.time(), voice.duration()))
                .collect();
            let counts = (
                k.assets.progress(),
                k.assets.pending(),
                k.sfx.playing_count(),
                k.time.work_time(),
            );
            writeln!(view, "{loads:?} {arrived:?} {sounds:?} {counts:?}").unwrap();
        }
        seen.push(view);
        Ok(())
    };
    std::thread::scope(|scope| {
        if let Some(mut device) = device {
            let is_over = &is_over;
            scope.spawn(move || {
                while !is_over.load(Ordering::Relaxed) {
                    device.nth(511);
                    dawdle();
                }
            });
        }
        let ended = k.run_frames(70, frame);
        is_over.store(true, Ordering::Relaxed);
        ended.unwrap();
    });
    seen
}

#[test]
fn a_replay_sees_all_that_the_recording_saw_whatever_the_threads_do() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run");
    for seed in 0..8 {
        let recorded = play(crate::config().seed(seed).record(&path), seed % 2 == 0);
        assert!(
            ["Finished", "None", "Some(2)"].iter().all(|sight| recorded.concat().contains(sight))
        );
        let replayed = play(crate::config().replay(&path), seed % 4 < 2);
        assert_eq!(replayed.len(), recorded.len());
        replayed
            .iter()
            .zip(&recorded)
            .for_each(|(replayed, recorded)| assert_eq!(replayed, recorded, "seed {seed}"));
    }
}

#[test]
fn a_replay_mixes_the_same_samples_from_the_first_frame() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run");
    let [recorded, replayed] =
        [crate::config().record(&path), crate::config().replay(&path)].map(|config| {
            let mut k = Koma::new(config).unwrap();
            k.sfx.play(
                &Sound::from_samples(48_000, 1, (0..2000).map(|index| index as f32 / 4000.0))
                    .unwrap(),
            );
            [(); 4].map(|()| {
                crate::step(&mut k);
                k.sfx.samples().to_vec()
            })
        });
    assert!(recorded == replayed && recorded[0].len() == 800);
}

#[test]
fn headless_a_load_ends_at_the_next_frame_unless_the_game_insists() {
    let mut k = Koma::new(crate::config().assets(source()).quiet(true)).unwrap();
    let [patient, spun, called, awaited] =
        ["8", "9", "10", "11"].map(|path| k.assets.load::<Handle<Chain>>(path));
    let looks = std::iter::repeat_with(|| spun.state().is_ready()).position(|is_ready| is_ready);
    let (sender, receiver) = std::sync::mpsc::channel();
    called.on_loaded(move |outcome| sender.send(outcome.is_ok()).unwrap());
    assert_eq!((looks, receiver.try_recv()), (Some(255), Ok(true)));
    assert!(pollster::block_on(awaited.into_future()).is_ok());
    std::thread::sleep(Duration::from_millis(50));
    assert!(patient.get().is_none() && k.start_frame() && patient.get().is_some());
}
