//! Holds a frame cap by sleeping.

use std::time::Duration;

use crate::platform::system::Instant;

#[derive(Debug, Default)]
pub(crate) struct Limiter {
    deadline: Option<Instant>,
}

impl Limiter {
    /// How long to sleep so that frames start `period` apart.
    ///
    /// Each deadline follows from the last rather than from now, so oversleeping once is made up
    /// and the rate is exact. A long stall is not made up, or the game would race afterward.
    pub(crate) fn wait(&mut self, now: Instant, period: Duration) -> Duration {
        let next = self.deadline.map(|deadline| deadline + period);
        let recent = next.filter(|&next| now < next + period.max(Duration::from_millis(20)));
        self.deadline.insert(recent.unwrap_or(now)).saturating_duration_since(now)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PERIOD: Duration = Duration::from_millis(10);

    #[test]
    fn oversleeping_does_not_lower_the_rate() {
        let (mut limiter, start) = (Limiter::default(), Instant::now());
        let mut now = start;
        for frame in 0..=1000 {
            now += limiter.wait(now, PERIOD) + Duration::from_micros(900 + frame % 7 * 300);
        }
        assert!((now - start).abs_diff(PERIOD * 1000) < PERIOD);
    }

    #[test]
    fn a_stall_is_not_followed_by_a_rush() {
        let (mut limiter, start) = (Limiter::default(), Instant::now());
        limiter.wait(start, PERIOD);
        let after_stall = start + Duration::from_secs(10);
        assert_eq!(limiter.wait(after_stall, PERIOD), Duration::ZERO);
        assert_eq!(limiter.wait(after_stall, PERIOD), PERIOD);
    }
}
