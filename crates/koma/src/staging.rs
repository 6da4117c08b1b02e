use koma_math::Color;
use koma_stage::Stage;

use crate::{Cursor, Koma, Result};

impl Koma {
    /// Runs a stage until the game closes, at the same speed on every display. Sixty times a second it clears
    /// to black, calls `tick` for the game's own rules, then updates and draws the stage. So `position.x += 2.0`
    /// there goes 120 pixels a second, and each press is seen once.
    ///
    /// What `tick` draws lies under the stage, unless it has a higher layer. It is not called while
    /// [`Time`](crate::Time) is paused, so pause the stage instead.
    ///
    /// ```no_run
    /// # use koma::prelude::*;
    /// use koma::stage::Stage;
    /// fn main() -> koma::Result<()> {
    ///     let mut stage = Stage::new();
    ///     let ball = stage.circle((400.0, 300.0), 40.0).id();
    ///     Koma::new(Config::new("Steer"))?.play_stage(stage, |k, stage| {
    ///         stage[ball].position += k.input.direction(Control::ARROWS) * 4.0;
    ///     })
    /// }
    /// ```
    ///
    /// # Errors
    /// As [`end_frame`](Self::end_frame).
    pub fn play_stage(
        self,
        mut stage: Stage,
        mut tick: impl FnMut(&mut Self, &mut Stage),
    ) -> Result<()> {
        let mut had_hand = false;
        self.run(|k| {
            // Between ticks the screen keeps its picture, with whatever the game drew on it.
            while k.tick() {
                k.step_stage(&mut stage, &mut tick, &mut had_hand);
            }
            Ok(())
        })
    }

    /// As [`play_stage`](Self::play_stage), but `frame` is called in every frame of the display. Velocities are
    /// then drawn smoothly between ticks, and what `frame` itself moves or counts must go by `k.time.delta()`.
    ///
    /// # Errors
    /// As [`end_frame`](Self::end_frame).
    pub fn run_stage(
        self,
        mut stage: Stage,
        mut frame: impl FnMut(&mut Self, &mut Stage),
    ) -> Result<()> {
        let mut had_hand = false;
        self.run(|k| {
            k.step_stage(&mut stage, &mut frame, &mut had_hand);
            Ok(())
        })
    }

    fn step_stage(
        &mut self,
        stage: &mut Stage,
        rules: &mut impl FnMut(&mut Self, &mut Stage),
        had_hand: &mut bool,
    ) {
        self.gfx.clear(Color::BLACK);
        rules(self, stage);
        stage.update(&self.input, self.time.delta());
        stage.draw(&mut self.gfx);
        // Only on a change, so that a game's own cursor stays.
        if std::mem::replace(had_hand, stage.wants_hand_cursor()) != *had_hand {
            self.window.set_cursor(if *had_hand { Cursor::Hand } else { Cursor::Arrow });
        }
    }
}
