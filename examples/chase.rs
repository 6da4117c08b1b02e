//! A crowd follows the pointer through a cave by one flow field, and a scout goes there by a
//! straightened route. Click to dig or fill.

use koma::collision::{PathFinder, PathGrid, Solid, TileGrid, Waypoints};
use koma::math::{IVec2, Noise, ivec2};
use koma::prelude::*;

const SIZE: IVec2 = ivec2(64, 36);
const CELL: f32 = 15.0;
const SPARKS: [Color; 3] = [Color::hex(0xff7a45), Color::hex(0xffb347), Color::hex(0xff4f8b)];
const SCOUT: Color = Color::hex(0x7df9e0);

struct Follower {
    position: Vec2,
    velocity: Vec2,
    speed: f32,
}

fn cells() -> impl Iterator<Item = IVec2> {
    (0..SIZE.y).flat_map(|y| (0..SIZE.x).map(move |x| ivec2(x, y)))
}

fn main() -> koma::Result<()> {
    let mut k =
        Koma::new(Config::new("Chase").size(960, 540).resolution(Resolution::fit(960, 540)))?;
    let (mut cave, noise) = (TileGrid::new(SIZE.x as u32, SIZE.y as u32, CELL)?, Noise::new(11));
    for cell in cells().filter(|cell| noise.layered(cell.as_vec2() / 5.0, 2) > 0.57) {
        cave.set(cell, Solid::FULL)?;
    }
    let open: Vec<_> = cells()
        .filter(|&cell| cave.get(cell).is_none())
        .map(|cell| cave.cell_center(cell))
        .collect();
    let nearest_open = |point: Vec2| {
        open.iter().copied().min_by_key(|open| open.distance(point) as u32).unwrap_or(point)
    };
    let (mut goal, mut scout) =
        (nearest_open(vec2(700.0, 250.0)), nearest_open(vec2(100.0, 460.0)));
    let hatch = |random: &mut Random| Follower {
        position: random.pick(&open).copied().unwrap_or_default() + random.direction() * 6.0,
        velocity: Vec2::ZERO,
        speed: random.range(50.0..130.0),
    };
    let mut crowd: Vec<_> = (0..6000).map(|_| hatch(&mut k.random)).collect();

    let finder = PathFinder::new().diagonals(true);
    let (mut field, mut way) = (finder.flow_field(&cave, goal), Waypoints::default());
    while k.start_frame() {
        let (delta, pointed) = (k.time.delta(), cave.cell_at(k.input.mouse_position()));
        goal = if k.input.mouse_moved() { k.input.mouse_position() } else { goal };
        if k.input.pressed(Mouse::Left) && cave.contains(pointed) {
            cave.set(pointed, cave.get(pointed).is_none().then_some(Solid::FULL))?;
            field.refresh();
        }
        field.update(&cave, goal);
        for follower in &mut crowd {
            let heading = field.direction(&cave, follower.position);
            follower.velocity =
                follower.velocity.lerp(heading * follower.speed, (9.0 * delta).min(1.0));
            follower.position += follower.velocity * delta;
            if heading == Vec2::ZERO || follower.position.distance(goal) < 12.0 {
                *follower = hatch(&mut k.random);
            }
        }
        way = finder.find_straight(&cave, scout, goal, 6.0).unwrap_or(way);
        scout = way.follow(scout, 90.0, delta);

        k.gfx.clear(Color::hex(0x0d0f1e));
        for (follower, color) in crowd.iter().zip(SPARKS.into_iter().cycle()) {
            let tail = follower.position - follower.velocity * 0.07;
            k.gfx
                .line(tail, follower.position)
                .thickness(1.5)
                .color(color)
                .alpha(0.55)
                .blend(Blend::Add);
        }
        for (grow, color) in [(2.0, Color::hex(0x4a5491)), (0.5, Color::hex(0x262c52))] {
            for (cell, _) in cave.tiles_in((0.0, 0.0, 960.0, 540.0)) {
                k.gfx.rect(cave.cell_rect(cell).grow(grow)).radius(grow + 1.0).color(color);
            }
        }
        k.gfx
            .polyline([scout].iter().chain(way.points()).copied())
            .thickness(2.5)
            .join(Join::Round)
            .color(SCOUT);
        for &corner in way.points() {
            k.gfx.circle(corner, 3.5).color(SCOUT);
        }
        k.gfx.circle(scout, 6.0).color(SCOUT);
        k.gfx.circle(goal, 12.0).outline(3.0);
        k.end_frame()?;
    }
    Ok(())
}
