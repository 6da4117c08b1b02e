//! Plays the level by itself, behind the title and in the tests.

use koma::prelude::*;

use super::rules::{GROUND, HARMFUL, Intent, Round};

pub(crate) fn intent(round: &Round) -> Intent {
    let meets = |mask, area: Rect| {
        round.world.query(area.translate(round.position)).mask(mask).first().is_some()
    };
    // Tall enough that a slope does not count as a wall.
    let wall = meets(GROUND, Rect::new(4.0, -31.0, 14.0, 2.0))
        && meets(GROUND, Rect::new(4.0, -22.0, 14.0, 2.0));
    let pit = !round.has_floor(round.position + vec2(5.0, -8.0), 60.0);
    let threat = meets(HARMFUL, Rect::new(0.0, -14.0, 27.0, 16.0));
    let is_rising = round.velocity.y < 0.0;
    Intent {
        run: 1.0,
        jump: is_rising || (round.in_air == 0.0 && (wall || pit || threat)),
        down: false,
    }
}
