use koma_math::Random;
use koma_sfx::{Music, Tempo, Voice, VoiceState, raw};

use crate::*;

fn click() -> Sound {
    Sound::from_samples(RATE, 1, [0.5]).unwrap()
}

fn frames(count: usize) -> f64 {
    count as f64 / f64::from(RATE)
}

fn music(rate: u32, samples: impl IntoIterator<Item = f32>) -> Music {
    load::<Music>(wav(rate, 1, samples)).wait().unwrap()
}

fn silence(rate: u32, seconds: f64) -> Music {
    music(rate, vec![0.0; (seconds * f64::from(rate)).round() as usize])
}

fn sounding(samples: &[f32]) -> Vec<usize> {
    (0..samples.len()).filter(|&index| samples[index] != 0.0).collect()
}

#[test]
fn sounds_start_on_their_very_samples_however_the_frames_fall() {
    let mut random = Random::new(1);
    for _ in 0..20 {
        let mut sfx = sfx();
        render(&mut sfx, random.range(0.0..0.1_f32).into());
        let mut expected: Vec<usize> = (0..30).map(|_| random.range(0..6000)).collect();
        expected.sort_unstable();
        expected.dedup();
        let now = sfx.now();
        expected.iter().for_each(|&frame| drop(sfx.play(&click()).on(&now.later(frames(frame)))));
        let mut samples = Vec::new();
        while samples.len() < 6500 {
            samples.extend(left(&mut sfx, random.range(0.0..0.02_f32).into()));
        }
        assert_eq!((sounding(&samples), sfx.playing_count()), (expected, 0));
    }
}

#[test]
fn fades_start_on_their_samples_and_a_stop_is_silent_from_its_own() {
    let (mut sfx, mut random) = (sfx(), Random::new(2));
    for _ in 0..20 {
        let [start, down, up, end] =
            [0, 2000, 6000, 10_000].map(|base| base + random.range(0..1000));
        let at = [start, down, up, end].map(|frame| sfx.now().later(frames(frame)));
        let voice = sfx.play(&steady(0.8)).on(&at[0]).voice();
        voice.on(&at[3]).stop();
        voice.on(&at[2]).over(0.02).set_volume(1.0);
        voice.on(&at[1]).over(0.04).set_volume(0.5);
        assert!(voice.is_playing());
        let samples = left(&mut sfx, 0.25);
        assert_eq!(sounding(&samples), (start..end).collect::<Vec<_>>());
        assert!(samples[down] == 0.8 && samples[down + 1] < 0.8);
        assert!(samples[up] == 0.4 && samples[up + 1] > 0.4);
        assert_near(samples[down + 960], 0.6, 1e-4);
        assert!(largest_step(&samples[start..]) < 0.8 / 235.0);
        assert_eq!(voice.state(), VoiceState::Finished);
    }
}

#[test]
fn a_change_made_at_once_calls_off_those_that_wait() {
    let mut sfx = sfx();
    let (soon, sound) = (sfx.now().later(0.1), steady(0.8));
    let voice = sfx.play(&sound).voice();
    voice.on(&soon).set_volume(0.0);
    voice.set_volume(0.5);
    sfx.play(&sound).on(&soon).voice().stop();
    assert_eq!(after(&mut sfx, 0.2), [0.4; 2]);
    sfx.play(&sound).on(&soon.later(0.2));
    sfx.stop_all();
    assert_eq!(after(&mut sfx, 0.2), [0.0; 2]);
}

