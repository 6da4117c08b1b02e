//! A knight, his sword, a sky, and an island in Tiled's format.

use std::path::Path;

use koma::math::Noise;
use koma::prelude::*;

const KNIGHT: [&str; 13] = [
    "     rr     ",
    "    rrr     ",
    "   oooooo   ",
    "  owwssggo  ",
    "  owsooooo  ",
    "  ossoyoyo  ",
    "  ogssssgo  ",
    "   oooooo   ",
    "  obbbbbdo  ",
    " osbbyybdso ",
    " ogbbyybdgo ",
    "  obbbbddo  ",
    "  onnyynno  ",
];
const SWORD: [&str; 13] = [
    "  o  ", " owo ", " owo ", " owo ", " oso ", " oso ", " oso ", " oso ", "oyyyo", " ono ",
    " ono ", " oyo ", "  o  ",
];
/// For each frame: how far the body sinks, then each foot's step forward and lift.
const POSES: [(i32, [(i32, i32); 2]); 10] = [
    (0, [(0, 0), (0, 0)]),
    (1, [(0, 0), (0, 0)]),
    (1, [(-2, 0), (2, 0)]),
    (0, [(-1, 2), (0, 0)]),
    (0, [(2, 1), (-2, 0)]),
    (1, [(3, 0), (-4, 0)]),
    (0, [(2, 0), (-3, 2)]),
    (0, [(0, 0), (0, 1)]),
    (1, [(-1, 0), (0, 0)]),
    (2, [(-2, 0), (2, 0)]),
];
const TILE: u32 = 16;
const MAP: (u32, u32) = (64, 48);

pub(crate) fn paint(rows: &[&str], x: i32, y: i32) -> Option<Color> {
    let letter = rows.get(usize::try_from(y).ok()?)?.chars().nth(usize::try_from(x).ok()?)?;
    let palette = [
        ('o', 0x1a1c2c),
        ('w', 0xf4f4f4),
        ('s', 0xb8c6d6),
        ('g', 0x72849c),
        ('r', 0xe04858),
        ('b', 0x4a72e0),
        ('d', 0x31489c),
        ('y', 0xffcd60),
        ('n', 0x7a4a32),
        ('a', 0xd8863c),
        ('p', 0xc060d8),
        ('v', 0x7c3ca8),
    ];
    palette.into_iter().find(|entry| entry.0 == letter).map(|entry| Color::hex(entry.1))
}

fn knight(x: u32, y: u32) -> Color {
    let ((sink, feet), x, y) = (POSES[x as usize / 16], x as i32 % 16 - 2, y as i32);
    let foot = |(&(step, lift), hip): (&(i32, i32), i32)| {
        paint(&["ogo ", "oso ", "osso", "oooo"], x - hip - step, y - 14 + lift)
    };
    paint(&KNIGHT, x, y - 1 - sink)
        .or_else(|| feet.iter().zip([3, 6]).find_map(foot))
        .unwrap_or(Color::TRANSPARENT)
}

/// Sixteen tiles of land, one for each choice of corners; then four of water, a bush and flowers.
fn tiles(x: u32, y: u32) -> Color {
    let (index, place) =
        (y / TILE * 8 + x / TILE, (vec2((x % TILE) as f32, (y % TILE) as f32) + 0.5) / TILE as f32);
    let speck = Random::new(u64::from(y * 128 + x) * 7919).unit();
    let corner = |bit: u32| (index >> bit & 1) as f32;
    let land = corner(0).lerp(corner(1), place.x).lerp(corner(2).lerp(corner(3), place.x), place.y);
    let (from_middle, light) =
        (place.distance(vec2(0.5, 0.5)), place.distance(vec2(0.38, 0.32)) + speck * 0.14);
    Color::hex(match index {
        0..16 if land > 0.8 => {
            if speck < 0.07 {
                0x5aa650
            } else if speck > 0.96 {
                0x9ad870
            } else {
                0x74c05c
            }
        }
        0..16 if land > 0.42 => {
            if speck < 0.06 {
                0xd8bc80
            } else {
                0xf0dca0
            }
        }
        0..16 if land > 0.33 => 0xe8f8ff,
        0..16 if land > 0.15 => 0x62bce4,
        16..20 if y % 8 == 3 && (x + y / 8 * 9 + [0, 1, 2, 1][index as usize - 16]) % 16 < 3 => {
            0x62bce4
        }
        16..20 => 0x3c94d4,
        20 if from_middle < 0.41 => {
            if light < 0.27 {
                0x58b060
            } else if light < 0.46 {
                0x35885a
            } else {
                0x256450
            }
        }
        20 if from_middle < 0.48 => 0x1c4040,
        21 if speck > 0.975 => {
            if x.is_multiple_of(2) {
                0xffffff
            } else {
                0xff9ac0
            }
        }
        _ => return Color::TRANSPARENT,
    })
}

