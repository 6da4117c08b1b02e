//! The first program: a sprite that follows the mouse.

use koma::prelude::*;

fn main() -> koma::Result<()> {
    let mut k = Koma::new(Config::new("Hello").size(800, 600))?;
    let hero = k.assets.load::<Texture>("hero.png");
    while k.start_frame() {
        k.gfx.clear(Color::CORNFLOWER_BLUE);
        k.gfx.sprite(&hero, k.input.mouse_position()).rotation(k.time.elapsed());
        k.end_frame()?;
    }
    Ok(())
}
