//! A layer as collision shapes, and as a grid for paths.

use koma_collision::{PathGrid, Shape, Solid, TileGrid};
use koma_math::IVec2;
use rustc_hash::FxHashMap;

use crate::grid::Layout;
use crate::{MapError, MapLayer, Outline, Tile, TileKind, TileMap};

struct Prices<'a> {
    layer: &'a MapLayer,
    extent: [IVec2; 2],
    /// For an empty cell, then for each kind.
    prices: Vec<f32>,
}

impl PathGrid for Prices<'_> {
    fn contains(&self, cell: IVec2) -> bool {
        cell.cmpge(self.extent[0]).all() && cell.cmple(self.extent[1]).all()
    }

    fn is_blocked(&self, _: IVec2, _: IVec2) -> bool {
        false
    }

    fn price(&self, cell: IVec2) -> f32 {
        *self
            .prices
            .get(self.layer.tile(cell).map_or(0, |tile| tile.index() + 1))
            .unwrap_or(&self.prices[0])
    }

    fn lowest_price(&self) -> f32 {
        self.prices.iter().copied().fold(f32::INFINITY, f32::min)
    }
}

impl TileMap {
    /// A layer's tiles as one shape for a collision world. A tile has the shapes that were drawn on
    /// it in Tiled, or else fills its cell. One with a true `one_way` property is one-way.
    ///
    /// It is a copy: after changing tiles, make it again or edit its grid.
    ///
    /// # Errors
    /// If there is no such layer, or its tiles are spread over more than 8,192 by 8,192 cells.
    pub fn collider(&self, layer: &str) -> Result<Shape, MapError> {
        self.collider_with(layer, |kind, solid| {
            Some(if kind.properties.is_true("one_way") { solid.one_way() } else { solid })
        })
    }

    /// As [`collider`](Self::collider), with a say over each kind: leave it out, or give it flags.
    /// Flags and one-way tiles need an orthogonal layer.
    ///
    /// # Errors
    /// As for `collider`.
    pub fn collider_with(
        &self,
        layer: &str,
        choose: impl Fn(&TileKind, Solid) -> Option<Solid>,
    ) -> Result<Shape, MapError> {
        let (layer, mut known) = (self.named(layer)?, FxHashMap::default());
        let mut solid = |tile: Tile| {
            let make = || {
                let shape = self.tile_shape(layer, tile);
                Some((
                    choose(self.kind(tile)?, shape.clone().map_or(Solid::FULL, Solid::shaped))?,
                    shape,
                ))
            };
            known.entry(tile).or_insert_with(make).clone()
        };
        if layer.grid.layout != Layout::Orthogonal {
            let full = Shape::polygon(layer.grid.outline());
            let chunks = layer.cells.chunks([IVec2::MIN, IVec2::MAX]).map(|(place, chunk)| {
                Shape::group(chunk.tiles(place).filter_map(|(cell, tile)| {
                    Some(
                        solid(tile)?
                            .1
                            .unwrap_or_else(|| full.clone())
                            .at(layer.grid.cell_rect(cell).min()),
                    )
                }))
            });
            return Ok(Shape::group(chunks).at(self.offset(layer)));
        }
        let [first, last] = extent(layer);
        let size = (last.as_vec2() - first.as_vec2() + 1.0).as_uvec2();
        let mut grid = TileGrid::new(size.x, size.y, layer.grid.cell_size())?
            .offset(layer.grid.cell_rect(first).min() + self.offset(layer));
        layer.tiles().try_for_each(|(cell, tile)| {
            grid.set(cell - first, solid(tile).map(|solid| solid.0))
        })?;
        Ok(grid.into())
    }

    /// A layer as a grid for a path finder. `price` gives the cost of entering a kind of tile or an
    /// empty cell; infinity is a wall.
    ///
    /// # Errors
    /// If there is no such layer, or it is staggered or hexagonal.
    pub fn path_grid(
        &self,
        layer: &str,
        price: impl Fn(Option<&TileKind>) -> f32,
    ) -> Result<impl PathGrid, MapError> {
        let layer = self.named(layer)?;
        if matches!(layer.grid.layout, Layout::Staggered(..)) {
            return Err(MapError::NotSquare(layer.name.clone()));
        }
        let prices = [None].into_iter().chain(self.kinds.iter().map(Some)).map(price).collect();
        Ok(Prices { layer, extent: layer.extent.unwrap_or_else(|| extent(layer)), prices })
    }

    /// The shapes drawn on a tile, flipped with it, from the corner of its cell's box.
    fn tile_shape(&self, layer: &MapLayer, tile: Tile) -> Option<Shape> {
        let outlines = self.outlines_in_cell(&layer.grid, tile);
        (!outlines.is_empty()).then(|| Shape::group(outlines.iter().map(Outline::shape)))
    }
}

/// The map's own cells, and any that were set outside them.
fn extent(layer: &MapLayer) -> [IVec2; 2] {
    layer
        .extent
        .into_iter()
        .chain(layer.cells.extent())
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
        .unwrap_or_default()
}
