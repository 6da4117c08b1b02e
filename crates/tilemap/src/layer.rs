use koma_gfx::Blend;
use koma_math::{Color, IVec2, Vec2};

use crate::cells::{Cells, locate};
use crate::draw::Cache;
use crate::picture::Backdrop;
use crate::{Grid, MapObject, Properties, Tile};

/// One layer of a map: tiles, objects, an image, or a group of other layers. A group passes on its
/// visibility, alpha, tint, offset and parallax.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MapLayer {
    /// Its own name, without its groups'.
    pub name: String,
    /// Its class in Tiled.
    pub class: String,
    /// Whether it is drawn.
    pub visible: bool,
    /// Its opacity, from 0 to 1.
    pub alpha: f32,
    /// A colour that multiplies it.
    pub tint: Color,
    /// How far it is moved.
    pub offset: Vec2,
    /// How fast it scrolls with the camera: 1 is with the map, and 0 not at all.
    pub parallax: Vec2,
    /// How it blends with what is behind it.
    pub blend: Blend,
    /// Its objects, in the order that they are drawn.
    pub objects: Vec<MapObject>,
    /// Its own values.
    pub properties: Properties,
    /// For a level of LDtk, its depth in the world. Higher levels cover lower ones.
    pub depth: i32,
    /// For a level of LDtk or a map of a Tiled world, the colour to clear to behind it. It is not drawn.
    pub background: Option<Color>,
    /// What a level adds to the map's.
    pub(crate) parallax_origin: Vec2,
    /// Whether overlapping tiles are drawn from the right, and from the bottom.
    pub(crate) backward: [bool; 2],
    /// The index of its group, which always comes before it.
    pub(crate) parent: Option<usize>,
    pub(crate) grid: Grid,
    pub(crate) cells: Cells,
    /// The first and last cell of a map with edges.
    pub(crate) extent: Option<[IVec2; 2]>,
    pub(crate) image: Option<Backdrop>,
    pub(crate) cache: Cache,
}

impl MapLayer {
    pub(crate) fn new(name: impl Into<String>, grid: Grid, parent: Option<usize>) -> Self {
        Self {
            name: name.into(),
            class: String::new(),
            visible: true,
            alpha: 1.0,
            tint: Color::WHITE,
            offset: Vec2::ZERO,
            parallax: Vec2::ONE,
            blend: Blend::Alpha,
            objects: Vec::new(),
            properties: Properties::default(),
            depth: 0,
            background: None,
            parallax_origin: Vec2::ZERO,
            backward: [false; 2],
            parent,
            grid,
            cells: Cells::default(),
            extent: None,
            image: None,
            cache: Cache::default(),
        }
    }

    /// How its cells lie, before its offset.
    pub fn grid(&self) -> Grid {
        self.grid
    }

    /// What is in a cell.
    pub fn tile(&self, cell: impl Into<IVec2>) -> Option<Tile> {
        self.cells.get(cell.into())
    }

    /// Fills any cell, or with `None` empties it. Only the 32 by 32 cells around it are sent to the
    /// GPU again.
    pub fn set_tile(&mut self, cell: impl Into<IVec2>, tile: impl Into<Option<Tile>>) {
        let (cell, tile) = (cell.into(), tile.into());
        if self.cells.get(cell) != tile {
            self.cells.set(cell, tile);
            self.cache.note_change(locate(cell).0, tile);
        }
    }

    /// The first and last of the map's own cells, and of any that were set outside them.
    pub(crate) fn filled_extent(&self) -> [IVec2; 2] {
        let blocks = self.extent.into_iter().chain(self.cells.extent());
        blocks.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default()
    }

    /// Every filled cell.
    pub fn tiles(&self) -> impl Iterator<Item = (IVec2, Tile)> {
        self.cells.tiles()
    }
}
