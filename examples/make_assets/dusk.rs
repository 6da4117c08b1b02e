//! The platformer's tiles, props and backdrops.

use std::f32::consts::TAU;

use koma::prelude::*;

use crate::pixel_art::paint;

/// Where each kind of tile starts in the tileset. Ground has eight, by which of its top, left and
/// right sides are bare. Slopes have four: up, down, and what lies under each.
pub(crate) mod tile {
    pub(crate) const GROUND: u32 = 0;
    pub(crate) const SLOPE: u32 = 8;
    pub(crate) const PLANK: u32 = 12;
    pub(crate) const SPIKES: u32 = 13;
    pub(crate) const DEEP_WATER: u32 = 14;
    pub(crate) const WAVES: u32 = 16;
    pub(crate) const PLANTS: u32 = 20;
}

const CLEAR: Color = Color::TRANSPARENT;
const HEART: [&str; 8] = [
    " ooo ooo ",
    "owrrorrro",
    "orrrrrrro",
    "orrrrrrro",
    " orrrrro ",
    "  orrro  ",
    "   oro   ",
    "    o    ",
];
const CHEST: [&str; 12] = [
    "  oooooooooooo  ",
    " oyaaaaaaaaaayo ",
    "oyyaaaaaaaaaayyo",
    "oyynnnnnnnnnnyyo",
    "oooooooyyooooooo",
    "oyynnnoywonnnyyo",
    "oyyaaaoyyoaaayyo",
    "oyyaaaaooaaaayyo",
    "oyyaaaaaaaaaayyo",
    "oyynnnnnnnnnnyyo",
    "oyyyyyyyyyyyyyyo",
    "oooooooooooooooo",
];

pub(crate) fn save_all(folder: &std::path::Path) -> koma::Result<()> {
    Image::from_fn(128, 48, |x, y| tiles(y / 16 * 8 + x / 16, x % 16, y % 16))?
        .save_png(folder.join("tiles.png"))?;
    Image::from_fn(64, 64, |x, y| props(y / 16 * 4 + x / 16, (x % 16) as i32, (y % 16) as i32))?
        .save_png(folder.join("props.png"))?;
    for (name, color) in
        ["sky", "peaks", "hills", "woods"].into_iter().zip([sky, peaks, hills, woods])
    {
        Image::from_fn(320, 224, |x, y| color(x as f32, y as f32))?
            .save_png(folder.join(format!("{name}.png")))?;
    }
    Ok(())
}

/// A number from 0 to 1 that depends only on the two given.
pub(crate) fn luck(a: u32, b: u32) -> f32 {
    Random::new(u64::from(a) << 32 | u64::from(b)).unit()
}

/// Grass, and then earth with stones in it, by the depth below the surface.
fn earth(x: u32, y: u32, depth: i32) -> Color {
    let grass = 3 + (luck(x / 2, 1) * 3.0) as i32;
    let (stone_x, stone_y) = ((x + y / 5 * 3) % 16 / 4, y / 5);
    let is_stone = luck(stone_x, stone_y + 9) < 0.3
        && !(x + y / 5 * 3).is_multiple_of(4)
        && y % 5 < 3
        && y < 15;
    Color::hex(match depth {
        ..0 => return CLEAR,
        0 => 0xc6e86a,
        _ if depth < grass - 1 => 0x6cba52,
        _ if depth <= grass => 0x388458,
        _ if depth <= grass + 2 => 0x352438,
        _ if is_stone && y.is_multiple_of(5) => 0x84585a,
        _ if is_stone => 0x6a4650,
        _ => 0x503446,
    })
}

