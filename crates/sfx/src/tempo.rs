/// The beats and bars of a piece of music. Beats count from 0.
///
/// ```
/// let waltz = koma_sfx::Tempo::new(90.0).beats_per_bar(3).first_beat(0.5);
/// assert_eq!(waltz.time_of(3.0), 2.5);
/// assert_eq!(waltz.beat_at(1.5), 1.5);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tempo {
    beats_per_minute: f64,
    beats_per_bar: u32,
    first_beat: f64,
}

impl Tempo {
    /// From 1 to 100,000 beats a minute, with four to a bar and the first at 0 seconds.
    pub const fn new(beats_per_minute: f64) -> Self {
        Self {
            beats_per_minute: beats_per_minute.max(1.0).min(1e5),
            beats_per_bar: 4,
            first_beat: 0.0,
        }
    }

    /// Sets how many beats make a bar.
    #[must_use]
    pub const fn beats_per_bar(self, beats: u32) -> Self {
        Self { beats_per_bar: if beats == 0 { 1 } else { beats }, ..self }
    }

    /// Sets how many seconds into the music beat 0 is.
    #[must_use]
    pub const fn first_beat(self, seconds: f64) -> Self {
        Self { first_beat: if seconds.is_finite() { seconds } else { 0.0 }, ..self }
    }

    /// The beat at a time in the music, with its fraction.
    pub fn beat_at(self, seconds: f64) -> f64 {
        (seconds - self.first_beat) * self.beats_per_minute / 60.0
    }

    /// The time of a beat in the music.
    pub fn time_of(self, beat: f64) -> f64 {
        self.first_beat + beat * 60.0 / self.beats_per_minute
    }

    pub(crate) fn next_beat(self, seconds: f64) -> f64 {
        self.next(1.0, seconds)
    }

    pub(crate) fn next_bar(self, seconds: f64) -> f64 {
        self.next(self.beats_per_bar.into(), seconds)
    }

    /// One that is due within half a sample has not been mixed yet, and so counts.
    fn next(self, beats: f64, seconds: f64) -> f64 {
        self.time_of((self.beat_at(seconds - 1e-5) / beats).ceil().max(0.0) * beats)
    }
}
