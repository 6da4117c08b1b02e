//! A layer as a grid for paths.

use std::sync::OnceLock;

use koma_collision::{Islands, Lattice, PathGrid};
use koma_math::{IVec2, Vec2};

use crate::cells::Cells;
use crate::draw::is_hexagonal;
use crate::grid::Layout;
use crate::{Grid, MapError, TileKind, TileMap};

/// A layer's prices, for a [`PathFinder`](koma_collision::PathFinder). It does not borrow the map, and does
/// not follow changes to it.
#[derive(Clone, Debug)]
pub struct MapPaths {
    cells: Cells,
    grid: Grid,
    offset: Vec2,
    extent: [IVec2; 2],
    /// For an empty cell, then for each kind.
    prices: Vec<f32>,
    /// These take a look at every cell, so they wait until a search asks.
    lowest_price: OnceLock<f32>,
    islands: OnceLock<Islands>,
}

impl PathGrid for MapPaths {
    fn contains(&self, cell: IVec2) -> bool {
        cell.cmpge(self.extent[0]).all() && cell.cmple(self.extent[1]).all()
    }

    fn is_blocked(&self, _: IVec2, _: IVec2) -> bool {
        false
    }

    fn price(&self, cell: IVec2) -> f32 {
        *self
            .prices
            .get(self.cells.get(cell).map_or(0, |tile| tile.index() + 1))
            .unwrap_or(&self.prices[0])
    }

    fn lowest_price(&self) -> f32 {
        // A cheap kind that the layer does not use would make every search wander.
        *self.lowest_price.get_or_init(|| {
            let others = self.prices[1..].iter().copied().fold(f32::INFINITY, f32::min);
            if others >= self.prices[0] {
                return self.prices[0];
            }
            let filled = self.cells.tiles().filter(|(cell, _)| self.contains(*cell));
            let (count, lowest) = filled
                .fold((0.0, f32::INFINITY), |(count, lowest), (cell, _)| {
                    (count + 1.0, self.price(cell).min(lowest))
                });
            let is_full = count
                == (self.extent[1].as_dvec2() - self.extent[0].as_dvec2() + 1.0).element_product();
            if is_full { lowest } else { lowest.min(self.prices[0]) }
        })
    }

    fn lattice(&self) -> Lattice {
        match self.grid.layout {
            Layout::Staggered(stagger, _) if is_hexagonal(&self.grid) => Lattice::Hexagons(stagger),
            Layout::Staggered(stagger, _) => Lattice::Diamonds(stagger),
            Layout::Orthogonal | Layout::Isometric(_) => Lattice::Squares,
        }
    }

    fn cell_center(&self, cell: IVec2) -> Vec2 {
        self.grid.cell_rect(cell).center() + self.offset
    }

    fn cell_containing(&self, point: Vec2) -> IVec2 {
        self.grid.cell_at(point - self.offset)
    }

    fn island(&self, cell: IVec2) -> Option<u32> {
        let [first, last] = self.extent;
        let size = (last.as_dvec2() - first.as_dvec2() + 1.0).as_uvec2();
        let find =
            || Islands::new(size, self.lattice(), |cell| self.price(first + cell) < f32::INFINITY);
        self.islands.get_or_init(find).of(cell.checked_sub(first)?)
    }
}

impl TileMap {
    /// A layer as a grid for a path finder, in any layout. `price` gives the cost of entering a kind of
    /// tile or an empty cell; infinity is a wall. Keep it beside the map, and make it again after an edit.
    ///
    /// # Errors
    /// If there is no such layer.
    pub fn paths(
        &self,
        layer: &str,
        price: impl Fn(Option<&TileKind>) -> f32,
    ) -> Result<MapPaths, MapError> {
        let layer = self.named(layer)?;
        Ok(MapPaths {
            cells: layer.cells.clone(),
            grid: layer.grid,
            offset: self.offset(layer),
            extent: layer.extent.unwrap_or_else(|| layer.filled_extent()),
            prices: [None].into_iter().chain(self.kinds.iter().map(Some)).map(price).collect(),
            lowest_price: OnceLock::new(),
            islands: OnceLock::new(),
        })
    }

    /// The same as [`paths`](Self::paths), but as a type that cannot be named or outlive the map.
    ///
    /// # Errors
    /// If there is no such layer.
    pub fn path_grid(
        &self,
        layer: &str,
        price: impl Fn(Option<&TileKind>) -> f32,
    ) -> Result<impl PathGrid, MapError> {
        self.paths(layer, price)
    }
}