#[test]
fn beats_and_bars_follow_the_music_through_rates_loops_and_pauses() {
    let mut random = Random::new(3);
    for _ in 0..25 {
        let (per_minute, first) =
            (f64::from(random.range(200.0..600.0_f32)), f64::from(random.range(0.0..0.1_f32)));
        let tempo = Tempo::new(per_minute).beats_per_bar(3).first_beat(first);
        let (mut sfx, speed) = (sfx(), *random.pick(&[1.0, 0.75, 1.5]).unwrap());
        // The loop is no whole number of beats.
        let song = sfx.play(&silence(44_100, 1.0)).looping(true).rate(speed).voice();
        let elapsed = left(&mut sfx, random.range(0.0..2.0_f32).into()).len();
        sfx.play(&click()).on(&song.next_beat(tempo)).pan(-1.0);
        sfx.play(&click()).on(&song.next_bar(tempo)).pan(1.0);
        let heard = render(&mut sfx, 1.5);
        for (side, beats) in [1.0, 3.0].into_iter().enumerate() {
            let lap = (0..)
                .map(|line| first + f64::from(line) * beats * 60.0 / per_minute)
                .take_while(|time| *time < 1.0);
            let times = (0..9).flat_map(|laps| lap.clone().map(move |time| f64::from(laps) + time));
            let due = times
                .map(|time| time / f64::from(speed) * 48_000.0 - elapsed as f64)
                .find(|frame| *frame > -0.5);
            assert_near(
                heard.iter().position(|frame| frame[side] > 0.0).unwrap() as f64,
                due.unwrap(),
                0.51,
            );
        }
    }
    let mut sfx = sfx();
    let song = sfx.play(&music(RATE, clock(2))).pan(-1.0).paused();
    [0.0, 1.0]
        .iter()
        .for_each(|&seconds| drop(sfx.play(&click()).on(&song.moment(seconds)).pan(1.0)));
    let mut heard = Vec::new();
    for change in [Voice::pause, Voice::play, Voice::pause, Voice::play] {
        change(&song);
        heard.extend(render(&mut sfx, 0.7));
    }
    let at_clicks: Vec<_> =
        heard.iter().filter(|frame| frame[1] > 0.0).map(|frame| frame[0]).collect();
    assert_eq!(at_clicks, [0.0, 0.1]);
}

#[test]
fn the_mixer_has_beats_of_its_own() {
    let mut sfx = sfx();
    render(&mut sfx, 0.6);
    let beat = sfx.next_beat(Tempo::new(120.0));
    sfx.play(&click()).on(&beat);
    assert_eq!(sounding(&left(&mut sfx, 0.5)), [19_200]);
}

#[test]
fn one_piece_gives_way_to_another_on_a_bar_and_its_beats_go_on() {
    let (mut sfx, tempo) = (sfx(), Tempo::new(480.0));
    let old = sfx.play(&steady(0.5)).pan(-1.0).voice();
    render(&mut sfx, 0.1);
    let (beat, bar) = (old.next_beat(tempo), old.next_bar(tempo));
    old.on(&beat).stop();
    sfx.play(&music(RATE, [0.25; 9000])).on(&bar).pan(1.0);
    let heard = render(&mut sfx, 0.5);
    assert_eq!(heard.iter().position(|frame| frame[0] == 0.0), Some(1200));
    assert_eq!((heard[19_199], heard[19_200]), ([0.0; 2], [0.0, 0.25]));
}

#[test]
fn a_jump_on_a_moment_lands_on_it() {
    let mut sfx = sfx();
    let song = sfx.play(&music(RATE, clock(4))).voice();
    song.on(&song.moment(0.31)).seek(3.0);
    let samples = left(&mut sfx, 0.5);
    assert!(samples[14_880 + 400..].iter().copied().eq(clock(4).skip(144_400).take(8720)));
    song.stop();
    song.on(&sfx.now().later(0.1)).play();
    assert!(left(&mut sfx, 0.2)[4800..].iter().copied().eq(clock(4).take(4800)));
}

#[test]
fn what_waits_on_a_stopped_voice_does_not_wait_for_ever() {
    let mut sfx = sfx();
    let (song, other) = (sfx.play(&silence(RATE, 2.0)).voice(), sfx.play(&steady(0.1)).voice());
    let note = sfx.play(&click()).on(&song.moment(1.0)).voice();
    other.on(&song.moment(1.0)).stop();
    sfx.play(&steady(0.2)).on(&song.ending());
    let broken = sfx.play(&load::<Music>(vec![])).voice();
    sfx.play(&steady(0.05)).on(&broken.ending());
    while broken.is_playing() {
        sfx.update(0.0);
    }
    render(&mut sfx, 0.1);
    song.stop();
    let samples = left(&mut sfx, 1.5);
    assert_eq!((note.state(), other.state()), (VoiceState::Finished, VoiceState::Finished));
    assert!(samples[1000..].iter().all(|&sample| sample == 0.25));
}

