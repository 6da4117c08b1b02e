mod limiter;
mod ticker;

use std::time::Duration;

pub(crate) use limiter::Limiter;
use ticker::Ticker;

use crate::platform::system::{self, Instant};

/// What each frame of a headless game counts as.
pub(crate) const HEADLESS_STEP: f64 = 1.0 / 60.0;

/// The game's clock. It changes only at the start of a frame.
///
/// ```
/// # use koma::prelude::*;
/// # let mut k = Koma::new(Config::new("Test").headless(true))?;
/// # let (mut position, velocity) = (Vec2::ZERO, Vec2::X);
/// k.time.set_speed(0.25); // slow motion
/// position += velocity * k.time.delta();
/// # Ok::<(), koma::Error>(())
/// ```
#[derive(Debug)]
pub struct Time {
    frame: u64,
    delta: f64,
    elapsed: f64,
    real_delta: f64,
    real_elapsed: f64,
    frame_started: Option<Instant>,
    speed: f64,
    max_delta: f64,
    pub(crate) step: Option<f64>,
    paused: bool,
    was_stopped: bool,
    ticker: Ticker,
    in_tick: bool,
    second: Second,
    fps: f32,
    work_time: f32,
    /// The lengths of the last frames and their work, by frame number, for the overlay.
    recent: Box<[[f32; 2]; Self::REMEMBERED]>,
}

/// Sums over the current second, for the statistics.
#[derive(Debug, Default)]
struct Second {
    frames: u32,
    length: f64,
    work: f64,
}

impl Time {
    pub(crate) const REMEMBERED: usize = 120;

    /// A clock for a loop of your own. `Koma` has one, and moves it on itself.
    ///
    /// ```
    /// let mut time = koma::Time::new();
    /// time.set_step(Some(0.05));
    /// let mut ticks = 0;
    /// for _ in 0..=20 {
    ///     time.start_frame();
    ///     while time.tick() {
    ///         ticks += 1;
    ///     }
    ///     time.end_frame();
    /// }
    /// assert_eq!(ticks, 60);
    /// ```
    pub fn new() -> Self {
        Self::with_step(None)
    }

    /// In a loop of your own, moves the clock on.
    pub fn start_frame(&mut self) {
        let now = Instant::now();
        self.advance(now, self.measure(now), false);
    }

    /// In a loop of your own, true once for each fixed tick that is due. It is
    /// [`Koma::tick`](crate::Koma::tick) without `Input::start_tick` and `end_tick`.
    pub fn tick(&mut self) -> bool {
        self.in_tick = self.ticker.take();
        self.in_tick
    }

    /// In a loop of your own, marks the end of the frame's work, for [`work_time`](Self::work_time).
    pub fn end_frame(&mut self) {
        self.add_work(Duration::ZERO);
    }

    pub(crate) fn with_step(step: Option<f64>) -> Self {
        Self {
            frame: 0,
            delta: 0.0,
            elapsed: 0.0,
            real_delta: 0.0,
            real_elapsed: 0.0,
            frame_started: None,
            speed: 1.0,
            max_delta: 0.1,
            step,
            paused: false,
            was_stopped: false,
            ticker: Ticker::new(),
            in_tick: false,
            second: Second::default(),
            fps: 0.0,
            work_time: 0.0,
            recent: Box::new([[0.0; 2]; Self::REMEMBERED]),
        }
    }

    /// Game seconds since the last frame: 0 on the first frame, while paused, and on resuming.
    /// Inside [`Koma::tick`](crate::Koma::tick) it is the length of a tick.
    pub fn delta(&self) -> f32 {
        (if self.in_tick { self.ticker.length() } else { self.delta }) as f32
    }

    /// Game seconds since the first frame. After four hours a float is coarser than a
    /// millisecond; [`elapsed_exact`](Self::elapsed_exact) is not.
    pub fn elapsed(&self) -> f32 {
        self.elapsed as f32
    }

    /// Game time since the first frame, at full precision.
    pub fn elapsed_exact(&self) -> Duration {
        Duration::try_from_secs_f64(self.elapsed).unwrap_or(Duration::MAX)
    }

    /// Seconds since the last frame, whatever the pause, speed or cap: for menus.
    pub fn real_delta(&self) -> f32 {
        self.real_delta as f32
    }

    /// Seconds since the first frame, whatever the pause, speed or cap.
    pub fn real_elapsed(&self) -> f32 {
        self.real_elapsed as f32
    }

    /// The same, at full precision.
    pub fn real_elapsed_exact(&self) -> Duration {
        Duration::try_from_secs_f64(self.real_elapsed).unwrap_or(Duration::MAX)
    }

    /// The number of this frame, from 0.
    pub fn frame(&self) -> u64 {
        self.frame
    }

    /// Frames in the last second; 0 until one has passed.
    pub fn fps(&self) -> f32 {
        self.fps
    }

    /// The mean seconds that a frame worked in the last second, not counting its wait for the
    /// display or the frame cap.
    pub fn work_time(&self) -> f32 {
        self.work_time
    }

