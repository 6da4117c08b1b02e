//! The platformer's level, in Tiled's format.

use crate::dusk::{luck, tile};
use crate::hills::{self, Hills};

/// One character a column: the height of the ground in tiles, 0 for water, or a slope.
const GROUND: &str = concat!(
    r"333333333///6666\\\33333333000333333355555555\\3333333333",
    r"3000000000333333//5555555577777700077777\\\\333333333333",
    r"3000000000333333333//55555555",
);
const ROWS: u32 = 14;
/// Each with its first column, its length and its height.
const PLANKS: [[u32; 3]; 7] =
    [[21, 3, 5], [32, 3, 5], [40, 3, 7], [45, 4, 9], [60, 4, 4], [103, 4, 5], [116, 4, 4]];
const COINS: [[u32; 3]; 12] = [
    [5, 3, 3],
    [12, 4, 6],
    [21, 3, 5],
    [27, 3, 5],
    [40, 3, 7],
    [45, 4, 9],
    [60, 4, 4],
    [76, 3, 5],
    [89, 3, 9],
    [103, 4, 5],
    [116, 4, 4],
    [132, 4, 5],
];
const SPIKES: [u32; 3] = [51, 79, 127];
const SLIMES: [u32; 4] = [24, 42, 95, 107];
const FLAGS: [u32; 2] = [55, 110];

fn tile_layers() -> [String; 4] {
    let hills = Hills::new(GROUND);
    let at = |x: u32| hills.at(x);
    let ground = hills.layer("ground", ROWS, |x, height| {
        let mut planks = PLANKS.iter();
        let is_plank = planks.any(|&[first, length, level]| {
            (first..first + length).contains(&x) && height + 1 == level
        });
        hills.earth(x, height).or(is_plank.then_some(tile::PLANK))
    });
    let plants = hills.layer("plants", ROWS, |x, height| {
        let has_room = at(x) == (height, None) && height > 0 && !SPIKES.contains(&x);
        (has_room && luck(x, 7) < 0.75).then(|| tile::PLANTS + (luck(x, 8) * 4.0) as u32)
    });
    let spikes = hills.layer("spikes", ROWS, |x, height| {
        (SPIKES.contains(&x) && at(x).0 == height).then_some(tile::SPIKES)
    });
    let water = hills.layer("water", ROWS, |x, height| {
        [tile::DEEP_WATER, tile::WAVES].get(height as usize).copied().filter(|_| at(x).0 == 0)
    });
    [plants, ground, spikes, water]
}

fn objects() -> String {
    let hills = Hills::new(GROUND);
    let standing = |class, x: u32| (class, x, hills.at(x).0);
    let points = [standing("start", 2), standing("chest", GROUND.len() as u32 - 3)]
        .into_iter()
        .chain(SLIMES.map(|x| standing("slime", x)))
        .chain(FLAGS.map(|x| standing("flag", x)))
        .chain(COINS.into_iter().flat_map(|[first, length, height]| {
            (first..first + length).map(move |x| ("coin", x, height))
        }));
    let point = |((class, x, height), id): ((&str, u32, u32), u32)| {
        format!(
            "  <object id=\"{id}\" type=\"{class}\" x=\"{}\" y=\"{}\"><point/></object>\n",
            x * 16 + 8,
            (ROWS - height) * 16
        )
    };
    points.zip(2..).map(point).collect()
}

pub(crate) fn save(folder: &std::path::Path) -> koma::Result<()> {
    let backdrop = |(name, parallax): (&str, f32)| {
        format!(
            " <imagelayer name=\"{name}\" parallaxx=\"{parallax}\" parallaxy=\"{parallax}\" repeatx=\"1\"><image source=\"{name}.png\" width=\"320\" height=\"224\"/></imagelayer>\n"
        )
    };
    let backdrops =
        [("sky", 0.0), ("peaks", 0.1), ("hills", 0.25), ("woods", 0.5)].map(backdrop).concat();
    let tileset = hills::tileset();
    let (width, layers, objects) = (GROUND.len(), tile_layers().concat(), objects());
    let map = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<map version="1.8" orientation="orthogonal" width="{width}" height="{ROWS}" tilewidth="16" tileheight="16" parallaxoriginx="160" parallaxoriginy="112">
{tileset}{backdrops}{layers} <objectgroup name="things">
  <object id="1" type="danger" x="1100" y="0" width="1200" height="224"/>
{objects} </objectgroup>
</map>
"#
    );
    Ok(std::fs::write(folder.join("level.tmx"), map)?)
}
