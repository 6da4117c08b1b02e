//! How many sprites can this machine move? Hold the left button to pour more out, and the right to
//! take some away. Build it with `--release`.

use koma::prelude::*;

const GRAVITY: f32 = 900.0;
/// Bunnies a second, while a button is held.
const POUR_RATE: f32 = 20_000.0;

struct Bunny {
    position: Vec2,
    velocity: Vec2,
    color: Color,
}

impl Bunny {
    fn new(position: Vec2, random: &mut Random) -> Self {
        let velocity = random.direction() * random.range(60.0..520.0);
        Self { position, velocity, color: Color::hsl(random.range(0.0..360.0), 0.9, 0.84) }
    }

    fn hop(&mut self, delta: f32, room: Vec2, random: &mut Random) {
        self.velocity.y += GRAVITY * delta;
        self.position += self.velocity * delta;
        if !(0.0..room.x).contains(&self.position.x) {
            self.velocity.x = self.velocity.x.copysign(-self.position.x);
        }
        if self.position.y > room.y {
            (self.position.y, self.velocity.y) = (room.y, -random.range(300.0..1000.0));
        }
    }
}

fn main() -> koma::Result<()> {
    let mut k = Koma::new(Config::new("Bunnymark").size(960, 540).filter(Filter::Linear))?;
    let texture = k.assets.load::<Texture>("bunny.png");
    let scattered = |_| Bunny::new(k.random.point_in(k.gfx.bounds()), &mut k.random);
    let mut bunnies: Vec<_> = (0..400).map(scattered).collect();

    while k.start_frame() {
        let (delta, size) = (k.time.delta(), k.gfx.size());
        let poured = (POUR_RATE * delta) as usize;
        if k.input.down(Mouse::Left) {
            bunnies
                .extend((0..poured).map(|_| Bunny::new(k.input.mouse_position(), &mut k.random)));
        }
        if k.input.down(Mouse::Right) {
            bunnies.truncate(bunnies.len().saturating_sub(poured));
        }

        k.gfx.rect(k.gfx.bounds()).gradient(Color::hex(0x4f9be8), Color::hex(0xcdeeff), Vec2::Y);
        k.gfx
            .ellipse((size.x / 2.0, size.y + 20.0), (size.x * 0.7, 90.0))
            .color(Color::hex(0x6cc46a));
        for bunny in &mut bunnies {
            bunny.hop(delta, size - vec2(0.0, 19.0), &mut k.random);
            let lean = bunny.velocity.x * bunny.velocity.y * -1e-6;
            k.gfx.sprite(&texture, bunny.position).scale(0.5).rotation(lean).color(bunny.color);
        }
        let count = format_args!("{} bunnies", bunnies.len());
        k.gfx
            .text(count, (size.x - 16.0, 10.0))
            .size(40.0)
            .align(Align::Right)
            .outline(4.0, Color::hex(0x2b2140));
        k.draw_stats();
        k.end_frame()?;
    }
    Ok(())
}
