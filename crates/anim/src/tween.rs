use koma_math::{Ease, Lerp};

/// One move of a tween.
#[derive(Clone, Debug)]
struct Step<T> {
    /// `None` holds the value.
    target: Option<T>,
    seconds: f64,
    ease: Ease,
}

/// A value that changes over time, through one or more steps. It owns the value and borrows nothing,
/// so it can sit in any struct.
///
/// ```
/// use koma_anim::Tween;
/// use koma_math::{Ease, vec2};
///
/// let mut hop = Tween::new(vec2(0.0, 0.0), vec2(0.0, -40.0)).over(0.25).ease(Ease::QuadOut)
///     .then(vec2(0.0, 0.0)).over(0.25).ease(Ease::BounceOut);
/// assert_eq!(hop.update(0.25).y, -40.0);
/// hop.update(0.3);
/// assert!(hop.just_finished());
/// ```
#[derive(Clone, Debug)]
pub struct Tween<T> {
    start: T,
    takes_start: bool,
    steps: Vec<Step<T>>,
    delay: f64,
    /// A whole number, or infinity. `None` until it is chosen.
    runs: Option<f64>,
    ping_pong: bool,
    /// Before and after the last update; `None` before there has been one.
    times: [Option<f64>; 2],
}

/// NaN and negative times count as 0.
fn length(seconds: f32) -> f64 {
    if seconds > 0.0 { seconds.min(f32::MAX).into() } else { 0.0 }
}

impl<T: Lerp> Tween<T> {
    /// From one value to another, evenly, over a second.
    pub fn new(from: T, to: T) -> Self {
        let still = Self {
            start: from,
            takes_start: false,
            steps: Vec::new(),
            delay: 0.0,
            runs: None,
            ping_pong: false,
            times: [None; 2],
        };
        still.then(to)
    }

    /// To a value, from whatever the first [`apply`](Self::apply) finds.
    pub fn to(target: T) -> Self {
        Self { takes_start: true, ..Self::new(target.clone(), target) }
    }

    /// Adds a step to another value, evenly, over a second.
    #[must_use]
    pub fn then(mut self, target: T) -> Self {
        self.steps.push(Step { target: Some(target), seconds: 1.0, ease: Ease::Linear });
        self
    }

    /// Adds a step in which the value stays as it is.
    #[must_use]
    pub fn wait(mut self, seconds: f32) -> Self {
        self.steps.push(Step { target: None, seconds: length(seconds), ease: Ease::Linear });
        self
    }

    /// How long the latest step takes.
    #[must_use]
    pub fn over(mut self, seconds: f32) -> Self {
        self.steps.last_mut().into_iter().for_each(|step| step.seconds = length(seconds));
        self
    }

    /// The curve of the latest step.
    #[must_use]
    pub fn ease(mut self, ease: Ease) -> Self {
        self.steps.last_mut().into_iter().for_each(|step| step.ease = ease);
        self
    }

    /// Waits once, before the first run.
    #[must_use]
    pub fn delay(self, seconds: f32) -> Self {
        Self { delay: length(seconds), ..self }
    }

    /// Runs all its steps this many more times after the first.
    #[must_use]
    pub fn repeat(self, times: u32) -> Self {
        Self { runs: Some(f64::from(times) + 1.0), ..self }
    }

    /// Runs again and again.
    #[must_use]
    pub fn forever(self) -> Self {
        Self { runs: Some(f64::INFINITY), ..self }
    }

    /// Makes every second run go backward. With no repeats given, it goes there and back once.
    #[must_use]
    pub fn ping_pong(self) -> Self {
        Self { ping_pong: true, ..self }
    }

    /// Moves it on, and returns its value. Time left over from one run counts toward the next.
    pub fn update(&mut self, delta: f32) -> T {
        self.times = [self.times[1], Some(self.times[1].unwrap_or(0.0) + length(delta))];
        self.value()
    }

    /// Moves it on, and writes its value to `value`. Once it has finished, it leaves that alone.
    pub fn apply(&mut self, value: &mut T, delta: f32) {
        if self.takes_start && self.times[1].is_none() {
            self.start = value.clone();
        }
        let (was_finished, new) = (self.is_finished(), self.update(delta));
        if !was_finished {
            *value = new;
        }
    }