    /// Whether the clock stands still, from `set_paused`, `Koma::set_paused` or a lost focus.
    pub fn is_paused(&self) -> bool {
        self.paused || self.was_stopped
    }

    /// Stops or starts the clock from the next frame. Sound plays on; to stop that too, use
    /// [`Koma::set_paused`](crate::Koma::set_paused).
    pub fn set_paused(&mut self, paused: bool) {
        self.paused = paused;
    }

    /// How many game seconds pass in a real one.
    pub fn speed(&self) -> f32 {
        self.speed as f32
    }

    /// Sets the speed, from 0 to 1,000, for slow motion or fast forward.
    pub fn set_speed(&mut self, speed: f32) {
        self.speed = within(speed, 0.0, 1e3).unwrap_or(self.speed);
    }

    /// Sets the longest that a frame can count as, before the speed; 0.1 s by default. After a
    /// stall the game then neither leaps ahead nor runs a flood of ticks.
    pub fn set_max_delta(&mut self, seconds: f32) {
        self.max_delta = within(seconds, 0.0, f64::INFINITY).unwrap_or(self.max_delta);
    }

    /// Makes every frame count as this long however long it takes, for capturing video or scripting
    /// a test. `None` goes back to the real clock. Headless games start with 1/60 s.
    pub fn set_step(&mut self, seconds: Option<f32>) {
        self.step = seconds.and_then(|seconds| within(seconds, 0.0, 3600.0));
    }

    /// Sets how many times a second [`Koma::tick`](crate::Koma::tick) runs, from 1 to 10,000; 60 by
    /// default.
    pub fn set_tick_rate(&mut self, ticks_per_second: f32) {
        if let Some(rate) = within(ticks_per_second, 1.0, 1e4) {
            self.ticker.set_rate(rate);
        }
    }

    /// How far time has gone from the last tick to the next, from 0 to 1. Draw at
    /// `previous.lerp(current, blend)` for smooth motion on any display.
    pub fn tick_blend(&self) -> f32 {
        self.ticker.blend()
    }

    /// How long ago the last frame started, or counts as having started.
    pub(crate) fn measure(&self, now: Instant) -> f64 {
        let unseen = system::take_time_suspended();
        let since = |last: Instant| (now - last).saturating_sub(unseen).as_secs_f64();
        self.frame_started.map_or(0.0, |last| self.step.unwrap_or(since(last)))
    }

    /// `held` stops the clock for a reason of the facade's own.
    pub(crate) fn advance(&mut self, now: Instant, seconds: f64, held: bool) {
        if self.frame_started.replace(now).is_some() {
            self.recent[self.frame as usize % Self::REMEMBERED][0] = seconds as f32;
            self.frame += 1;
            self.real_delta = seconds;
            self.real_elapsed += self.real_delta;
            self.count_frame();
        }
        let stopped = self.paused || held;
        let idle = std::mem::replace(&mut self.was_stopped, stopped) || stopped;
        self.delta = if idle { 0.0 } else { self.real_delta.min(self.max_delta) * self.speed };
        self.elapsed += self.delta;
        self.ticker.advance(self.delta);
        self.in_tick = false;
    }

    /// How long this frame lasts, for a GIF, and for sound that has no device to pace it.
    pub(crate) fn frame_length(&self) -> f64 {
        self.step.unwrap_or(self.real_delta.min(2.0))
    }

    pub(crate) fn add_work(&mut self, waited: Duration) {
        let worked = self.frame_started.map(|started| started.elapsed().saturating_sub(waited));
        let worked = worked.unwrap_or_default();
        self.second.work += worked.as_secs_f64();
        self.recent[self.frame as usize % Self::REMEMBERED][1] = worked.as_secs_f32();
    }

    /// The length and the work of each of the last frames in seconds, oldest first.
    pub(crate) fn recent_frames(&self) -> impl Iterator<Item = [f32; 2]> {
        let (newer, older) = self.recent.split_at(self.frame as usize % Self::REMEMBERED);
        older.iter().chain(newer).copied()
    }

    /// The work of the second that a frame of this length would complete, for a recording to keep.
    pub(crate) fn completed_work(&mut self, seconds: f64) -> Option<&mut f64> {
        // The margin lets sixty steps of 1/60 make a second despite rounding.
        (self.second.length + seconds > 1.0 - 1e-6).then_some(&mut self.second.work)
    }

    fn count_frame(&mut self) {
        let is_complete = self.completed_work(self.real_delta).is_some();
        self.second.frames += 1;
        self.second.length += self.real_delta;
        if is_complete {
            let Second { frames, length, work } = std::mem::take(&mut self.second);
            self.fps = (f64::from(frames) / length) as f32;
            self.work_time = (work / f64::from(frames)) as f32;
        }
    }
}

impl Default for Time {
    fn default() -> Self {
        Self::new()
    }
}

fn within(value: f32, min: f64, max: f64) -> Option<f64> {
    (!value.is_nan()).then(|| f64::from(value).clamp(min, max))
}
