//! Dusk, a complete platformer. Run with the arrow keys, A and D, or a gamepad; jump with Space or the
//! bottom face button, and hold down as you do to drop through a plank. Escape pauses. The level is
//! `assets/platformer/level.tmx`, which Tiled can edit.

mod game;
#[path = "../shared/menus.rs"]
mod menus;
mod pilot;
mod rules;
mod scene;

use koma::prelude::*;

fn main() -> koma::Result<()> {
    let mut k = Koma::new(game::config())?;
    let mut game = game::Game::new(&mut k)?;
    k.run(move |k| game.frame(k))
}
