//! The adventure's tiles and frames, and the brushes for the rest of its art.

use std::path::Path;

use koma::prelude::*;

/// Where each kind of tile starts in the tileset.
pub(crate) mod tile {
    /// Eight of each.
    pub(crate) const GRASS: u32 = 0;
    pub(crate) const FLOOR: u32 = 8;
    /// Sixteen of each, by which corners they cover. Water has that many for each of four frames.
    pub(crate) const PATH: u32 = 16;
    pub(crate) const WATER: u32 = 32;
    /// Sixteen tops, by which sides are bare, and then eight faces.
    pub(crate) const CLIFF: u32 = 96;
    pub(crate) const ROCK: u32 = 120;
    /// Four kinds.
    pub(crate) const FLOWERS: u32 = 144;
    pub(crate) const SHADE: u32 = 148;
    pub(crate) const CLEAR: u32 = 149;
    pub(crate) const COUNT: u32 = 160;
}

pub(crate) const INK: u32 = 0x1d1530;
pub(crate) const LEAF: [u32; 5] = [0x1f4a4a, 0x2a6b4f, 0x3f9151, 0x6cb853, 0xa9dc66];
pub(crate) const STONE: [u32; 5] = [0x3a3350, 0x57506e, 0x7b7590, 0xa39fb2, 0xcfccd6];
pub(crate) const WOOD: [u32; 5] = [0x40263a, 0x643a3a, 0x8f5a3e, 0xbb8450, 0xe0b577];
const EARTH: [u32; 5] = [0x3f2a3c, 0x64434a, 0x87605a, 0xa87f6b, 0xc9a382];

pub(crate) fn save_all(folder: &Path) -> koma::Result<()> {
    let tiles = Image::from_fn(256, tile::COUNT, |x, y| {
        let (index, x, y) = (y / 16 * 16 + x / 16, x as i32 % 16, y as i32 % 16);
        match index {
            tile::SHADE => Color::hex(INK).with_alpha((0.4 - (y / 2) as f32 * 0.14).max(0.0)),
            _ => tile_pixel(index, x, y).map_or(Color::TRANSPARENT, Color::hex),
        }
    })?;
    tiles.save_png(folder.join("tiles.png"))?;
    Ok(picture(48, 12, frame)?.save_png(folder.join("frames.png"))?)
}

/// A number from 0 to 1 that depends only on those given.
pub(crate) fn luck(x: i32, y: i32, seed: u32) -> f32 {
    Random::new(((x + 99) as u64) << 40 | ((y + 99) as u64) << 20 | u64::from(seed)).unit()
}

/// The colour of a ramp for an amount of light from 0 to 1.
pub(crate) fn shade(ramp: [u32; 5], light: f32) -> u32 {
    ramp[((light * 5.0) as usize).min(4)]
}

pub(crate) fn picture(
    width: i32,
    height: i32,
    pixel: impl Fn(i32, i32) -> Option<u32>,
) -> koma::Result<Image> {
    let color = |x, y| pixel(x as i32, y as i32).map_or(Color::TRANSPARENT, Color::hex);
    Ok(Image::from_fn(width as u32, height as u32, color)?)
}

/// A figure's pixel, or ink if it is next to one.
pub(crate) fn inked(pixel: impl Fn(i32, i32) -> Option<u32>, x: i32, y: i32) -> Option<u32> {
    let beside = [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)];
    pixel(x, y).or_else(|| beside.iter().any(|&(x, y)| pixel(x, y).is_some()).then_some(INK))
}

/// A pixel of a figure whose rows are words, with a letter for each colour.
pub(crate) fn letters(rows: &str, x: i32, y: i32) -> Option<u32> {
    let row = rows.split_whitespace().nth(usize::try_from(y).ok()?)?;
    Some(match row.chars().nth(usize::try_from(x).ok()?)? {
        'o' => INK,
        'w' => 0xfff8ea,
        'f' => 0xffd3a8,
        'F' => 0xe09a7c,
        'r' => 0xe8484f,
        'R' => 0xa32a4c,
        'p' => 0xff9a8a,
        'y' => 0xffdf6b,
        'a' => 0xf79a3c,
        'b' => 0x4f8fe0,
        'B' => 0x34519e,
        'c' => 0x9df3ef,
        'C' => 0x3fc0d0,
        'v' => 0x9a62cc,
        'V' => 0x623c96,
        'g' => LEAF[3],
        'G' => LEAF[1],
        digit @ '0'..='4' => STONE[digit as usize - '0' as usize],
        wood @ 'j'..='n' => WOOD[wood as usize - 'j' as usize],
        _ => return None,
    })
}

/// How much light falls on cobbles that repeat every tile. It is 0 in the cracks.
fn cobbles(x: i32, y: i32, stretch: Vec2) -> f32 {
    let centers =
        [vec2(3.0, 2.5), vec2(11.5, 4.0), vec2(6.0, 9.5), vec2(14.5, 11.0), vec2(9.0, 14.5)];
    let mut offsets = centers.map(|center| (ivec2(x, y).as_vec2() - center + 24.0) % 16.0 - 8.0);
    offsets.sort_by(|a, b| (a * stretch).length().total_cmp(&(b * stretch).length()));
    let gap = (offsets[1] * stretch).length() - (offsets[0] * stretch).length();
    if gap < 0.9 { 0.0 } else { 0.55 - offsets[0].dot(vec2(0.03, 0.06)) }
}

