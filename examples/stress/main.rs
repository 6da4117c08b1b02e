//! `stress SCENE [COUNT]` draws a benchmark scene and prints, last, the mean ms a frame. The scenes
//! are `empty`, `sprites`, `textures`, `circles`, `text` and `mixed`. Build it with `--release`.

mod draw;
mod scene;

use koma::prelude::*;

fn main() -> koma::Result<()> {
    let mut run = scene::Run::from_arguments();
    let mut k = Koma::new(Config::new("Stress").size(scene::WIDTH, scene::HEIGHT).vsync(false))?;
    let textures = draw::textures()?;
    while k.start_frame() {
        k.gfx.clear(Color::BLACK);
        draw::draw(&mut k.gfx, run.scene, run.items(), &textures);
        k.end_frame()?;
        if !run.end_frame() {
            break;
        }
    }
    Ok(())
}
