//! Shapes, lines and paths. Turn the wheel to zoom in on the mouse: every edge stays smooth.

use std::f32::consts::TAU;

use koma::gfx::{FillRule, Mesh, Path, Vertex};
use koma::prelude::*;

const CORAL: Color = Color::hex(0xff6b81);
const AMBER: Color = Color::hex(0xffc857);
const MINT: Color = Color::hex(0x4fe3b0);
const SKY: Color = Color::hex(0x5ab8ff);
const VIOLET: Color = Color::hex(0xa083ff);
const PAGE: Rect = Rect::new(0.0, 0.0, 960.0, 540.0);

fn main() -> koma::Result<()> {
    let mut k =
        Koma::new(Config::new("Shapes").size(960, 540).resolution(Resolution::fit(960, 540)))?;
    let mut camera = Camera::new().bounds(PAGE);
    while k.start_frame() {
        let mouse = k.input.mouse_position();
        let under_mouse = camera.view(PAGE.size()).to_world(mouse);
        camera.zoom = (camera.zoom * 0.8_f32.powf(k.input.wheel().y)).clamp(1.0, 200.0);
        (camera.anchor, camera.position) = (mouse / PAGE.size(), under_mouse);

        k.gfx.clear(Color::hex(0x141a2e));
        let rows = [analytic_shapes, lines, paths];
        for (draw, row) in rows.into_iter().zip(0..) {
            for column in 0..5 {
                let center = vec2(96.0 + 192.0 * column as f32, 80.0 + 176.0 * row as f32);
                k.gfx.with((&camera, Transform::at(center)), |gfx| {
                    let label = draw(gfx, column, k.time.elapsed());
                    gfx.text(label, (0.0, 66.0)).size(15.0).align(Align::Center).alpha(0.7);
                });
            }
        }
        k.end_frame()?;
    }
    Ok(())
}

fn analytic_shapes(gfx: &mut Gfx, column: u32, time: f32) -> &'static str {
    let (center, card) = (Vec2::ZERO, Rect::from_center(Vec2::ZERO, (124.0, 88.0)));
    match column {
        0 => {
            gfx.rect(card).rotation(time.sin() * 0.15).corner_colors([CORAL, AMBER, VIOLET, SKY]);
            "rect"
        }
        1 => {
            gfx.rect(card).radius(26.0).gradient(MINT, SKY, Vec2::ONE);
            gfx.rect(card.grow(-10.0)).radius(16.0).border(2.0);
            "rounded"
        }
        2 => {
            gfx.circle(center, 42.0).radial_gradient(AMBER, CORAL);
            gfx.circle(center, 53.0).outline(3.0).color(CORAL);
            "circle"
        }
        3 => {
            for (color, index) in [SKY, VIOLET, MINT].into_iter().zip(0..) {
                let turn = time * 0.4 + index as f32 * TAU / 6.0;
                gfx.ellipse(center, (56.0, 20.0)).outline(3.0).rotation(turn).color(color);
            }
            gfx.circle(center, 8.0);
            "ellipse"
        }
        _ => {
            gfx.arc(center, 50.0, 0.0, TAU).outline(10.0).alpha(0.1);
            gfx.arc(center, 50.0, time, time + 4.2).outline(10.0).cap(Cap::Round).gradient(
                MINT,
                SKY,
                Vec2::X,
            );
            gfx.arc(
                center,
                34.0,
                0.6 * (time * 5.0).sin().abs(),
                TAU - 0.6 * (time * 5.0).sin().abs(),
            )
            .color(AMBER);
            "arc"
        }
    }
}

