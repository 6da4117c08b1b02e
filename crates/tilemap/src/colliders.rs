//! A layer as collision shapes.

use koma_collision::{Shape, Solid, TileGrid};
use koma_math::IVec2;
use rustc_hash::FxHashMap;

use crate::grid::Layout;
use crate::{MapError, MapLayer, MapObject, Outline, Tile, TileKind, TileMap};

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
        let [first, last] = layer.filled_extent();
        let size = (last.as_vec2() - first.as_vec2() + 1.0).as_uvec2();
        let mut grid = TileGrid::new(size.x, size.y, layer.grid.cell_size())?
            .offset(layer.grid.cell_rect(first).min() + self.offset(layer));
        layer.tiles().try_for_each(|(cell, tile)| {
            grid.set(cell - first, solid(tile).map(|solid| solid.0))
        })?;
        Ok(grid.into())
    }

    /// An object as a shape for a collision world. One that shows a tile has the shapes that were drawn on
    /// that, so a tree can block with its trunk alone. Any other has its own [`shape`](MapObject::shape).
    pub fn object_collider(&self, object: &MapObject) -> Shape {
        match &self.object_outlines(object)[..] {
            [outline] => outline.shape(),
            outlines => Shape::group(outlines.iter().map(Outline::shape)),
        }
    }

    /// The shapes drawn on a tile, flipped with it, from the corner of its cell's box.
    fn tile_shape(&self, layer: &MapLayer, tile: Tile) -> Option<Shape> {
        let outlines = self.outlines_in_cell(&layer.grid, tile);
        (!outlines.is_empty()).then(|| Shape::group(outlines.iter().map(Outline::shape)))
    }
}