fn tiles(index: u32, x: u32, y: u32) -> Color {
    let (column, row) = (x as i32, y as i32);
    match index {
        tile::GROUND..tile::SLOPE => {
            let depth = if index & 1 == 1 { row } else { 99 };
            let from_side = [(2, x), (4, 15 - x)]
                .into_iter()
                .filter(|side| index & side.0 != 0)
                .map(|side| side.1)
                .min();
            match from_side {
                Some(0) if depth == 0 => CLEAR,
                Some(0) if depth > 4 => Color::hex(0x261a2e),
                Some(1) if depth > 6 => Color::hex(0x84585a),
                _ => earth(x, y, depth),
            }
        }
        tile::SLOPE..tile::PLANK => {
            let surface = if index.is_multiple_of(2) { 15 - column } else { column };
            earth(x, y, row - surface + if index >= tile::SLOPE + 2 { 16 } else { 0 })
        }
        tile::PLANK => paint(
            &[
                "yyyyyyyayyyyyyya",
                "aaaaaaanaaaaaaan",
                "anaaaaananaaaaan",
                "nnnnnnnnnnnnnnnn",
                "oooooooooooooooo",
                "   on      on   ",
            ],
            column,
            row,
        )
        .unwrap_or(CLEAR),
        tile::SPIKES => paint(
            &["   o    ", "  owo   ", "  owo   ", " owsgo  ", " owsgo  ", "owssggo ", "owssggo "],
            column % 8,
            row - 9,
        )
        .unwrap_or(CLEAR),
        tile::DEEP_WATER => Color::hex(0x30408c).with_alpha(0.92),
        tile::WAVES..tile::PLANTS => {
            match row - 5 - (((x + index * 4) as f32 * TAU / 16.0).sin() * 1.4).round() as i32 {
                ..0 => CLEAR,
                0 => Color::hex(0xffd8b0),
                1..3 => Color::hex(0x7078c8),
                _ => Color::hex(0x30408c).with_alpha(0.92),
            }
        }
        tile::PLANTS.. => plant(index - tile::PLANTS, x, y),
        _ => CLEAR,
    }
}

/// Two tufts, flowers and a bush.
fn plant(kind: u32, x: u32, y: u32) -> Color {
    let (place, blade) = (vec2(x as f32, y as f32), 16.0 - luck(x, kind).powi(3) * 7.0);
    let leaves =
        [vec2(4.5, 14.0), vec2(10.0, 12.0)].map(|middle| place.distance(middle) + luck(x, y) * 1.2);
    Color::hex(match kind {
        0 | 1 if place.y >= blade => {
            if x.is_multiple_of(2) {
                0xc6e86a
            } else {
                0x6cba52
            }
        }
        2 if x % 5 == 2 && y > 10 + x % 3 => 0x6cba52,
        2 if (x % 5).abs_diff(2) + y.abs_diff(9 + (x / 5 * 5 + 2) % 3) <= 1 => {
            [0xff8aa8, 0xfff0c0, 0xffb050][x as usize / 5 % 3]
        }
        3 if leaves[0] < 5.0 || leaves[1] < 6.0 => {
            if place.y - luck(y, x) * 4.0 < 8.5 {
                0x6cba52
            } else {
                0x388458
            }
        }
        _ => return CLEAR,
    })
}

/// Rows of four frames: a coin, a slime, a flag; then a flat slime, a chest, a heart and a bare pole.
fn props(index: u32, x: i32, y: i32) -> Color {
    let (place, frame) = (vec2(x as f32, y as f32) + 0.5, index as usize % 4);
    let letter = |letter| paint(&[letter], 0, 0);
    let color = match index {
        0..4 => {
            let radii = vec2([4.6, 3.4, 1.6, 3.4][frame], 5.2);
            let reach = |growth: f32| ((place - 8.0) / (radii + growth)).length();
            match () {
                _ if reach(1.0) > 1.0 => None,
                _ if reach(0.0) > 1.0 => letter("n"),
                _ if x == 7 && (5..11).contains(&y) => letter("w"),
                _ => letter(if place.x + place.y * 0.4 > 13.0 { "a" } else { "y" }),
            }
        }
        4..8 | 12 => {
            let height = if index == 12 { 3.5 } else { [9.0, 10.5, 9.0, 7.5][frame] };
            let radii = vec2((60.0_f32 / height).min(7.0), height);
            let reach = |growth: f32| ((place - vec2(8.0, 15.0)) / (radii + growth)).length();
            let eye_row = (15.0 - height * 0.55) as i32;
            match () {
                _ if reach(1.0) > 1.0 => None,
                _ if reach(0.0) > 1.0 || y == 15 => letter("o"),
                _ if [7, 11].contains(&x) && (eye_row..eye_row + 2).contains(&y) => letter("o"),
                _ if [6, 10].contains(&x) && (eye_row..eye_row + 2).contains(&y) => letter("w"),
                _ => letter(if y > 12 || x < 4 { "v" } else { "p" }),
            }
        }
        8..12 | 15 => {
            let wave =
                ((place.x * 0.6 - frame as f32 * TAU / 4.0).sin() * (place.x - 4.0) * 0.14).round();
            let is_cloth =
                index != 15 && x > 4 && (place.y - 5.0 - wave).abs() < (15.0 - place.x) * 0.38;
            match x {
                3 | 4 if y < 2 => letter("y"),
                3 => letter("s"),
                4 => letter("g"),
                _ => letter(if is_cloth { "r" } else { " " }),
            }
        }
        13 => paint(&CHEST, x, y - 4),
        _ => paint(&HEART, x - 4, y - 4),
    };
    color.unwrap_or(CLEAR)
}

