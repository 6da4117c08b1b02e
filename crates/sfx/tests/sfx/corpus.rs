//! Real sounds, from the folder that `KOMA_CORPUS` names.

#[path = "../../../../tests/support/corpus.rs"]
mod files;

use koma_sfx::Music;

use crate::*;

#[test]
#[ignore = "needs KOMA_CORPUS"]
fn every_sound_has_its_expected_samples_or_is_refused_by_its_encoding() {
    let (mut assets, mut faults, mut refused) =
        (Assets::new(Source::folder(files::root())), Vec::new(), 0);
    let rows = files::expected("audio");
    for row in &rows {
        let (path, number) = (&row["path"], |column: &str| row[column].parse::<f64>().unwrap());
        let sound = match assets.load::<Sound>(path).wait() {
            Ok(sound) => sound,
            Err(error) => {
                println!("{error}");
                let message = error.to_string();
                assert!(message.contains(": it is ") && !message.contains("no known"), "{message}");
                refused += 1;
                continue;
            }
        };
        let first: Vec<_> = sound.samples().into_iter().step_by(sound.channels()).collect();
        let peak = first.iter().fold(0.0, |peak: f64, sample| peak.max(sample.abs().into()));
        // Decoders differ in how they trim MP3, and in the last block of ADPCM.
        let slack =
            if row["note"].contains("MP3") || row["note"].contains("ADPCM") { 2304.0 } else { 0.0 };
        let tolerance = 1e-4 + slack / number("frames");
        let level = |actual: f64, column: &str| match number("channels") > 2.0 {
            true => actual >= number(column) * 0.999,
            false => (actual - number(column)).abs() <= 1e-5 + tolerance * number(column),
        };
        let shape = (sound.channels() as f64, f64::from(sound.sample_rate()))
            == (number("channels").min(2.0), number("sample_rate"));
        if !(shape
            && (first.len() as f64 - number("frames")).abs() <= slack
            && level(peak, "peak")
            && level(rms(&first), "rms"))
        {
            faults.push(format!(
                "{path}: {} frames, peak {peak}, RMS {}",
                first.len(),
                rms(&first)
            ));
        }

        // A stream's loop takes a whole chunk each time round, so it cannot be a few frames long.
        if first.len() < 64 {
            continue;
        }
        assets.forget(path);
        let (mut decoded, mut streamed) = (sfx(), sfx());
        decoded.play(&sound).looping(true);
        streamed.play(&assets.load::<Music>(path).wait().unwrap()).looping(true);
        assert!(
            render(&mut decoded, 0.6) == render(&mut streamed, 0.6),
            "{path} streams differently"
        );
        let (music, length) = (assets.load::<Music>(path).wait().unwrap(), first.len());
        let places = [3, 7, 9].map(|tenths| length * tenths / 10);
        assert_eq!(music::seeks_exactly(&sound, &music, places), Ok(()), "{path}");
    }
    assert_eq!(faults, [""; 0]);
    assert!(refused * 5 < rows.len());
}