/// It repeats from side to side.
fn sky(x: u32, y: u32) -> Color {
    let clouds = [vec2(24.0, 20.0), vec2(84.0, 36.0), vec2(128.0, 14.0)];
    let puffs = [(-9.0, 0.0, 5.0), (-2.0, -3.0, 7.0), (6.0, -1.0, 6.0), (13.0, 1.0, 4.0)];
    let offsets = clouds.map(|cloud| vec2(x as f32, y as f32) - cloud);
    let cloud = offsets.into_iter().find(|offset| {
        offset.y < 4.0 && puffs.iter().any(|&(x, y, radius)| offset.distance(vec2(x, y)) < radius)
    });
    match cloud {
        Some(offset) if offset.y >= 2.0 => Color::hex(0xd8ecfa),
        Some(_) => Color::WHITE,
        None => Color::hex(0x58a8f0).lerp(Color::hex(0xc8ecff), (y / 10) as f32 / 8.0),
    }
}

fn island() -> String {
    let noise = Noise::new(11);
    let is_land = |x: u32, y: u32| {
        let place = vec2(x as f32, y as f32);
        noise.layered(place / 9.0, 2) + 0.3
            - 0.95 * (place / vec2(MAP.0 as f32, MAP.1 as f32)).distance(vec2(0.5, 0.5))
            > 0.53
    };
    let corners =
        |x, y| (0..4).map(|bit| u32::from(is_land(x + bit % 2, y + bit / 2)) << bit).sum::<u32>();
    let luck = |x: u32, y: u32| Random::new(u64::from(y * MAP.0 + x) * 104_729).unit();
    let layer = |name: &str, tile: &dyn Fn(u32, u32) -> u32| {
        let rows: Vec<_> = (0..MAP.1)
            .map(|y| (0..MAP.0).map(|x| tile(x, y).to_string()).collect::<Vec<_>>().join(","))
            .collect();
        format!(
            " <layer name=\"{name}\" width=\"{}\" height=\"{}\"><data encoding=\"csv\">\n{}\n</data></layer>\n",
            MAP.0,
            MAP.1,
            rows.join(",\n")
        )
    };
    let layers = [
        layer("water", &|_, _| 17),
        layer("land", &|x, y| corners(x, y) + 1),
        layer("flowers", &|x, y| if corners(x, y) == 15 && luck(x, y) > 0.85 { 22 } else { 0 }),
        layer("bushes", &|x, y| if corners(x, y) == 15 && luck(x, y) < 0.11 { 21 } else { 0 }),
    ];
    let frames: String =
        (16..20).map(|id| format!("<frame tileid=\"{id}\" duration=\"300\"/>")).collect();
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<map version="1.8" orientation="orthogonal" width="{}" height="{}" tilewidth="16" tileheight="16">
 <tileset firstgid="1" name="island" tilewidth="16" tileheight="16" tilecount="24" columns="8">
  <image source="tiles.png" width="128" height="48"/>
  <tile id="0" type="sea"/>
  <tile id="16"><animation>{frames}</animation></tile>
  <tile id="20" type="bush"><objectgroup><object id="1" x="2" y="6" width="12" height="9"><ellipse/></object></objectgroup></tile>
 </tileset>
{} <objectgroup name="places"><object id="1" name="start" x="520" y="392"><point/></object></objectgroup>
</map>
"#,
        MAP.0,
        MAP.1,
        layers.concat()
    )
}

pub(crate) fn save_all(folder: &Path) -> koma::Result<()> {
    Image::from_fn(16 * POSES.len() as u32, 18, knight)?.save_png(folder.join("knight.png"))?;
    Image::from_fn(5, 13, |x, y| paint(&SWORD, x as i32, y as i32).unwrap_or(Color::TRANSPARENT))?
        .save_png(folder.join("sword.png"))?;
    Image::from_fn(8 * TILE, 3 * TILE, tiles)?.save_png(folder.join("tiles.png"))?;
    Image::from_fn(160, 100, sky)?.save_png(folder.join("sky.png"))?;
    Ok(std::fs::write(folder.join("island.tmx"), island())?)
}
