//! What the maps on the platformer's tiles have in common, in Tiled's format.

use crate::dusk::tile;

/// Rolling ground: for each column, the height of its full tiles, and any slope on top of them.
pub(crate) struct Hills(Vec<(u32, Option<u32>)>);

impl Hills {
    /// One character a column: the height of the ground in tiles, or a slope.
    pub(crate) fn new(profile: &str) -> Self {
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
        Self(profile.chars().map(column).collect())
    }

    pub(crate) fn at(&self, x: u32) -> (u32, Option<u32>) {
        self.0[(x as usize).min(self.0.len() - 1)]
    }

    pub(crate) fn earth(&self, x: u32, height: u32) -> Option<u32> {
        let (top, slope) = self.at(x);
        let is_bare = |x: u32| self.at(x).0 + u32::from(self.at(x).1.is_some()) <= height;
        match slope {
            Some(slope) if height == top => Some(slope),
            Some(slope) if height + 1 == top => Some(slope + 2),
            _ => (height < top).then(|| {
                tile::GROUND
                    + u32::from(height + 1 == top)
                    + 2 * u32::from(is_bare(x.max(1) - 1))
                    + 4 * u32::from(is_bare(x + 1))
            }),
        }
    }

    /// `tile_at` takes a column and a height above the bottom.
    pub(crate) fn layer(
        &self,
        name: &str,
        rows: u32,
        tile_at: impl Fn(u32, u32) -> Option<u32>,
    ) -> String {
        let width = self.0.len() as u32;
        let row = |height| {
            let ids = (0..width).map(|x| tile_at(x, height).map_or(0, |id| id + 1).to_string());
            ids.collect::<Vec<_>>().join(",")
        };
        let data = (0..rows).rev().map(row).collect::<Vec<_>>().join(",\n");
        format!(
            " <layer name=\"{name}\" width=\"{width}\" height=\"{rows}\"><data encoding=\"csv\">\n{data}\n</data></layer>\n"
        )
    }
}

pub(crate) fn tileset() -> String {
    let waves: String = (tile::WAVES..tile::PLANTS)
        .map(|id| format!("<frame tileid=\"{id}\" duration=\"160\"/>"))
        .collect();
    format!(
        r#" <tileset firstgid="1" name="dusk" tilewidth="16" tileheight="16" tilecount="24" columns="8">
  <image source="tiles.png" width="128" height="48"/>
  <tile id="8"><objectgroup><object id="1" x="0" y="0"><polygon points="0,16 16,0 16,16"/></object></objectgroup></tile>
  <tile id="9"><objectgroup><object id="1" x="0" y="0"><polygon points="0,0 16,16 0,16"/></object></objectgroup></tile>
  <tile id="12"><properties><property name="one_way" type="bool" value="true"/></properties><objectgroup><object id="1" x="0" y="0" width="16" height="5"/></objectgroup></tile>
  <tile id="13"><objectgroup><object id="1" x="2" y="11" width="11" height="5"/></objectgroup></tile>
  <tile id="16"><animation>{waves}</animation></tile>
 </tileset>
"#
    )
}