#[test]
fn pieces_that_follow_each_other_are_the_whole_that_they_were_cut_from() {
    let mut random = Random::new(4);
    for (rate, speed) in [(RATE, 1.0), (44_100, 1.0), (22_050, 1.0), (44_100, 1.7), (96_000, 0.6)] {
        let whole: Vec<_> = sine(777.0, rate, 0.5).collect();
        let (mut joined, mut cut) = (sfx(), sfx());
        joined.play(&music(rate, whole.clone())).rate(speed);
        let [first, second] = [random.range(1000..4000), random.range(5000..9000)];
        let a = cut.play(&music(rate, whole[..first].to_vec())).rate(speed).voice().ending();
        let b = Sound::from_samples(rate, 1, whole[first..second].to_vec()).unwrap();
        let b = cut.play(&b).rate(speed).on(&a).voice().ending();
        cut.play(&music(rate, whole[second..].to_vec())).rate(speed).on(&b);
        for (index, (joined, cut)) in
            left(&mut joined, 1.0).into_iter().zip(left(&mut cut, 1.0)).enumerate()
        {
            assert!((joined - cut).abs() < 1e-4, "frame {index} at {rate}: {joined}, {cut}");
        }
    }
}

#[test]
fn music_that_is_late_for_its_moment_joins_in_step() {
    for (rate, wait) in [(RATE, 0.01), (44_100, 0.1234), (44_100, 2.345)] {
        let (mut sfx, stem) = (sfx(), music(rate, sine(440.0, rate, 1.5)));
        let lead = sfx.play(&stem).looping(true).pan(-1.0).voice();
        render(&mut sfx, wait);
        sfx.play(&stem).looping(true).pan(1.0).on(&lead.moment(0.0));
        let heard = render(&mut sfx, 0.5);
        assert!(
            heard[1000..].iter().all(|[lead, late]| (lead - late).abs() < 1e-4),
            "after {wait}"
        );
    }
}

#[test]
fn heard_time_is_exact_offline_and_counts_through_loops() {
    let mut sfx = sfx();
    let song = sfx.play(&silence(44_100, 1.0)).looping(true).start_at(0.25).rate(2.0).voice();
    assert_eq!(song.heard_time(), 0.25);
    for frame in 1..=100 {
        sfx.update(1.0 / 60.0);
        assert_near(song.heard_time(), 0.25 + f64::from(frame) / 30.0, 1e-6);
    }
    song.set_looping(false);
    render(&mut sfx, 2.0);
    assert_near(song.heard_time(), 4.0, 1e-6);
    song.seek(0.5);
    assert_eq!((song.heard_time(), after(&mut sfx, 0.1), song.heard_time()), (0.5, [0.0; 2], 0.5));
}

#[test]
fn a_recording_holds_the_heard_time() {
    let run = |frame_seconds: f64, recorded: Option<&[Vec<_>]>| {
        let mut sfx = sfx();
        sfx.set_latched(true);
        let song = sfx.play(&steady(0.1)).voice();
        let frames = (0..20).map(|frame| {
            sfx.update(frame_seconds);
            recorded.inspect(|recorded| sfx.replay_changes(&recorded[frame]));
            (if recorded.is_none() { sfx.record_changes() } else { Vec::new() }, song.heard_time())
        });
        frames.unzip::<_, _, Vec<_>, Vec<_>>()
    };
    let (recorded, times) = run(0.11, None);
    assert_near(times[19], 2.2, 1e-6);
    assert_eq!(run(0.05, Some(&recorded)).1, times);
}

/// This thread is the device as well, and asks for sound between the game's calls.
#[test]
fn what_music_is_told_in_one_frame_happens_on_one_sample() {
    let mut sfx = sfx();
    let mut device = raw::source(&mut sfx).unwrap();
    let mut pull = |blocks: usize| {
        let samples: Vec<f32> = device.by_ref().take(256 * blocks).collect();
        assert!(samples.chunks(2).all(|frame| frame[0] == frame[1]), "the stems are apart");
        samples[samples.len() - 1]
    };
    let file = wav(RATE, 1, clock(4));
    let stems = [-1.0, 1.0].map(|pan| {
        // The second may still be loading.
        let stem = load::<Music>(file.clone());
        let voice = sfx.play(&if pan < 0.0 { stem.wait().unwrap() } else { stem }).pan(pan).voice();
        pull(3);
        voice
    });
    let changes: [fn(&Voice); 4] = [|_| (), Voice::pause, Voice::play, |stem| stem.seek(2.0)];
    for (index, change) in changes.into_iter().enumerate() {
        for stem in &stems {
            change(stem);
            pull(2);
        }
        sfx.update(0.0);
        while (pull(3) > if index == 3 { 0.2 } else { 0.0 }) == (index == 1) {
            sfx.update(0.0);
            std::thread::yield_now();
        }
        // Time to decode ahead, since this device does not wait.
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
}
