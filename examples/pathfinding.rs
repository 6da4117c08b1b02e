//! The cheapest way across roads, grass, forest and water, to the pointer. Click to move the start;
//! D switches diagonals, P switches prices, and Space makes new land.

use koma::collision::{PathFinder, PathGrid};
use koma::math::{IVec2, Noise, ivec2};
use koma::prelude::*;

const SIZE: IVec2 = ivec2(48, 25);
const CELL: f32 = 20.0;
const ROAD: (f32, Color) = (0.4, Color::hex(0xd9bf8c));
const GRASS: (f32, Color) = (1.0, Color::hex(0x6fb866));
const FOREST: (f32, Color) = (4.0, Color::hex(0x2f7a4d));
const WATER: (f32, Color) = (f32::INFINITY, Color::hex(0x3d7fc4));

struct Land(Noise);

impl Land {
    fn ground(&self, cell: IVec2) -> (f32, Color) {
        let bend = |along: i32| (self.0.at((along as f32 / 14.0, 0.4)) * 12.0) as i32;
        let is_road = |across: i32, along: i32| {
            (bend(along).min(bend(along + 1))..=bend(along).max(bend(along + 1))).contains(&across)
        };
        match self.0.layered(cell.as_vec2() / 8.0, 2) {
            _ if is_road(cell.y - 6, cell.x) || is_road(cell.x - 26, cell.y) => ROAD,
            ..0.36 => WATER,
            0.6.. => FOREST,
            _ => GRASS,
        }
    }
}

impl PathGrid for Land {
    fn contains(&self, cell: IVec2) -> bool {
        cell.cmpge(IVec2::ZERO).all() && cell.cmplt(SIZE).all()
    }

    fn is_blocked(&self, _: IVec2, to: IVec2) -> bool {
        self.ground(to) == WATER
    }

    fn price(&self, cell: IVec2) -> f32 {
        self.ground(cell).0
    }

    fn lowest_price(&self) -> f32 {
        ROAD.0
    }
}

fn main() -> koma::Result<()> {
    let config = Config::new("Path finding").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let [hero, coin] = ["hero.png", "coin.png"].map(|path| k.assets.load::<Texture>(path));
    let coin = coin.region((0.0, 0.0, 48.0, 48.0));
    let (mut land, mut start, mut goal) = (Land(Noise::new(4)), ivec2(2, 7), ivec2(44, 20));
    let (mut diagonals, mut priced) = (true, true);
    let middle = |cell: IVec2| (cell.as_vec2() + 0.5) * CELL;

    while k.start_frame() {
        let pointed = (k.input.mouse_position() / CELL).floor().as_ivec2();
        goal = if k.input.mouse_moved() { pointed } else { goal };
        start = if k.input.pressed(Mouse::Left) { pointed } else { start };
        diagonals ^= k.input.pressed(Key::D);
        priced ^= k.input.pressed(Key::P);
        if k.input.pressed(Key::Space) {
            land = Land(Noise::new(k.random.next_u64()));
        }
        let route =
            PathFinder::new().diagonals(diagonals).ignore_prices(!priced).find(&land, start, goal);

        k.gfx.clear(Color::hex(0x15182b));
        for cell in (0..SIZE.y).flat_map(|y| (0..SIZE.x).map(move |x| ivec2(x, y))) {
            let color = land.ground(cell).1;
            k.gfx.rect((cell.as_vec2() * CELL, CELL)).color(color.lerp(Color::BLACK, 0.12));
            k.gfx.rect(Rect::from_center(middle(cell), CELL - 2.0)).radius(4.0).color(color);
        }
        let status = match &route {
            Ok(route) => {
                let points = [start].into_iter().chain(route.cells.iter().copied()).map(middle);
                k.gfx
                    .polyline(points.clone())
                    .thickness(9.0)
                    .join(Join::Round)
                    .color(Color::hex(0x15182b));
                k.gfx.polyline(points).thickness(4.0).join(Join::Round);
                format!("{} steps, costing {:.1}", route.cells.len(), route.cost)
            }
            Err(_) => "No way there".to_owned(),
        };
        k.gfx.sprite(&hero, middle(start)).size((44.0, 44.0));
        k.gfx.sprite(&coin, middle(goal)).size((28.0, 28.0));
        let switch = |on| if on { "on" } else { "off" };
        k.gfx.text(status, (16.0, 510.0)).size(17.0);
        k.gfx
            .text(
                format_args!(
                    "D: diagonals {}     P: prices {}     Space: new land",
                    switch(diagonals),
                    switch(priced)
                ),
                (480.0, 511.0),
            )
            .size(16.0)
            .color(Color::hex(0xa9b1d6));
        k.end_frame()?;
    }
    Ok(())
}
