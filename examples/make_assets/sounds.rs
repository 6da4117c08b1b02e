//! Synthesised effects and three loops of music, saved as 16-bit mono WAV.

use std::f32::consts::TAU;
use std::path::Path;

const RATE: u32 = 22_050;

pub(crate) fn save_all(folder: &Path) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let sounds = [
        ("bounce", tune(&[57.0], 0.0, 0.12)),
        ("brick", tune(&[76.0, 83.0], 0.025, 0.22)),
        ("miss", tune(&[55.0, 51.0, 46.0], 0.09, 0.35)),
        ("win", tune(&[72.0, 76.0, 79.0, 84.0, 79.0, 84.0, 88.0], 0.1, 0.7)),
        ("lose", tune(&[62.0, 58.0, 55.0, 50.0], 0.22, 0.9)),
        ("calm", calm()),
        ("battle", battle()),
        ("hum", hum()),
        ("march", march()),
        ("blip", tune(&[81.0], 0.0, 0.07)),
        ("coin", tune(&[83.0, 88.0], 0.06, 0.3)),
        ("jump", glide(260.0..640.0, 0.16, 0.0)),
        ("stomp", glide(420.0..90.0, 0.16, 0.25)),
        ("hurt", glide(300.0..60.0, 0.35, 0.5)),
        ("shot", glide(1300.0..420.0, 0.08, 0.1)),
        ("pop", glide(520.0..130.0, 0.14, 0.7)),
        ("boom", glide(130.0..28.0, 1.1, 0.65)),
    ];
    sounds.iter().try_for_each(|(name, samples)| {
        std::fs::write(folder.join(format!("{name}.wav")), wav(samples))
    })
}

/// Bell-like notes, given as MIDI numbers, that start `gap` seconds apart and each ring out.
fn tune(notes: &[f32], gap: f32, ring: f32) -> Vec<f32> {
    let length = gap * (notes.len() - 1) as f32 + ring;
    let note = |pitch: f32, age: f32| {
        let phase = TAU * 440.0 * ((pitch - 69.0) / 12.0).exp2() * age;
        let envelope = (age / 0.003).clamp(0.0, 1.0) * (1.0 - age / ring).max(0.0).powi(3);
        (phase + 1.2 * envelope * (phase * 2.0).sin()).sin() * envelope * 0.35
    };
    let at = |time: f32| {
        notes.iter().zip(0..).map(|(&pitch, index)| note(pitch, time - gap * index as f32)).sum()
    };
    (0..(length * RATE as f32) as u32).map(|frame| at(frame as f32 / RATE as f32)).collect()
}

/// A tone that slides between two pitches in hertz as it fades, with a share of noise at that pitch.
fn glide(hertz: std::ops::Range<f32>, seconds: f32, noise: f32) -> Vec<f32> {
    let (frames, mut cycles) = ((seconds * RATE as f32) as u32, 0.0);
    let sample = |frame: u32| {
        let age = frame as f32 / frames as f32;
        cycles += hertz.start * (hertz.end / hertz.start).powf(age) / RATE as f32;
        let crackle = koma::math::Random::new((cycles * 8.0) as u64).range(-1.0..1.0);
        let tone = ((TAU * cycles).sin() * 2.0).clamp(-1.0, 1.0);
        (tone * (1.0 - noise) + crackle * noise) * 0.4 * (age * 60.0).min(1.0) * (1.0 - age).powi(2)
    };
    (0..frames).map(sample).collect()
}

/// Four bars of A minor, F, C and G, as the MIDI numbers of their notes.
const CHORDS: [[f32; 3]; 4] =
    [[57.0, 60.0, 64.0], [53.0, 57.0, 60.0], [55.0, 60.0, 64.0], [55.0, 59.0, 62.0]];
const STEPS_IN_BAR: usize = 8;

/// Adds up what each step sounds like. What rings past the end comes round to the start, so that
/// the loop has no seam.
fn sequence(step_seconds: f32, sound: impl Fn([f32; 3], usize) -> Vec<Vec<f32>>) -> Vec<f32> {
    let step_frames = (step_seconds * RATE as f32) as usize;
    let mut samples = vec![0.0; step_frames * STEPS_IN_BAR * CHORDS.len()];
    let length = samples.len();
    for step in 0..STEPS_IN_BAR * CHORDS.len() {
        for note in sound(CHORDS[step / STEPS_IN_BAR], step % STEPS_IN_BAR) {
            for (sample, frame) in note.into_iter().zip(step * step_frames..) {
                samples[frame % length] += sample * 0.6;
            }
        }
    }
    samples
}

fn calm() -> Vec<f32> {
    sequence(0.25, |chord, step| {
        let mut notes = vec![tune(&[chord[[0, 1, 2, 1][step % 4]] + 12.0], 0.0, 1.1)];
        notes.extend((step == 0).then(|| tune(&[chord[0] - 12.0, chord[2]], 0.0, 3.0)));
        notes
    })
}

fn march() -> Vec<f32> {
    let melody = [Some(0), None, Some(1), Some(2), None, Some(1), Some(2), Some(1)];
    sequence(0.2, |chord, step| {
        let bass = (step % 2 == 0).then(|| tune(&[chord[step / 2 % 2 * 2] - 12.0], 0.0, 0.4));
        let lead = melody[step].map(|note: usize| tune(&[chord[note] + 12.0], 0.0, 0.5));
        [bass, lead, (step % 4 == 0).then(|| drum(false))].into_iter().flatten().collect()
    })
}

fn battle() -> Vec<f32> {
    sequence(0.16, |chord, step| {
        let bass = tune(&[chord[0] - if step % 2 == 0 { 24.0 } else { 12.0 }], 0.0, 0.3);
        let mut notes = vec![bass, drum(step % 4 == 2)];
        notes.extend(
            [0, 3, 6].contains(&step).then(|| tune(&chord.map(|note| note + 12.0), 0.012, 0.35)),
        );
        notes
    })
}

/// A snare is a burst of noise, and a kick a falling tone.
fn drum(is_snare: bool) -> Vec<f32> {
    let mut random = koma::math::Random::new(1);
    let ages = (0..RATE / 8).map(|frame| frame as f32 / RATE as f32);
    ages.map(|age| {
        let wave = if is_snare {
            random.range(-1.0..1.0)
        } else {
            (TAU * 6.0 * (1.0 - (-22.0 * age).exp())).sin()
        };
        wave * 0.4 * (1.0 - age * 8.0).powi(3)
    })
    .collect()
}

/// Half a second of a bee, in whole cycles so that it loops.
fn hum() -> Vec<f32> {
    let at = |time: f32| {
        let phase = TAU * 180.0 * time + 1.5 * (TAU * 8.0 * time).sin();
        (1..8).map(|harmonic| (phase * harmonic as f32).sin() * 0.16 / harmonic as f32).sum()
    };
    (0..RATE / 2).map(|frame| at(frame as f32 / RATE as f32)).collect()
}

fn wav(samples: &[f32]) -> Vec<u8> {
    let data: Vec<u8> =
        samples.iter().flat_map(|sample| ((sample * 32767.0) as i16).to_le_bytes()).collect();
    let words =
        |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>();
    let size = data.len() as u32;
    // Paired halves: integer samples and one channel; then two bytes a frame and 16 bits.
    let format = words(&[16, 1 | 1 << 16, RATE, RATE * 2, 2 | 16 << 16]);
    [b"RIFF", &words(&[size + 36])[..], b"WAVEfmt ", &format, b"data", &words(&[size]), &data]
        .concat()
}
