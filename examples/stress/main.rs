//! `stress SCENE [COUNT]` draws a benchmark scene and prints, last, the mean ms a frame. With a scene
//! that it does not have, it lists them. Build it with `--release`.

mod draw;
mod scene;

use koma::prelude::*;

fn main() -> koma::Result<()> {
    let mut run = scene::Run::from_arguments();
    let mut k = Koma::new(Config::new("Stress").size(scene::WIDTH, scene::HEIGHT).vsync(false))?;
    // On a display of just that size it would open smaller, and have less to draw than its peers.
    k.window.set_size(scene::WIDTH, scene::HEIGHT);
    let props = draw::Props::new(run.scene)?;
    while k.start_frame() {
        k.gfx.clear(Color::BLACK);
        props.draw(&mut k.gfx, run.items())?;
        k.end_frame()?;
        if k.time.frame() == 2 {
            let koma::gfx::Stats { draw_calls, state_changes, bytes_sent, .. } = k.gfx.stats();
            println!(
                "Draw calls {draw_calls}, state changes {state_changes}, bytes sent {bytes_sent}"
            );
        }
        if !run.end_frame() {
            break;
        }
    }
    Ok(())
}