fn lines(gfx: &mut Gfx, column: u32, time: f32) -> &'static str {
    match column {
        0 => {
            for (cap, y) in [(Cap::Butt, -34.0), (Cap::Square, 0.0), (Cap::Round, 34.0)] {
                gfx.line((-50.0, y), (50.0, y)).thickness(20.0).cap(cap).gradient(VIOLET, CORAL);
            }
            "line caps"
        }
        1 => {
            for (join, y, color) in
                [(Join::Miter, -32.0, SKY), (Join::Bevel, 0.0, MINT), (Join::Round, 32.0, AMBER)]
            {
                let zigzag =
                    (0..5).map(|step| (step as f32 * 30.0 - 60.0, y + [12.0, -12.0][step % 2]));
                gfx.polyline(zigzag).thickness(12.0).join(join).color(color);
            }
            "joins"
        }
        2 => {
            let knot = (0..160).map(|step| step as f32 / 160.0 * TAU);
            let knot = knot.map(|turn| {
                vec2((turn * 3.0 + time * 0.5).sin() * 58.0, (turn * 2.0).sin() * 44.0)
            });
            gfx.polygon(knot)
                .outline(9.0)
                .join(Join::Round)
                .gradient(CORAL, AMBER, Vec2::X)
                .alpha(0.7);
            "crossings blend once"
        }
        3 => {
            gfx.circle(Vec2::ZERO, 56.0)
                .outline(3.0)
                .dashed(10.0, TAU * 56.0 / 22.0 - 10.0)
                .dash_offset(time * 20.0)
                .color(AMBER);
            let peg = |step: u32| Vec2::from_angle(step as f32 / 90.0 * TAU + time * 0.2) * 48.0;
            gfx.hairlines((0..90).flat_map(|step| [(peg(step), MINT), (peg(step * 2), VIOLET)]));
            "dashes and hairlines"
        }
        _ => {
            let wave = (0..=60).map(|step| step as f32 / 30.0 - 1.0);
            let wave =
                wave.map(|x| vec2(x * 70.0, (x * 11.0 - time * 4.0).sin() * 48.0 * (1.0 - x * x)));
            gfx.polyline(wave).thickness(4.0).join(Join::Round).cap(Cap::Round).gradient(
                SKY,
                MINT,
                Vec2::X,
            );
            "polyline"
        }
    }
}

fn paths(gfx: &mut Gfx, column: u32, time: f32) -> &'static str {
    let around = |step: u32, steps: f32, radius: f32| {
        Vec2::from_angle(step as f32 / steps * TAU + time * 0.3) * radius
    };
    match column {
        0 => {
            gfx.triangle((0.0, -50.0), (58.0, 46.0), (-58.0, 46.0)).gradient(SKY, VIOLET, Vec2::Y);
            "triangle"
        }
        1 => {
            let gear =
                (0..40).map(|step| around(step, 40.0, if step % 4 < 2 { 56.0 } else { 42.0 }));
            gfx.polygon(gear).gradient(AMBER, CORAL, Vec2::Y);
            "concave polygon"
        }
        2 => {
            gfx.polygon((0..7).map(|step| around(step * 3, 7.0, 58.0)))
                .fill_rule(FillRule::EvenOdd)
                .color(MINT);
            "even-odd fill"
        }
        3 => {
            let half = Path::new().move_to((0.0, 50.0)).cubic_to(
                (-104.0, -14.0),
                (-34.0, -84.0),
                (0.0, -26.0),
            );
            let heart = half.cubic_to((34.0, -84.0), (104.0, -14.0), (0.0, 50.0)).close();
            gfx.path(&heart).gradient(CORAL, VIOLET, Vec2::ONE);
            gfx.path(&heart).outline(3.0).join(Join::Round);
            "Bézier path"
        }
        _ => {
            let rim = |step| {
                Vertex::new(around(step, 6.0, 56.0)).color(Color::hsl(
                    step as f32 * 60.0,
                    0.9,
                    0.62,
                ))
            };
            let fan: Vec<_> = (0..6)
                .flat_map(|step| [Vertex::new(Vec2::ZERO), rim(step), rim(step + 1)])
                .collect();
            gfx.mesh(&Mesh::triangles(fan).unwrap_or_default());
            gfx.polygon((0..6).map(|step| around(step, 6.0, 56.0))).outline(2.0);
            "mesh"
        }
    }
}
