use koma_sfx::{Music, SoundError, VoiceState};

use crate::*;

/// A WAV with more bytes in its format chunk, which is its first.
#[cfg(target_os = "linux")]
fn with_longer_format(file: &[u8], extra: usize) -> Vec<u8> {
    let old = u32::from_le_bytes(file.as_chunks().0[4]) as usize;
    let (new, mut longer) = (old.max(18) + extra, file[..20 + old].to_vec());
    longer.resize(20 + new.next_multiple_of(2), 7);
    longer[16..20].copy_from_slice(&(new as u32).to_le_bytes());
    longer[36..38].copy_from_slice(&(new as u16 - 18).to_le_bytes());
    longer.extend(&file[20 + old..]);
    let size = longer.len() as u32 - 8;
    longer[4..8].copy_from_slice(&size.to_le_bytes());
    longer
}

#[cfg(target_os = "linux")]
#[test]
fn every_encoding_plays_at_the_right_level_and_pitch() {
    let wavs = [
        "-b 8",
        "-b 16",
        "-b 24",
        "-e signed -b 32",
        "-b 64",
        "-e a-law",
        "-e u-law",
        "-e ima-adpcm",
        "-e ms-adpcm",
    ];
    let others = ["-t vorbis", "-t mp3", "-b 24 -t flac"].map(String::from);
    for options in wavs.map(|options| format!("{options} -t wav")).into_iter().chain(others) {
        for channels in [1, 2] {
            let original = wav(
                22_050,
                channels,
                sine(440.0, 22_050, 1.0).flat_map(|sample| vec![sample; channels.into()]),
            );
            let (file, mut sfx) = (convert(&original, &options), sfx());
            let sound = load::<Sound>(file.clone()).wait().unwrap();
            for extra in [2, 3, 30].into_iter().filter(|_| file.starts_with(b"RIFF")) {
                let longer = load::<Sound>(with_longer_format(&file, extra)).wait().unwrap();
                assert!(longer.samples() == sound.samples(), "{options}, with {extra} more bytes");
            }
            sfx.play(&sound);
            let samples = &left(&mut sfx, 0.9)[9600..];
            assert!(
                (rms(samples) - 0.3536).abs() < 0.02 && (pitch(samples) - 440.0).abs() < 0.44,
                "{options}, {channels} channels"
            );
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn what_cannot_be_decoded_is_refused_at_load_by_name() {
    let original = wav(8000, 1, sine(440.0, 8000, 0.5));
    let mut no_channels = original.clone();
    no_channels[22..24].fill(0);
    let cases = [
        (convert(&original, "-e gsm-full-rate -t wav"), "GSM 6.10"),
        (convert(&original, "-t aiff"), "AIFF"),
        (convert(&original, "-B -b 16 -t wav"), "RIFX"),
        (original[..30].to_vec(), "WAV"),
        (no_channels, "no channels"),
        (wav(8000, 1, []), "no samples"),
        (b"not a sound at all".to_vec(), "no known sound format"),
        (Vec::new(), "empty"),
        (b"MThd\0\0\0\x06".to_vec(), "MIDI"),
        (b"Extended Module: song".to_vec(), "tracker music (XM)"),
        (b"IMPM song".to_vec(), "tracker music (IT)"),
        ([&[0; 44][..], b"SCRM"].concat(), "tracker music (S3M)"),
        ([&[0; 1080][..], b"M.K."].concat(), "tracker music (MOD)"),
    ];
    for (file, words) in cases {
        for error in [
            load::<Sound>(file.clone()).wait().unwrap_err(),
            load::<Music>(file).wait().unwrap_err(),
        ] {
            assert!(
                error.to_string().contains("sound.bin") && error.to_string().contains(words),
                "{error}"
            );
        }
    }
}

#[test]
fn extra_channels_are_mixed_down_with_none_lost_or_swapped() {
    for channels in 3..=9_usize {
        // One frame for each channel, in which only that channel sounds.
        let solos =
            (0..channels * channels).map(|index| f32::from(index % channels == index / channels));
        let stereo = load::<Sound>(wav(RATE, channels as u16, solos)).wait().unwrap().samples();
        assert_eq!(stereo[..4], [1.0, 0.0, 0.0, 1.0]);
        assert!(
            stereo.len() == channels * 2
                && stereo.chunks(2).all(|frame| frame[0].max(frame[1]) > 0.7)
        );
        if channels == 6 {
            assert_eq!(
                stereo[4..].iter().map(|&gain| gain > 0.0).collect::<Vec<_>>(),
                [true, true, true, true, true, false, false, true]
            );
        }
    }
}

#[test]
fn a_sound_past_the_size_limit_or_of_a_bad_shape_is_refused() {
    let mut eight_bit = std::io::Cursor::new(Vec::new());
    let spec = hound::WavSpec {
        bits_per_sample: 8,
        sample_format: hound::SampleFormat::Int,
        channels: 1,
        sample_rate: RATE,
    };
    let mut writer = hound::WavWriter::new(&mut eight_bit, spec).unwrap();
    (0..1000).for_each(|_| writer.write_sample(0_i8).unwrap());
    writer.finalize().unwrap();
    let mut assets = Assets::new(Source::embedded([("a.wav", eight_bit.into_inner())]));
    assets.set_size_limit(3999);
    assert!(
        assets.load::<Sound>("a.wav").wait().unwrap_err().to_string().contains("over 3999 bytes")
    );

    assert!(matches!(Sound::from_samples(0, 1, [0.0]), Err(SoundError::SampleRate(0))));
    for (channels, samples) in [(0, 2), (2, 3), (1, 0)] {
        assert!(matches!(
            Sound::from_samples(RATE, channels, vec![0.0; samples]),
            Err(SoundError::Length { .. })
        ));
    }
}

#[test]
fn a_sound_played_while_it_loads_starts_when_ready_and_a_failed_one_finishes() {
    let mut sfx = sfx();
    let (good, bad) = (load::<Sound>(wav(RATE, 1, vec![0.5; 480_000])), load::<Sound>(Vec::new()));
    let voices = [sfx.play(&good).voice(), sfx.play(&bad).voice()];
    assert!(good.wait().is_ok() && bad.wait().is_err());
    assert_eq!(
        (render(&mut sfx, 0.01)[0], voices.map(|voice| voice.state())),
        ([0.5; 2], [VoiceState::Playing, VoiceState::Finished])
    );
}
