//! A complete game. Move with the arrow keys, A and D, the mouse or a gamepad; Space or a click
//! launches; P pauses; F fills the screen; Escape quits.

mod game;
mod rules;
mod scene;

use koma::prelude::*;

fn main() -> koma::Result<()> {
    let mut k = Koma::new(game::config())?;
    let mut game = game::Game::new(&mut k)?;
    k.run(move |k| {
        game.frame(k);
        Ok(())
    })
}
