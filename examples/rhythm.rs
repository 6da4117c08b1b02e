//! A rhythm game: hit D, F, J and K as the notes land. It plays itself until you press one.
//!
//! Notes are drawn and judged by where the song is as heard, and the tune is cued on its beats.

use std::f32::consts::TAU;

use koma::prelude::*;
use koma::sfx::{Delay, Ducking, Reverb, Tempo};

const TEMPO: Tempo = Tempo::new(126.0);
const KEYS: [Key; 4] = [Key::D, Key::F, Key::J, Key::K];
const COLORS: [u32; 4] = [0xff5d8f, 0xffb454, 0x4fe3c1, 0x6fa8ff];
/// A lane, or a rest, for each half beat.
const CHART: &[u8] = b"0.1.2.120.3.2.1.0.12.3.23.2.1.0.";
const JUDGE_Y: f32 = 500.0;
/// A press counts within this many seconds of its note.
const WINDOW: f64 = 0.12;

/// The lane of a note of the endless chart.
fn lane_of(note: usize) -> Option<usize> {
    char::from(CHART[note % CHART.len()]).to_digit(4).map(|lane| lane as usize)
}

fn time_of(note: usize) -> f64 {
    TEMPO.time_of(note as f64 / 2.0)
}

fn synthesise(seconds: f64, wave: impl Fn(f32) -> f32) -> koma::Result<Sound> {
    let frames = 0..(seconds * 48_000.0).round() as u32;
    Ok(Sound::from_samples(48_000, 1, frames.map(|frame| wave(frame as f32 / 48_000.0)))?)
}

/// A kick drum on each beat, and a bass note between them.
fn backing(time: f32) -> f32 {
    let (beat, length) = (TEMPO.beat_at(time.into()) as f32, TEMPO.time_of(1.0) as f32);
    let [on, off] = [beat, beat + 0.5].map(|beat| beat.fract() * length);
    let kick = (TAU * (45.0 * on - 2.5 * (-on * 40.0).exp_m1())).sin() * (-on * 14.0).exp();
    let root = [55.0, 43.65, 65.41, 49.0][(beat / 4.0) as usize % 4];
    let swell = (TAU * off / length).sin().max(0.0);
    0.4 * kick + 0.2 * ((TAU * root * off).sin() * 3.0).tanh() * swell
}

fn main() -> koma::Result<()> {
    let mut k = Koma::new(Config::new("Rhythm").size(800, 600))?;
    let bell = synthesise(0.7, |time| {
        let shimmer = (TAU * 880.0 * time).sin() * (-time * 12.0).exp();
        0.3 * (TAU * 440.0 * time + 0.5 + shimmer).sin() * (-time * 9.0).exp()
    })?;
    let pitch = |lane: usize| ([0.0, 3.0, 7.0, 10.0_f32][lane] / 12.0).exp2();
    let (music, tune) = (k.sfx.music(), k.sfx.bus("tune"));
    tune.add_effect(Delay::new(TEMPO.time_of(0.75) as f32).wet(0.2));
    tune.add_effect(Reverb::new(1.8).size(0.8));
    music.duck_under(&tune, Ducking::to(0.8).threshold(0.15).release(0.1));
    let song = k.sfx.play_music(&synthesise(TEMPO.time_of(16.0), backing)?, 0.0);

    // The first note that has not been cued, and the first that has not been judged in each lane.
    let (mut uncued, mut unjudged) = (4, [4; 4]);
    let (mut is_playing, mut combo, mut hit_at) = (false, 0, [-9.0; 4]);
    while k.start_frame() {
        let now = song.heard_time();
        is_playing |= KEYS.iter().any(|&key| k.input.pressed(key));
        // Cued well ahead, a note is on its sample however the frames fall.
        while time_of(uncued) < now + 0.25 {
            if let Some(lane) = lane_of(uncued).filter(|_| !is_playing) {
                k.sfx.play(&bell).rate(pitch(lane)).bus(&tune).on(&song.moment(time_of(uncued)));
            }
            uncued += 1;
        }
        for (lane, note) in unjudged.iter_mut().enumerate() {
            while lane_of(*note) != Some(lane) {
                *note += 1;
            }
            let (late, is_pressed) = (now - time_of(*note), k.input.pressed(KEYS[lane]));
            if is_pressed {
                k.sfx.play(&bell).rate(pitch(lane)).bus(&tune).max_copies(6);
            }
            if if is_playing { is_pressed && late.abs() < WINDOW } else { late >= 0.0 } {
                (*note, combo, hit_at[lane]) = (*note + 1, combo + 1, now);
            } else if late > WINDOW {
                (*note, combo) = (*note + 1, 0);
            }
        }

        draw_track(&mut k.gfx, now, unjudged, hit_at);
        k.gfx.text(format_args!("{combo}"), (400.0, 60.0)).size(64.0).centered();
        let hint = if is_playing { "in a row" } else { "Press D, F, J or K to take over" };
        k.gfx.text(hint, (400.0, 108.0)).size(18.0).centered().color(Color::hex(0x9a93c9));
        for (x, name, bus) in [(50.0, "music", &music), (750.0, "tune", &tune)] {
            for step in 0..20_u8 {
                let is_lit = 20.0 * bus.peak().log10() > -2.0 * f32::from(20 - step);
                let color = Color::hex(COLORS[2 - usize::from(step / 7)]);
                let bar = Rect::new(x - 14.0, 400.0 - 12.0 * f32::from(step), 28.0, 8.0);
                k.gfx.rect(bar).color(color.with_alpha(if is_lit { 0.9 } else { 0.1 }));
            }
            k.gfx.text(name, (x, 426.0)).size(15.0).centered().color(Color::hex(0x9a93c9));
        }
        k.end_frame()?;
    }
    Ok(())
}

