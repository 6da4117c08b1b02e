//! The platformer's level, in Tiled's format.

use crate::dusk::{luck, tile};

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

/// The height of a column's full tiles, and the slope on top of them, if any.
fn columns() -> Vec<(u32, Option<u32>)> {
    let mut level = 0;
    let column = |letter: char| match letter {
        '/' => {
            level += 1;
            (level - 1, Some(tile::SLOPE))
        }
        '\\' => {
            level -= 1;
            (level, Some(tile::SLOPE + 1))
        }
        digit => {
            level = digit.to_digit(10).unwrap_or(0);
            (level, None)
        }
    };
    GROUND.chars().map(column).collect()
}

/// `tile_at` takes a column and a height above the bottom.
fn layer(name: &str, tile_at: impl Fn(u32, u32) -> Option<u32>) -> String {
    let row = |height| {
        (0..GROUND.len() as u32)
            .map(|x| tile_at(x, height).map_or(0, |id| id + 1).to_string())
            .collect::<Vec<_>>()
            .join(",")
    };
    let rows = (0..ROWS).rev().map(row).collect::<Vec<_>>().join(",\n");
    format!(
        " <layer name=\"{name}\" width=\"{}\" height=\"{ROWS}\"><data encoding=\"csv\">\n{rows}\n</data></layer>\n",
        GROUND.len()
    )
}

fn tile_layers() -> [String; 4] {
    let columns = columns();
    let at = |x: u32| columns[(x as usize).min(columns.len() - 1)];
    let ground = layer("ground", |x, height| {
        let ((top, slope), is_bare) =
            (at(x), |x: u32| at(x).0 + u32::from(at(x).1.is_some()) <= height);
        match slope {
            Some(slope) if height == top => Some(slope),
            Some(slope) if height + 1 == top => Some(slope + 2),
            _ if height < top => Some(
                tile::GROUND
                    + u32::from(height + 1 == top)
                    + 2 * u32::from(is_bare(x.max(1) - 1))
                    + 4 * u32::from(is_bare(x + 1)),
            ),
            _ => PLANKS
                .iter()
                .any(|&[first, length, level]| {
                    (first..first + length).contains(&x) && height + 1 == level
                })
                .then_some(tile::PLANK),
        }
    });
    let plants = layer("plants", |x, height| {
        let has_room = at(x) == (height, None) && height > 0 && !SPIKES.contains(&x);
        (has_room && luck(x, 7) < 0.75).then(|| tile::PLANTS + (luck(x, 8) * 4.0) as u32)
    });
    let spikes = layer("spikes", |x, height| {
        (SPIKES.contains(&x) && at(x).0 == height).then_some(tile::SPIKES)
    });
    let water = layer("water", |x, height| {
        [tile::DEEP_WATER, tile::WAVES].get(height as usize).copied().filter(|_| at(x).0 == 0)
    });
    [plants, ground, spikes, water]
}

fn objects() -> String {
    let columns = columns();
    let standing = |class, x: u32| (class, x, columns[x as usize].0);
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
    let waves: String = (tile::WAVES..tile::PLANTS)
        .map(|id| format!("<frame tileid=\"{id}\" duration=\"160\"/>"))
        .collect();
    let (width, layers, objects) = (GROUND.len(), tile_layers().concat(), objects());
    let map = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<map version="1.8" orientation="orthogonal" width="{width}" height="{ROWS}" tilewidth="16" tileheight="16" parallaxoriginx="160" parallaxoriginy="112">
 <tileset firstgid="1" name="dusk" tilewidth="16" tileheight="16" tilecount="24" columns="8">
  <image source="tiles.png" width="128" height="48"/>
  <tile id="8"><objectgroup><object id="1" x="0" y="0"><polygon points="0,16 16,0 16,16"/></object></objectgroup></tile>
  <tile id="9"><objectgroup><object id="1" x="0" y="0"><polygon points="0,0 16,16 0,16"/></object></objectgroup></tile>
  <tile id="12"><properties><property name="one_way" type="bool" value="true"/></properties><objectgroup><object id="1" x="0" y="0" width="16" height="5"/></objectgroup></tile>
  <tile id="13"><objectgroup><object id="1" x="2" y="11" width="11" height="5"/></objectgroup></tile>
  <tile id="16"><animation>{waves}</animation></tile>
 </tileset>
{backdrops}{layers} <objectgroup name="things">
  <object id="1" type="danger" x="1100" y="0" width="1200" height="224"/>
{objects} </objectgroup>
</map>
"#
    );
    Ok(std::fs::write(folder.join("level.tmx"), map)?)
}
