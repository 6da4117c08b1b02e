//! A character among tiles, slopes, stairs and lifts, with a lamp made of rays. Walk with the
//! arrow keys, jump with Space, and drop with Down. The pointer is a probe; Tab shows the debug view.

use std::f32::consts::TAU;

use koma::collision::{Body, Shape, Slide, Solid, TileGrid, World};
use koma::debug::{draw_shape, draw_world};
use koma::gfx::{Mesh, Vertex};
use koma::prelude::*;

const TILE: f32 = 30.0;
const LEVEL: [&str; 18] = [
    r"################################",
    r"#                              #",
    r"#                              #",
    r"#                              #",
    r"#####                      #####",
    r"#                              #",
    r"#                              #",
    r"#     ----            ----     #",
    r"#                              #",
    r"#                              #",
    r"#----                      ----#",
    r"#                              #",
    r"#                              #",
    r"###\     ---            /##\   #",
    r"####\                  /####\  #",
    r"#####\        /#\     /######\ #",
    r"################################",
    r"################################",
];
const START: Vec2 = vec2(440.0, 300.0);
const GLOW: Color = Color::hex(0xffd98a);

fn level() -> koma::Result<TileGrid> {
    let mut grid = TileGrid::new(32, 18, TILE)?;
    let slope = |top: f32| Solid::shaped(Shape::polygon([(top, 0.0), (0.0, TILE), (TILE, TILE)]));
    for (row, y) in LEVEL.into_iter().zip(0..) {
        for (letter, x) in row.chars().zip(0..) {
            let tile = match letter {
                '#' => Solid::FULL,
                '/' => slope(TILE),
                '\\' => slope(0.0),
                '-' => Solid::shaped(Rect::new(0.0, 0.0, TILE, 8.0)).one_way(),
                _ => continue,
            };
            grid.set((x, y), tile)?;
        }
    }
    Ok(grid)
}

fn main() -> koma::Result<()> {
    let config = Config::new("Collision").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let fox = k.assets.load::<Texture>("hero.png");
    let mut world = World::new();
    world.add(level()?, Color::hex(0x39416e));
    world.add(Circle::new((620.0, 330.0), 26.0), Color::hex(0xff7eb6));
    world.add(Shape::capsule((340.0, 130.0), (410.0, 100.0), 14.0), Color::hex(0x7aa2ff));
    let blade = Shape::polygon([(-46.0, 26.0), (46.0, 26.0), (0.0, -52.0)]).at((560.0, 150.0));
    let spinner = world.add(&blade, Color::hex(0x5ee0b5)).body();
    let lifts = [(vec2(250.0, 270.0), vec2(0.0, 70.0)), (vec2(640.0, 268.0), vec2(110.0, 0.0))]
        .map(|(home, swing)| {
            (world.add(Rect::from_center(home, (84.0, 12.0)), GLOW).body(), home, swing)
        });
    let stairs = (1..=3).map(|step| {
        Rect::from_center((300.0, 480.0), (130.0 - 30.0 * step as f32, 16.0 * step as f32))
    });
    world.add(Shape::group(stairs), Color::hex(0x39416e));
    let hero = world.add(Rect::from_center(START, (28.0, 30.0)), Color::TRANSPARENT).body();
    let (mut velocity, mut is_standing, mut debug) = (Vec2::ZERO, false, false);

    while k.start_frame() {
        let delta = k.time.delta();
        debug ^= k.input.pressed(Key::Tab);
        world.set_shape(spinner, blade.rotated(k.time.elapsed() * 0.6));
        for (lift, home, swing) in lifts {
            world.move_platform(lift, home + swing * k.time.elapsed().sin());
        }
        velocity = vec2(
            k.input.axis([Control::ARROWS, Control::WASD, Control::LEFT_STICK]) * 260.0,
            velocity.y + 1700.0 * delta,
        );
        if is_standing && k.input.since_pressed((Key::Space, Key::Up, Pad::A)) < 0.1 {
            velocity.y = -640.0;
        }
        let slide = Slide::PLATFORMER
            .step_height(8.0)
            .corner_slip(8.0)
            .drop_through(k.input.down([Key::Down, Key::S]));
        let moved = world.move_and_slide(hero, velocity, delta, slide);
        (velocity, is_standing) = (moved.velocity, moved.floor.is_some());
        if moved.crushed_by.is_some() {
            world.set_position(hero, START);
        }

        k.gfx.clear(Color::hex(0x15182b));
        draw_lamp(&mut k.gfx, &world, hero, moved.position)?;
        if debug {
            draw_world(&mut k.gfx, &world);
        } else {
            draw_bodies(&mut k.gfx, &world, hero);
        }
        k.gfx.sprite(&fox, moved.position - vec2(0.0, 2.0)).size((42.0, 42.0));
        if k.input.is_mouse_inside() {
            draw_probe(&mut k.gfx, &world, Circle::new(k.input.mouse_position(), 22.0));
        }
        k.gfx
            .text("Arrows walk, Space jumps, Down drops, Tab shows the broad phase", (480.0, 512.0))
            .size(16.0)
            .centered();
        k.end_frame()?;
    }
    Ok(())
}

fn draw_bodies(gfx: &mut Gfx, world: &World<Color>, hero: Body) {
    for (body, &color) in world.iter().filter(|(body, _)| *body != hero) {
        world.shape(body).into_iter().for_each(|shape| draw_shape(gfx, shape, color));
    }
}

/// A fan of triangles between the ends of rays, fading with distance.
fn draw_lamp(gfx: &mut Gfx, world: &World<Color>, hero: Body, center: Vec2) -> koma::Result<()> {
    const RAYS: u32 = 720;
    let ends = (0..=RAYS).map(|index| {
        let reach = Vec2::from_angle(index as f32 * TAU / RAYS as f32) * 520.0;
        let fraction =
            world.query(center).except(hero).sweep(reach).map_or(1.0, |hit| hit.impact.fraction);
        Vertex::new(center + reach * fraction).color(GLOW.with_alpha(0.5 * (1.0 - fraction)))
    });
    let vertices: Vec<_> =
        [Vertex::new(center).color(GLOW.with_alpha(0.5))].into_iter().chain(ends).collect();
    let fan: Vec<_> = (1..=RAYS).flat_map(|index| [0, index, index + 1]).collect();
    gfx.mesh(&Mesh::new(vertices, fan)?);
    Ok(())
}

/// A ring at the pointer, and another where each contact would push it to.
fn draw_probe(gfx: &mut Gfx, world: &World<Color>, probe: Circle) {
    gfx.circle(probe.center, probe.radius).outline(2.0);
    for contact in world.query(probe).hits().map(|hit| hit.contact) {
        gfx.circle(probe.center + contact.normal * contact.depth, probe.radius)
            .outline(2.0)
            .color(GLOW);
        gfx.line(contact.point, contact.point + contact.normal * 36.0).thickness(2.0).color(GLOW);
        gfx.circle(contact.point, 4.0).color(GLOW);
    }
}