/// Where a point across the lanes is when it is this many seconds from landing, and its scale.
fn project(across: f32, seconds: f64) -> (Vec2, f32) {
    let scale = 1.0 / (1.0 + seconds as f32 * 0.75);
    (Vec2::new(400.0 + (across - 2.0) * 130.0 * scale, JUDGE_Y * scale), scale)
}

fn draw_track(gfx: &mut Gfx, now: f64, unjudged: [usize; 4], hit_at: [f64; 4]) {
    const SEEN: f64 = 3.0;
    let beat = TEMPO.beat_at(now);
    let pulse = (1.0 - beat.fract() as f32).powi(3);
    gfx.clear(Color::hex(0x0e0b22).lerp(Color::hex(0x1d1545), pulse));
    for line in (0..7).map(|ahead| beat.ceil() + f64::from(ahead)) {
        let [(left, scale), (right, _)] = [0.0, 4.0].map(|x| project(x, TEMPO.time_of(line) - now));
        let strength = if line % 4.0 == 0.0 { 0.5 } else { 0.18 };
        gfx.line(left, right)
            .thickness(3.0 * scale)
            .color(Color::WHITE.with_alpha(strength * (scale - 0.3)));
    }
    for (lane, across) in [0.0, 1.0, 2.0, 3.0].into_iter().enumerate() {
        let (color, glow) = (Color::hex(COLORS[lane]), (-(now - hit_at[lane]) * 6.0).exp() as f32);
        let corners = [(0.03, SEEN), (0.97, SEEN), (0.97, -0.25), (0.03, -0.25)];
        gfx.polygon(corners.map(|(x, seconds)| project(across + x, seconds).0))
            .color(color.with_alpha(0.08 + 0.25 * glow));
        let (pad, _) = project(across + 0.5, 0.0);
        gfx.circle(pad, 34.0).color(color.with_alpha(0.15 + 0.85 * glow));
        gfx.circle(pad, 36.0).outline(3.0).color(color);
        gfx.circle(pad, 80.0 - 44.0 * glow).outline(4.0).color(color.with_alpha(glow));
        gfx.text(["D", "F", "J", "K"][lane], pad).size(26.0).centered();
        let coming = (unjudged[lane]..).take_while(|&note| time_of(note) < now + SEEN);
        for note in coming.filter(|&note| lane_of(note) == Some(lane)) {
            let (centre, scale) = project(across + 0.5, time_of(note) - now);
            let alpha = ((scale - 0.3) * 12.0).min(1.0);
            gfx.circle(centre, 42.0 * scale).color(color.with_alpha(0.18 * alpha));
            gfx.circle(centre, 30.0 * scale).color(color.with_alpha(alpha));
            gfx.circle(centre, 13.0 * scale).color(Color::WHITE.with_alpha(0.9 * alpha));
        }
    }
}
