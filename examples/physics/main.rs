//! Rigid bodies from rapier2d as entities in hecs, on Koma's fixed ticks. The ground is the merged
//! outline of a Tiled layer, and the planks are tile objects. Click for a blast, hold the right button
//! to pour, and press Tab to hide the outlines.

mod world;

use koma::prelude::*;

use self::world::{Kind, Look, Motion, Simulation};

const INK: Color = Color::hex(0x1a1c2c);

fn main() -> koma::Result<()> {
    let mut k =
        Koma::new(Config::new("Physics").size(960, 544).resolution(Resolution::fit(480, 272)))?;
    let map = k.assets.load::<Handle<TileMap>>("platformer/valley.tmx").wait()?;
    let [crate_texture, coin] = ["crate.png", "coin.png"].map(|path| {
        k.assets.load::<Texture>(path).filter(Filter::Linear).region((0.0, 0.0, 96.0, 96.0))
    });
    let coin = coin.region((4.0, 4.0, 40.0, 40.0));
    let mut simulation = Simulation::new(&map)?;
    for (row, y) in (1..=5_u8).rev().zip(0_u8..) {
        for column in 0..row {
            let place = vec2(
                232.0 + (f32::from(column) - f32::from(row - 1) / 2.0) * 17.0,
                232.0 - f32::from(y) * 16.0,
            );
            simulation.add(Look { kind: Kind::Crate, size: 16.0 }, place, 0.0);
        }
    }
    let (mut ticks, mut shows_outlines) = (0_u32, true);

    while k.start_frame() {
        shows_outlines ^= k.input.pressed(Key::Tab);
        while k.tick() {
            ticks += 1;
            let pointer = k.input.mouse_position();
            if k.input.pressed(Mouse::Left) {
                simulation.blast(pointer);
            }
            let spout = vec2([80.0, 384.0, 240.0][ticks as usize / 8 % 3], -12.0);
            let source = if k.input.down(Mouse::Right) { pointer } else { spout };
            if ticks.is_multiple_of(8) {
                let kind = if k.random.chance(0.3) { Kind::Crate } else { Kind::Coin };
                let look = Look { kind, size: k.random.range(9.0..16.0) };
                simulation.add(look, source + k.random.direction() * 9.0, k.random.range(0.0..1.5));
            }
            simulation.step(k.time.delta());
        }

        k.gfx
            .rect(k.gfx.bounds())
            .corner_colors([0x262050, 0x38286a, 0xffb878, 0xffe8a0].map(Color::hex));
        k.gfx
            .circle((350.0, 150.0), 70.0)
            .radial_gradient(Color::hex(0xffd890).with_alpha(0.7), Color::TRANSPARENT);
        k.gfx.circle((350.0, 150.0), 19.0).color(Color::hex(0xfff4c8));
        map.draw(&mut k.gfx);
        for (look, motion) in simulation.entities.query_mut::<(&Look, &Motion)>() {
            let (position, angle) = motion.at(k.time.tick_blend());
            let texture = if look.kind == Kind::Crate { &crate_texture } else { &coin };
            k.gfx.sprite(texture, position).size(look.size).rotation(angle);
        }
        for outline in simulation.outlines.iter().filter(|_| shows_outlines) {
            k.gfx.polygon(outline.points.iter().copied()).outline(0.75).color(Color::hex(0x9ff8ff));
        }
        let help = format_args!(
            "{} bodies   Click: blast   Right button: pour   Tab: outlines",
            simulation.entities.len()
        );
        k.gfx.text(help, (240.0, 260.0)).size(8.0).centered().outline(1.0, INK);
        k.end_frame()?;
    }
    Ok(())
}
