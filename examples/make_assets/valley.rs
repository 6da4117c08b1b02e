//! The map of the `physics` example.

use crate::dusk::{luck, tile};
use crate::hills::{self, Hills};

const GROUND: &str = r"77\\\44\\22222222222//444///77";
const ROWS: u32 = 17;
/// Planks as tile objects: the bottom left corner, the length, and the turn in degrees.
const RAMPS: [[f32; 4]; 3] =
    [[56.0, 72.0, 96.0, 18.0], [316.0, 104.0, 96.0, -20.0], [196.0, 150.0, 88.0, 0.0]];

pub(crate) fn save(folder: &std::path::Path) -> koma::Result<()> {
    let (hills, tileset, width) = (Hills::new(GROUND), hills::tileset(), GROUND.len());
    let backdrop = |name| {
        format!(
            " <imagelayer name=\"{name}\" offsetx=\"-60\" offsety=\"48\" repeatx=\"1\"><image source=\"{name}.png\" width=\"320\" height=\"224\"/></imagelayer>\n"
        )
    };
    let backdrops = ["peaks", "hills", "woods"].map(backdrop).concat();
    let plants = hills.layer("plants", ROWS, |x, height| {
        (hills.at(x) == (height, None)).then(|| tile::PLANTS + (luck(x, 8) * 4.0) as u32)
    });
    let ground = hills.layer("ground", ROWS, |x, height| hills.earth(x, height));
    let ramp = |([x, y, length, turn], id): ([f32; 4], u32)| {
        let (gid, class) = (tile::PLANK + 1, if turn == 0.0 { "shelf" } else { "ramp" });
        format!(
            "  <object id=\"{id}\" type=\"{class}\" gid=\"{gid}\" x=\"{x}\" y=\"{y}\" width=\"{length}\" height=\"16\" rotation=\"{turn}\"/>\n"
        )
    };
    let ramps: String = RAMPS.into_iter().zip(1..).map(ramp).collect();
    let map = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<map version="1.8" orientation="orthogonal" width="{width}" height="{ROWS}" tilewidth="16" tileheight="16">
{tileset}{backdrops}{plants}{ground} <objectgroup name="planks">
{ramps} </objectgroup>
</map>
"#
    );
    Ok(std::fs::write(folder.join("valley.tmx"), map)?)
}
