//! Short synthesised effects, saved as 16-bit mono WAV.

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
