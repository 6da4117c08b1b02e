//! The ships of `swarm`: white line drawings that face right, to be tinted.

use std::f32::consts::TAU;

use koma::prelude::*;

pub(crate) fn save_all(folder: &std::path::Path) -> koma::Result<()> {
    crate::pictures::save(
        folder,
        &[
            ("ship", 96, 96, ship),
            ("dart", 48, 48, dart),
            ("spinner", 48, 48, spinner),
            ("brute", 80, 80, brute),
        ],
    )
}

fn wire(gfx: &mut Gfx, points: impl IntoIterator<Item = impl Into<Vec2>>, thickness: f32) {
    let points: Vec<_> = points.into_iter().map(|point| point.into() + gfx.size() / 2.0).collect();
    gfx.polygon(points.clone()).color(Color::rgb(0.16, 0.16, 0.16));
    gfx.polygon(points).outline(thickness).join(Join::Round);
}

fn star(corners: u8, radii: [f32; 2]) -> impl Iterator<Item = Vec2> {
    (0..corners).map(move |corner| {
        Vec2::from_angle(f32::from(corner) * TAU / f32::from(corners))
            * radii[usize::from(corner % 2)]
    })
}

fn ship(gfx: &mut Gfx) {
    for side in [-1.0, 1.0] {
        wire(
            gfx,
            [(22.0, 26.0), (-18.0, 36.0), (-36.0, 20.0), (-12.0, 8.0), (-8.0, 22.0)]
                .map(|(x, y)| (x, y * side)),
            4.0,
        );
    }
    wire(gfx, [(42.0, 0.0), (-12.0, 14.0), (-26.0, 0.0), (-12.0, -14.0)], 5.0);
    gfx.ellipse((48.0, 48.0), (10.0, 4.0));
}

fn dart(gfx: &mut Gfx) {
    wire(gfx, [(19.0, 0.0), (-16.0, 15.0), (-7.0, 0.0), (-16.0, -15.0)], 4.0);
}

fn spinner(gfx: &mut Gfx) {
    wire(gfx, star(8, [20.0, 8.0]), 4.0);
}

fn brute(gfx: &mut Gfx) {
    wire(gfx, star(6, [34.0, 34.0]), 5.0);
    wire(gfx, star(6, [19.0, 8.0]), 4.0);
}
