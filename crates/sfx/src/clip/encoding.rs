//! Names a file's encoding from its first bytes, for errors. The decoder does not.

pub(super) fn describe(head: &[u8]) -> String {
    let has = |word: &[u8]| head.windows(word.len()).take(256).any(|place| place == word);
    let name = match head {
        _ if let Some(score) = score(head) => score,
        [b'R', b'I', b'F', b'F', ..] => {
            return wav_format(head)
                .map_or_else(|| "a WAV with no format".to_owned(), describe_wav);
        }
        [b'R', b'I', b'F', b'X', ..] => "a big-endian WAV (RIFX)",
        [b'R', b'F', b'6', b'4', ..] => "a 64-bit WAV (RF64)",
        [b'O', b'g', b'g', b'S', ..] if has(b"OpusHead") => "Ogg Opus",
        [b'O', b'g', b'g', b'S', ..] if has(b"vorbis") => "Ogg Vorbis",
        [b'O', b'g', b'g', b'S', ..] => "Ogg with another codec than Vorbis",
        [b'f', b'L', b'a', b'C', ..] => "FLAC",
        [b'F', b'O', b'R', b'M', ..] => "AIFF",

        [b'c', b'a', b'f', b'f', ..] => "Core Audio (CAF)",
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => "MP4 or M4A (AAC)",
        [0xff, 0xf0 | 0xf1 | 0xf8 | 0xf9, ..] => "AAC",
        [b'I', b'D', b'3', ..] | [0xff, 0xe0..=0xff, ..] => "MPEG audio",
        [] => "empty",
        _ => "of no known sound format",
    };
    name.to_owned()
}

/// Why a file must not reach the decoder, which would panic on it or take its bytes for MP3.
pub(super) fn refusal(head: &[u8]) -> Option<&'static str> {
    let is_foreign = [b"RIFX", b"RF64", b"FORM", b"caff"].iter().any(|tag| head.starts_with(*tag))
        || head.get(4..8) == Some(b"ftyp");
    match wav_format(head) {
        _ if score(head).is_some() => Some("it holds notes, which Koma does not play"),
        Some([_, _, 0, 0, ..] | [_, _, _, _, 0, 0, 0, 0, ..]) => {
            Some("it declares no channels or no sample rate")
        }
        _ => is_foreign.then_some("that is not supported"),
    }
}

/// The name of a format that holds notes to be played, and no recording.
fn score(head: &[u8]) -> Option<&'static str> {
    let has = |at: usize, sign: &[u8]| head.get(at..).is_some_and(|rest| rest.starts_with(sign));
    // A MOD starts with its title, and has its sign where a recording could have anything.
    let is_recording =
        [&b"RIFF"[..], b"OggS", b"fLaC", b"ID3", b"\xff"].iter().any(|sign| has(0, sign));
    let is_mod = matches!(
        head.get(1080..1084),
        Some(
            b"M.K."
                | b"M!K!"
                | b"FLT4"
                | b"FLT8"
                | [b'0'..=b'9', b'C', b'H', b'N']
                | [b'0'..=b'9', b'0'..=b'9', b'C', b'H']
        )
    );
    Some(match () {
        () if has(0, b"MThd") || (has(0, b"RIFF") && has(8, b"RMID")) => "MIDI",
        () if is_recording => return None,
        () if has(0, b"Extended Module") => "tracker music (XM)",
        () if has(0, b"IMPM") => "tracker music (IT)",
        () if has(44, b"SCRM") => "tracker music (S3M)",
        () if is_mod => "tracker music (MOD)",
        () => return None,
    })
}

/// The contents of the `fmt ` chunk, and what follows it.
pub(super) fn wav_format(head: &[u8]) -> Option<&[u8]> {
    let mut rest = head.strip_prefix(b"RIFF")?.get(8..)?;
    loop {
        let ([name, size], body) =
            rest.split_at_checked(8).map(|(header, body)| ([&header[..4], &header[4..]], body))?;
        if name == b"fmt " {
            return Some(body);
        }
        rest = body.get(
            (u32::from_le_bytes(size.try_into().ok()?) as usize).checked_next_multiple_of(2)?..,
        )?;
    }
}

fn describe_wav(format: &[u8]) -> String {
    let word = |at: usize| {
        format.get(at..at + 2).map_or(0, |bytes| u16::from_le_bytes([bytes[0], bytes[1]]))
    };
    // An extensible header keeps the real tag further in.
    let tag = if word(0) == 0xfffe { word(24) } else { word(0) };
    let codec = match tag {
        1 => "integer PCM",
        2 => "Microsoft ADPCM",
        3 => "float PCM",
        6 => "A-law",
        7 => "µ-law",
        0x11 => "IMA ADPCM",
        0x31 => "GSM 6.10",
        0x50 | 0x55 => "MPEG audio",
        _ => "an unknown codec",
    };
    format!("a WAV of {codec} (format {tag:#06x}, {} bits, {} channels)", word(14), word(2))
}
