//! Split screen with a minimap. Arrow keys walk; the wheel zooms; Space shakes; a click plants a
//! tree. The right-hand camera turns with a wandering friend.

use koma::gfx::{Cull, Layer};
use koma::prelude::*;

const WORLD: Rect = Rect::new(0.0, 0.0, 2400.0, 1800.0);

struct Forest {
    grass: Texture,
    tree: Texture,
    hero: Texture,
    trees: Vec<Vec2>,
    walkers: [Vec2; 2],
}

fn main() -> koma::Result<()> {
    let mut k = Koma::new(Config::new("Cameras").size(960, 540).filter(Filter::Linear))?;
    let mut place = || vec2(k.random.unit(), k.random.unit()) * WORLD.size();
    let mut forest = Forest {
        trees: (0..170)
            .map(|_| place())
            .filter(|tree| tree.distance(WORLD.center()) > 190.0)
            .collect(),
        grass: k.assets.load::<Texture>("grass.png").wrap(Wrap::Repeat).mipmaps(Filter::Linear),
        tree: k.assets.load::<Texture>("tree.png").mipmaps(Filter::Linear),
        hero: k.assets.load("hero.png"),
        walkers: [WORLD.center(); 2],
    };
    let mut player = Camera::centered_on(WORLD.center()).bounds(WORLD);
    let mut friend = Camera::centered_on(WORLD.center()).zoom(0.6);

    while k.start_frame() {
        let (time, delta, size) = (k.time.elapsed(), k.time.delta(), k.gfx.size());
        let axis = |less, more| f32::from(k.input.down(more)) - f32::from(k.input.down(less));
        let walk = vec2(axis(Key::Left, Key::Right), axis(Key::Up, Key::Down)).normalize_or_zero();
        forest.walkers[0] = WORLD.closest_point(forest.walkers[0] + walk * 320.0 * delta);
        forest.walkers[1] =
            WORLD.center() + vec2((time * 0.2).sin() * 700.0, (time * 0.4).sin() * 300.0);

        player = player.viewport((0.0, 0.0, size.x / 2.0, size.y));
        player.zoom = (player.zoom * 0.9_f32.powf(k.input.wheel().y)).clamp(0.4, 3.0);
        player.follow(forest.walkers[0], 0.15, delta);
        player.update(delta);
        if k.input.pressed(Key::Space) {
            player.shake(16.0, 0.5);
        }
        friend = friend
            .viewport((size.x / 2.0, 0.0, size.x / 2.0, size.y))
            .rotation((time * 0.3).sin() * 0.6);
        friend.follow(forest.walkers[1], 0.3, delta);

        let views = [player, friend].map(|camera| camera.view(size));
        let mouse = k.input.mouse_position();
        if k.input.pressed(Mouse::Left) {
            forest.trees.push(views[usize::from(mouse.x > size.x / 2.0)].to_world(mouse));
        }

        k.gfx.clear(Color::hex(0x16281f));
        for camera in [&player, &friend] {
            k.gfx.with((camera, Cull(true)), |gfx| forest.draw(gfx));
        }
        // Above the forest, whose layers are y coordinates.
        k.gfx.with(Layer(WORLD.height + 1.0), |gfx| {
            gfx.line((size.x / 2.0, 0.0), (size.x / 2.0, size.y))
                .thickness(4.0)
                .color(Color::hex(0x16281f));
            let map = Rect::from_center((size.x / 2.0, size.y - 76.0), (160.0, 120.0));
            gfx.rect(map.grow(6.0)).radius(8.0).color(Color::hex(0x16281f));
            gfx.with(&Camera::showing(WORLD).viewport(map), |gfx| {
                gfx.clear(Color::hex(0x2f5a3a));
                forest
                    .trees
                    .iter()
                    .for_each(|&tree| drop(gfx.circle(tree, 22.0).color(Color::hex(0x5fae6a))));
                for view in views {
                    gfx.polygon(view.viewport().corners().map(|corner| view.to_world(corner)))
                        .outline(18.0);
                }
            });
        });
        k.end_frame()?;
    }
    Ok(())
}

impl Forest {
    fn draw(&self, gfx: &mut Gfx) {
        gfx.sprite_rect(&self.grass, WORLD).source(WORLD);
        for &tree in &self.trees {
            gfx.ellipse(tree, (46.0, 14.0)).color(Color::BLACK).alpha(0.22);
            gfx.sprite(&self.tree, tree).origin((0.5, 0.98)).scale(0.7).layer(tree.y);
        }
        for (walker, color) in self.walkers.into_iter().zip([Color::WHITE, Color::hex(0xb9d4ff)]) {
            gfx.ellipse(walker, (24.0, 8.0)).color(Color::BLACK).alpha(0.25);
            gfx.sprite(&self.hero, walker)
                .origin((0.5, 0.95))
                .scale(0.5)
                .color(color)
                .layer(walker.y);
        }
    }
}