fn grass(x: i32, y: i32, variant: u32) -> u32 {
    let root = |x, y| (2..14).contains(&x) && y > 2 && luck(x, y, variant) < 0.004 * variant as f32;
    match () {
        _ if root(x, y) || root(x - 1, y + 1) || root(x + 1, y + 1) => 0x449150,
        _ if root(x - 1, y + 2) || root(x + 1, y + 2) => 0x82c65c,
        _ if luck(x / 2, y, variant + 50) < 0.05 => 0x65b356,
        _ => 0x58a653,
    }
}

/// How far a pixel is inside what covers some corners of its tile. It is negative outside.
fn depth(corners: u32, x: i32, y: i32) -> f32 {
    let [a, b, c, d] = [0, 1, 2, 3].map(|bit| (corners >> bit & 1) as f32);
    let at = (ivec2(x, y).as_vec2() + 0.5) / 16.0;
    let wobble = ((at.x + at.y) * std::f32::consts::TAU).sin() * 0.6;
    (a.lerp(b, at.x).lerp(c.lerp(d, at.x), at.y) - 0.45) * 16.0 + wobble
}

fn rock(index: u32, x: i32, y: i32, ramp: [u32; 5], top: [u32; 3]) -> u32 {
    let bare = |bit: u32, distance: i32| if index & bit == 0 { 9 } else { distance };
    let side = bare(1, x).min(bare(2, 15 - x));
    if index >= 16 {
        let foot = if index & 4 == 0 { 1.0 } else { 1.15 - y as f32 / 30.0 };
        return if side == 0 {
            ramp[0]
        } else {
            shade(ramp, cobbles(x, y, vec2(1.2, 0.7)) * foot + 0.08)
        };
    }
    match side.min(bare(4, y)).min(bare(8, 15 - y)) - i32::from(luck(x / 2, y / 2, 4) < 0.4) {
        ..=0 => top[0],
        1 | 2 => top[1],
        _ => top[2],
    }
}

fn tile_pixel(index: u32, x: i32, y: i32) -> Option<u32> {
    Some(match index {
        tile::GRASS..tile::FLOOR => grass(x, y, index),
        tile::FLOOR..tile::PATH => match cobbles(x, y, Vec2::ONE) {
            0.0 if luck(x / 4, y / 4, index) < 0.7 => 0x635a78,
            0.72.. if index > 10 => 0x89819c,
            _ if luck(x, y, index) < 0.015 => 0x9890a8,
            _ => 0x78708c,
        },
        tile::PATH..tile::WATER => match depth(index - tile::PATH, x, y) + luck(x, y, 1) * 1.6 {
            ..0.0 => return None,
            ..1.0 => 0x449150,
            ..2.4 => 0xb98d62,
            _ if luck(x / 2, y, index) < 0.04 => 0xbf9768,
            _ if luck(x / 2, y + 1, index) < 0.04 => 0xecd29c,
            _ => 0xd8b47c,
        },
        tile::WATER..tile::CLIFF => {
            let (corners, frame) = (index % 16, (index - tile::WATER) as i32 / 16);
            let tide = [0.0, 0.5, 1.0, 0.5][frame as usize];
            match depth(corners, x, y) {
                ..-1.5 => return None,
                ..-0.3 => LEAF[1],
                _ if depth(corners, x, y - 3) < 0.0 => EARTH[1],
                deep if deep.min(depth(corners, x, y - 3)) < 0.8 + tide => 0xc8f4f0,
                ..5.5 => 0x4fb4d4,
                _ if luck((x + [0, 1, 2, 1][frame as usize]) / 4 % 4, y, 3) < 0.05 => 0x7fd0e6,
                _ => 0x3b8cc8,
            }
        }
        tile::CLIFF..tile::ROCK => {
            rock(index - tile::CLIFF, x, y, EARTH, [LEAF[1], LEAF[3], grass(x, y, 5)])
        }
        tile::ROCK..tile::FLOWERS => {
            let top = if cobbles(x, y, Vec2::ONE) > 0.6 { 0x272040 } else { 0x201a36 };
            rock(index - tile::ROCK, x, y, STONE, [STONE[2], STONE[0], top])
        }
        tile::FLOWERS..tile::SHADE => {
            let kind = (index - tile::FLOWERS) as usize;
            let flower =
                [".w. wyw .w. .G.", ".p. pwp .p. .G.", ".y. yay .y. .G.", ".c. cwc .c. .G."][kind];
            let places = [(1, 2), (10, 4 - kind as i32), (4 + kind as i32, 10)];
            return places.iter().find_map(|(left, top)| letters(flower, x - left, y - top));
        }
        _ => return None,
    })
}

/// The nine-slices of a panel, a button, a button with the focus and a slot.
fn frame(x: i32, y: i32) -> Option<u32> {
    let rings = [
        [INK, 0xd9a35c, 0x6b4444, 0x2b2144],
        [INK, 0x5a4884, 0x3d3060, 0x3d3060],
        [INK, 0xffdf6b, 0xb8503c, 0xb8503c],
        [0x5a4884, INK, 0x211936, 0x211936],
    ][x as usize / 12];
    let (across, down) = ((x % 12).min(11 - x % 12), y.min(11 - y));
    (across + down > 1).then(|| rings[across.min(down).min(across + down - 2).min(3) as usize])
}
