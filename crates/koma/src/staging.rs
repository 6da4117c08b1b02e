use koma_math::Color;
use koma_stage::Stage;

use crate::{Cursor, Koma, Result};

impl Koma {
    /// Runs a stage until the game closes. Each frame it clears to black, calls `frame` for the game's
    /// own rules, then updates and draws the stage and sets the hand cursor.
    ///
    /// What `frame` draws lies under the stage, unless it has a higher layer.
    ///
    /// ```no_run
    /// # use koma::prelude::*;
    /// use koma::stage::Stage;
    /// fn main() -> koma::Result<()> {
    ///     let mut stage = Stage::new();
    ///     let ball = stage.circle((400.0, 300.0), 40.0).hand_cursor(true).id();
    ///     Koma::new(Config::new("Click"))?.run_stage(stage, |k, stage| {
    ///         if stage.clicked() == Some(ball) {
    ///             stage[ball].color = k.random.color();
    ///         }
    ///     })
    /// }
    /// ```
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
            k.gfx.clear(Color::BLACK);
            frame(k, &mut stage);
            stage.update(&k.input, k.time.delta());
            stage.draw(&mut k.gfx);
            // Only on a change, so that a game's own cursor stays.
            if had_hand != stage.wants_hand_cursor() {
                had_hand = !had_hand;
                k.window.set_cursor(if had_hand { Cursor::Hand } else { Cursor::Arrow });
            }
            Ok(())
        })
    }
}