    /// Its value now.
    pub fn value(&self) -> T {
        self.sample(self.times[1].unwrap_or(0.0))
    }

    /// Its value at a time since its start. Given the game's clock, it needs no updates.
    pub fn value_at(&self, seconds: f32) -> T {
        self.sample(length(seconds))
    }

    /// Changes where its last move ends. Call it every frame to chase something that moves.
    pub fn set_target(&mut self, target: T) {
        if let Some(last) = self.steps.iter_mut().rev().find_map(|step| step.target.as_mut()) {
            *last = target;
        }
    }

    /// Puts it back at its start.
    pub fn reset(&mut self) {
        self.times = [None; 2];
    }

    /// How long it takes in all, which may be infinity.
    pub fn duration(&self) -> f32 {
        (self.delay + self.run_seconds().max(f64::MIN_POSITIVE) * self.runs()) as f32
    }

    /// Whether its last run has ended.
    pub fn is_finished(&self) -> bool {
        self.runs_by(self.times[1]) >= self.runs()
    }

    /// Whether its last run ended in the last update.
    pub fn just_finished(&self) -> bool {
        self.is_finished() && self.runs_just_finished() > 0
    }

    /// How many runs ended in the last update.
    pub fn runs_just_finished(&self) -> u32 {
        let [before, after] = self.times.map(|time| self.runs_by(time).floor());
        (after - before) as u32
    }

    /// Whether a step, counted from 0, ended in the last update, going either way.
    pub fn just_finished_step(&self, index: usize) -> bool {
        let Some(steps) = self.steps.get(..=index).filter(|_| self.run_seconds() > 0.0) else {
            return index < self.steps.len() && self.runs_just_finished() > 0;
        };
        let share = |steps: &[Step<T>]| total_seconds(steps) / self.run_seconds();
        let backward_end = if self.ping_pong { 1.0 - share(&steps[..index]) } else { share(steps) };
        // Every two runs it ends twice, at these marks.
        let passes = |time: Option<f64>, mark: f64| {
            let runs = self.runs_by(time);
            if time.is_some_and(|time| time >= self.delay) {
                ((runs - mark) / 2.0).floor()
            } else {
                -1.0
            }
        };
        [share(steps), 1.0 + backward_end]
            .into_iter()
            .any(|mark| passes(self.times[1], mark) > passes(self.times[0], mark))
    }

    fn runs(&self) -> f64 {
        self.runs.unwrap_or(if self.ping_pong { 2.0 } else { 1.0 })
    }

    fn run_seconds(&self) -> f64 {
        total_seconds(&self.steps)
    }

    /// How many runs have gone by at a time, with the fraction of the one under way.
    fn runs_by(&self, time: Option<f64>) -> f64 {
        match time.map(|time| time - self.delay).filter(|&time| time >= 0.0) {
            None => 0.0,
            Some(_) if self.run_seconds() == 0.0 => self.runs().min(f64::from(u32::MAX) + 1.0),
            Some(time) => (time / self.run_seconds()).min(self.runs()),
        }
    }

    fn sample(&self, time: f64) -> T {
        let runs = self.runs_by(Some(time));
        let run = runs.floor().min(self.runs() - 1.0);
        let share =
            if self.ping_pong && run % 2.0 == 1.0 { 1.0 - (runs - run) } else { runs - run };
        if time < self.delay || (share == 0.0 && runs > 0.0 && self.ping_pong) {
            return self.start.clone();
        }
        let (mut value, mut left) =
            (&self.start, if share == 1.0 { f64::INFINITY } else { share * self.run_seconds() });
        for step in &self.steps {
            let target = step.target.as_ref().unwrap_or(value);
            if left < step.seconds {
                return value
                    .clone()
                    .lerp(target.clone(), step.ease.at((left / step.seconds) as f32));
            }
            (value, left) = (target, left - step.seconds);
        }
        value.clone()
    }
}

fn total_seconds<T>(steps: &[Step<T>]) -> f64 {
    steps.iter().map(|step| step.seconds).sum()
}
