//! The Last Ember, a top-down adventure: fetch three embers from the cave, and light the beacon.
//!
//! Arrows, WASD or the left stick walk. Space or A talks, opens and swings the sword. Tab or Y opens
//! the bag, and Escape or Start pauses.

mod game;
mod hero;
mod level;
mod menus;
mod progress;
mod scene;
mod settings;
mod slimes;
mod sounds;
mod story;
mod world;

use koma::prelude::*;

fn main() -> koma::Result<()> {
    let mut k = Koma::new(game::config())?;
    let mut game = game::Game::new(&mut k)?;
    k.run(|k| game.frame(k))
}
