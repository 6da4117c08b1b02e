//! The shapes drawn on tiles, as points for another physics engine.

use koma_math::{IVec2, Rect, Vec2, vec2};

use crate::draw::is_hexagonal;
use crate::{Grid, MapError, MapObject, Outline, Tile, TileKind, TileMap, merge};

impl TileMap {
    /// The edge of a layer's tiles, merged, so that nothing catches on the seams between them. A tile has
    /// the shapes that were drawn on it, or else fills its cell.
    ///
    /// Closed outlines run clockwise on screen around what is solid, and the other way around a hole.
    /// Lines drawn on tiles come last, joined where their ends meet.
    ///
    /// # Errors
    /// If there is no such layer.
    pub fn outline(&self, layer: &str) -> Result<Vec<Outline>, MapError> {
        self.outline_with(layer, |_| true)
    }

    /// As [`outline`](Self::outline), for only some kinds of tile, such as all but the one-way ones.
    ///
    /// # Errors
    /// If there is no such layer.
    pub fn outline_with(
        &self,
        layer: &str,
        choose: impl Fn(&TileKind) -> bool,
    ) -> Result<Vec<Outline>, MapError> {
        let layer = self.named(layer)?;
        let drawn_on = |tile: Tile| {
            self.kind(tile)
                .filter(|kind| choose(kind))
                .map(|_| self.outlines_in_cell(&layer.grid, tile))
        };
        Ok(merge::merged(&layer.grid, self.offset(layer), layer.tiles(), drawn_on))
    }

    /// The shapes drawn on the tile in a cell, flipped with it, in the map's coordinates.
    ///
    /// # Errors
    /// If there is no such layer.
    pub fn tile_outlines(
        &self,
        layer: &str,
        cell: impl Into<IVec2>,
    ) -> Result<Vec<Outline>, MapError> {
        let (layer, cell) = (self.named(layer)?, cell.into());
        let corner = layer.grid.cell_rect(cell).min() + self.offset(layer);
        let outlines =
            layer.tile(cell).into_iter().flat_map(|tile| self.outlines_in_cell(&layer.grid, tile));
        Ok(outlines.map(|outline| outline.map(|point| point + corner)).collect())
    }

    /// The shapes drawn on an object's tile, stretched, flipped and turned with it. An object with no
    /// such shapes gives its own outline.
    pub fn object_outlines(&self, object: &MapObject) -> Vec<Outline> {
        let drawn =
            object.tile.map_or(Vec::new(), |tile| self.outlines_over(tile, object.area, false));
        if drawn.is_empty() {
            return vec![object.outline.map(|point| point + object.position)];
        }
        let turn = Vec2::from_angle(object.rotation);
        drawn
            .iter()
            .map(|outline| outline.map(|point| turn.rotate(point) + object.position))
            .collect()
    }

    /// From the corner of the cell's box.
    pub(crate) fn outlines_in_cell(&self, grid: &Grid, tile: Tile) -> Vec<Outline> {
        let place = self.footprint(grid, Rect::from((Vec2::ZERO, grid.cell_size())), tile);
        place.map_or(Vec::new(), |place| self.outlines_over(tile, place, is_hexagonal(grid)))
    }

    /// They follow the tile's picture when that is drawn over `place`.
    fn outlines_over(&self, tile: Tile, place: Rect, is_hexagonal: bool) -> Vec<Outline> {
        let (Some(kind), [flip_x, flip_y, transpose]) = (self.kind(tile), tile.flips()) else {
            return Vec::new();
        };
        let swapped =
            |point: Vec2| if transpose && !is_hexagonal { vec2(point.y, point.x) } else { point };
        let follow = |point: Vec2| {
            let point = swapped(point) * (place.size() / swapped(kind.size));
            let point = place.min()
                + vec2(
                    if flip_x { place.width - point.x } else { point.x },
                    if flip_y { place.height - point.y } else { point.y },
                );
            match if is_hexagonal { tile.turn_on_hexagons() } else { 0.0 } {
                0.0 => point,
                turn => place.center() + Vec2::from_angle(turn).rotate(point - place.center()),
            }
        };
        kind.outlines.iter().map(|outline| outline.map(follow)).collect()
    }
}
