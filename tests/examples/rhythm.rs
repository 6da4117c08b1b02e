use crate::example;

#[test]
fn every_hit_lands_on_the_sample_of_its_beat() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("mix.wav");
    let settings = [("KOMA_HEADLESS", "1"), ("KOMA_DRAW", "0"), ("KOMA_FRAMES", "600")];
    assert!(
        example("rhythm").envs(settings).env("KOMA_AUDIO_OUT", &file).status().unwrap().success()
    );
    let mut reader = hound::WavReader::open(file).unwrap();
    let left: Vec<f32> = reader.samples().step_by(2).map(Result::unwrap).collect();

    // A bell starts with a step. All else is smooth, and leaves little in a high difference.
    let is_sharp = |&frame: &usize| {
        let terms = [1.0, -3.0, 3.0, -1.0].into_iter().zip(left[..=frame].iter().rev());
        terms.map(|(weight, sample)| weight * sample).sum::<f32>().abs() > 0.09
    };
    let mut heard: Vec<_> = (3..left.len()).filter(is_sharp).collect();
    heard.dedup_by(|later, first| *later < *first + 100);

    // Half beats at 126 a minute, past the end of the song's loop.
    let chart = "0.1.2.120.3.2.1.0.12.3.23.2.1.0.".chars().cycle().take(42).enumerate().skip(4);
    let notes = chart.filter(|(_, lane)| *lane != '.');
    let due = notes.map(|(note, _)| (note as f64 * 30.0 / 126.0 * 48_000.0).round() as usize);
    assert_eq!(heard, due.collect::<Vec<_>>());
}
