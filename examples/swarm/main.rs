//! Swarm, a complete shooter with thousands of enemies. Fly with WASD or the left stick. Aim and fire
//! with the mouse, the arrow keys or the right stick. Space, the right button or a trigger sets off a
//! bomb. Escape pauses.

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