fn sky(x: f32, y: f32) -> Color {
    const BANDS: [u32; 9] =
        [0x262050, 0x38286a, 0x54307c, 0x7c3c88, 0xac4c88, 0xd86480, 0xf48c74, 0xffb878, 0xffd890];
    let from_sun = vec2(x, y).distance(vec2(232.0, 104.0));
    let dither = if ((x + y) as u32).is_multiple_of(2) { 0.1 } else { -0.1 };
    let band = ((y - 14.0) / 15.0 + (1.0 - from_sun / 70.0).max(0.0) * 2.0 + dither).clamp(0.0, 8.0)
        as usize;
    let clouds = [
        (60.0, 66.0, 46.0),
        (84.0, 71.0, 30.0),
        (262.0, 58.0, 34.0),
        (206.0, 92.0, 38.0),
        (160.0, 48.0, 22.0),
    ];
    let in_cloud = clouds.iter().any(|&(middle, base, width)| {
        y <= base && (vec2(x - middle, y - base) / vec2(width, 4.0)).length() < 1.0
    });
    Color::hex(match () {
        _ if in_cloud => BANDS[(band + 2).min(7)],
        _ if from_sun < 19.0 => 0xfff4c8,
        _ if band < 3 && luck(x as u32, y as u32) > 0.994 => 0xf0e0ff,
        _ => BANDS[band],
    })
}

/// A zigzag from 0 to 1 that repeats `count` times across a backdrop.
fn zigzag(x: f32, count: f32, shift: f32) -> f32 {
    ((x / 320.0 * count + shift).fract() * 2.0 - 1.0).abs()
}

fn peaks(x: f32, y: f32) -> Color {
    let ridge = |x: f32| {
        92.0 + zigzag(x, 2.0, 0.1) * 34.0 + zigzag(x, 5.0, 0.3) * 15.0 + zigzag(x, 17.0, 0.0) * 4.0
    };
    let depth = y - ridge(x);
    let is_lit = zigzag(x + 321.0 - depth * 0.5 + zigzag(y, 30.0, 0.0) * 4.0, 5.0, 0.3)
        > zigzag(x + 320.0 - depth * 0.5 + zigzag(y, 30.0, 0.0) * 4.0, 5.0, 0.3);
    match () {
        _ if depth < 0.0 => CLEAR,
        _ if is_lit && y < 140.0 + zigzag(x, 23.0, 0.0) * 8.0 => Color::hex(0xc8708c),
        _ => Color::hex(0x985888),
    }
}

/// Rolling land at `base` with pines of up to `height` on it, one to each `spacing` pixels.
fn forest(x: f32, y: f32, base: f32, height: f32, spacing: f32) -> bool {
    let land =
        |x: f32| base + (x / 320.0 * TAU + base).sin() * 7.0 + (x / 320.0 * TAU * 3.0).sin() * 3.0;
    let in_pine = |slot: f32| {
        let seed = slot.rem_euclid(320.0 / spacing) as u32;
        let (trunk, tall) =
            ((slot + luck(seed, 3)) * spacing, height * (0.45 + 0.55 * luck(seed, 4)));
        let down = y - (land(trunk) - tall);
        let bough = height / 7.0;
        luck(seed, 5) < 0.75 && down > 0.0 && (x - trunk).abs() < down * 0.2 + down % bough * 0.4
    };
    y > land(x) || (-2..=2_i8).any(|step| in_pine((x / spacing).floor() + f32::from(step)))
}

fn hills(x: f32, y: f32) -> Color {
    if forest(x, y, 152.0, 20.0, 8.0) { Color::hex(0x68427c) } else { CLEAR }
}

fn woods(x: f32, y: f32) -> Color {
    if forest(x, y, 180.0, 56.0, 20.0) { Color::hex(0x3c305c) } else { CLEAR }
}
