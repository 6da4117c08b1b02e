use koma_math::Vec2;
use serde::Deserialize;

/// The direction of an animation that serves for any.
pub(crate) const ANY_DIRECTION: &str = "*";
/// More than any real animation has.
pub(crate) const MAX_STEPS: usize = 100_000;

/// What an animation does at its end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[non_exhaustive]
pub enum Repeat {
    /// It starts again.
    #[default]
    #[serde(rename = "repeat")]
    Loop,
    /// It stops on its last frame.
    #[serde(rename = "play-once-and-stop")]
    Hold,
    /// It stops, back on its first frame.
    #[serde(rename = "play-once-and-reset")]
    Rewind,
}

/// A named run of a sheet's frames, for one direction or for any.
///
/// ```
/// # use koma_anim::{Animation, Repeat, Sheet};
/// # let texture = koma_gfx::Texture::white();
/// let sheet = Sheet::grid(&texture, 8, 1)
///     .with(Animation::new("run", 0..6).fps(12.0))
///     .with(Animation::new("fall over", [6, 7]).repeat(Repeat::Hold));
/// assert!(sheet.animations().contains(&"run".to_owned()));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Animation {
    pub(crate) name: String,
    pub(crate) direction: String,
    /// Each step's frame in the sheet, and its seconds. It is never empty.
    pub(crate) steps: Vec<(usize, f32)>,
    pub(crate) repeat: Repeat,
    /// Each point's offsets by the step that they start at, in order.
    pub(crate) points: Vec<(String, Vec<(usize, Vec2)>)>,
}

impl Animation {
    /// These frames of the sheet in turn, looping at 10 a second, for any direction. Only the first
    /// 100,000 count.
    pub fn new(name: impl Into<String>, frames: impl IntoIterator<Item = usize>) -> Self {
        let mut steps: Vec<_> =
            frames.into_iter().take(MAX_STEPS).map(|frame| (frame, 0.1)).collect();
        steps.resize(steps.len().max(1), (usize::MAX, 0.1));
        Self {
            name: name.into(),
            direction: ANY_DIRECTION.to_owned(),
            steps,
            repeat: Repeat::Loop,
            points: Vec::new(),
        }
    }

    /// The direction that it is for. Animations of one name can differ by direction.
    #[must_use]
    pub fn direction(self, direction: impl Into<String>) -> Self {
        Self { direction: direction.into(), ..self }
    }

    /// Its frames a second.
    #[must_use]
    pub fn fps(self, frames_per_second: f32) -> Self {
        self.durations(std::iter::repeat(frames_per_second.recip()))
    }

    /// The seconds of each frame in turn, at least a millisecond. Frames past the last keep theirs.
    #[must_use]
    pub fn durations(mut self, seconds: impl IntoIterator<Item = f32>) -> Self {
        for (step, seconds) in self.steps.iter_mut().zip(seconds) {
            step.1 = if seconds > 1e-3 { seconds.min(1e9) } else { 1e-3 };
        }
        self
    }

    /// What it does at its end.
    #[must_use]
    pub fn repeat(self, repeat: Repeat) -> Self {
        Self { repeat, ..self }
    }

    /// Moves an attachment point: each offset from the origin holds from its frame until the next.
    /// Before the first, the last holds.
    #[must_use]
    pub fn point(
        mut self,
        name: impl Into<String>,
        keys: impl IntoIterator<Item = (usize, impl Into<Vec2>)>,
    ) -> Self {
        let mut keys: Vec<_> =
            keys.into_iter().map(|(frame, offset)| (frame, offset.into())).collect();
        keys.sort_by_key(|key| key.0);
        self.points.insert(0, (name.into(), keys));
        self
    }

    pub(crate) fn point_at(&self, name: &str, step: usize) -> Option<Vec2> {
        let (_, keys) = self.points.iter().find(|(own, _)| own == name)?;
        keys.iter().rfind(|key| key.0 <= step).or(keys.last()).map(|key| key.1)
    }
}
