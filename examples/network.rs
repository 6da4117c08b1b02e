//! Drifting points that shy from the pointer. Click to add one; G switches gravity, M the pointer's
//! effect, and Tab the debug view.

use koma::particles::{MouseMode, Network, NetworkOptions};
use koma::prelude::*;

fn main() -> koma::Result<()> {
    let mut k = Koma::new(Config::new("Network").size(960, 540))?;
    let mut options = NetworkOptions::default();
    (options.density, options.reach, options.size) = (330.0, 105.0, 1.8);
    options.color = Color::hex(0x7ee0ff).with_alpha(0.6);
    let (mut network, mut debug) =
        (Network::new(k.gfx.bounds(), options, k.random.next_u64())?, false);

    while k.start_frame() {
        debug ^= k.input.pressed(Key::Tab);
        if k.input.pressed(Key::G) {
            (options.pull, options.repulsion) =
                if options.pull > 0.0 { (0.0, 0.0) } else { (0.5, 4.0) };
        }
        if k.input.pressed(Key::M) {
            options.mouse =
                if options.mouse == MouseMode::Move { MouseMode::Shift } else { MouseMode::Move };
        }
        if k.input.pressed(Mouse::Left) {
            network.add(k.input.mouse_position()).radius = 4.0;
        }
        network.set_options(options)?;
        network.set_area(k.gfx.bounds());
        network.update(k.time.delta(), k.input.is_mouse_inside().then(|| k.input.mouse_position()));

        k.gfx.rect(k.gfx.bounds()).gradient(Color::hex(0x0b1030), Color::hex(0x35185a), Vec2::ONE);
        network.draw(&mut k.gfx);
        if debug {
            network.draw_debug(&mut k.gfx);
        }
        k.end_frame()?;
    }
    Ok(())
}
