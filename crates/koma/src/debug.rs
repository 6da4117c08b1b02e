//! Pictures of what a game cannot otherwise see.

use koma_collision::{Body, Part, Shape, World};
use koma_gfx::{Cap, Gfx};
use koma_math::{Color, Rect, Vec2, vec2};

/// More grid lines than this would only hide the picture.
const MAX_LINES: f32 = 256.0;

/// Draws what the camera sees of a collision world, half transparent: the broad phase's grid in
/// black, its used cells in red, and each shape in a colour that its flags choose.
pub fn draw_world<T>(gfx: &mut Gfx, world: &World<T>) {
    draw_world_with(gfx, world, |_, flags| {
        Color::hsl((flags % 359) as f32 * 137.5, 0.85, 0.6).with_alpha(0.5)
    });
}

/// As [`draw_world`], with the colour chosen from each body and the flags of its part.
pub fn draw_world_with<T>(gfx: &mut Gfx, world: &World<T>, color: impl Fn(Body, u32) -> Color) {
    let (seen, cell_size) = (gfx.view().visible_rect(), world.cell_size());
    draw_grid(gfx, seen, cell_size);
    for cell in world.cells().filter(|cell| cell.overlaps(seen)) {
        gfx.hairline_strip(around(&cell.corners(), Color::RED.with_alpha(0.5)));
    }
    for (body, _) in world.iter() {
        let Some((shape, flags)) = world.shape(body).zip(world.flags(body)) else { continue };
        shape.parts(seen, |part| draw_part(gfx, part, color(body, flags & part.flags())));
    }
}

/// Draws what the camera sees of a collision shape, with a solid edge.
pub fn draw_shape(gfx: &mut Gfx, shape: &Shape, color: Color) {
    shape.parts(gfx.view().visible_rect(), |part| draw_part(gfx, part, color));
}

fn draw_grid(gfx: &mut Gfx, seen: Rect, cell_size: f32) {
    let (first, counts) = ((seen.min() / cell_size).ceil() * cell_size, seen.size() / cell_size);
    if counts.max_element() <= MAX_LINES {
        let marks = |axis: usize| {
            (0..=counts[axis] as u32).map(move |step| first[axis] + step as f32 * cell_size)
        };
        let columns = marks(0).flat_map(|x| [vec2(x, seen.y), vec2(x, seen.bottom())]);
        let rows = marks(1).flat_map(|y| [vec2(seen.x, y), vec2(seen.right(), y)]);
        gfx.hairlines(columns.chain(rows).map(|point| (point, Color::BLACK.with_alpha(0.5))));
    }
}

fn around(points: &[Vec2], color: Color) -> impl Iterator<Item = (Vec2, Color)> {
    points.iter().chain(points.first()).map(move |&point| (point, color))
}

fn draw_part(gfx: &mut Gfx, part: &Part<'_>, color: Color) {
    let (points, edge): (Vec<_>, _) = (part.points().collect(), color.with_alpha(1.0));
    match points[..] {
        [center] => {
            let radius = if part.radius() > 0.0 { part.radius() } else { 2.0 };
            gfx.circle(center, radius).color(color);
            gfx.circle(center, radius).outline(1.0).color(edge);
        }
        [from, to] if part.radius() > 0.0 => {
            gfx.line(from, to).thickness(2.0 * part.radius()).cap(Cap::Round).color(color);
            gfx.line(from, to)
                .thickness(2.0 * part.radius())
                .cap(Cap::Round)
                .outline(1.0)
                .color(edge);
        }
        [from, to] => _ = gfx.line(from, to).hairline().color(edge),
        _ => {
            gfx.polygon(points.iter().copied()).color(color);
            gfx.hairline_strip(around(&points, edge));
        }
    }
}
