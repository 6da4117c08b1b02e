use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use koma_math::glam::DVec2;
use koma_math::{IVec2, IntoSize, Rect, UVec2, Vec2, ivec2, uvec2};

use super::palette::Palette;
use super::part::{Origin, Visitor};
use super::{Area, Part, Shape};
use crate::{Islands, Lattice, PathGrid};

/// 8,192 by 8,192, which takes 256 MiB once filled.
const MAX_CELLS: u64 = 1 << 26;

/// Why a grid could not be made or changed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TileError {
    /// The cell is not in the grid.
    #[error("the cell {cell} is outside a grid of {}x{}", .size.x, .size.y)]
    #[non_exhaustive]
    Outside {
        /// The cell.
        cell: IVec2,
        /// The grid's columns and rows.
        size: UVec2,
    },
    /// The grid has too many cells.
    #[error("a grid of {}x{} is past the limit of {MAX_CELLS} cells; split it up", .0.x, .0.y)]
    TooLarge(UVec2),
    /// The size of a tile is not positive and finite.
    #[error("a tile cannot measure {0}; give it a positive size")]
    CellSize(Vec2),
}

/// What fills a cell of a [`TileGrid`]. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Solid {
    flags: u32,
    one_way: bool,
    pub(super) shape: Option<Arc<Shape>>,
}

impl Solid {
    /// A full block, with every flag.
    pub const FULL: Self = Self { flags: u32::MAX, one_way: false, shape: None };

    /// A tile of another shape, such as a slope. The shape is measured from the cell's top left
    /// corner. The farther any reaches outside its cell, the more cells each test must look at.
    pub fn shaped(shape: impl Into<Shape>) -> Self {
        Self { shape: Some(Arc::new(shape.into())), ..Self::FULL }
    }

    /// The same, with these flags for masks to choose it by.
    #[must_use]
    pub fn with_flags(self, flags: u32) -> Self {
        Self { flags, ..self }
    }

    /// The same, but stopping only characters that come down onto it.
    #[must_use]
    pub fn one_way(self) -> Self {
        Self { one_way: true, ..self }
    }

    /// Its flags.
    pub fn flags(&self) -> u32 {
        self.flags
    }

    /// Whether it stops only characters that come down onto it.
    pub fn is_one_way(&self) -> bool {
        self.one_way
    }
}

/// A grid of tiles, as one shape. It is also a [`PathGrid`], in which any tile is a wall.
///
/// ```
/// # use koma_collision::{Shape, Solid, TileGrid};
/// let mut grid = TileGrid::new(20, 15, 32.0)?.border(64.0);
/// grid.set((3, 2), Solid::FULL)?;
/// assert!(Shape::from(grid).overlaps((100.0, 70.0)));
/// # Ok::<(), koma_collision::TileError>(())
/// ```
#[derive(Clone, Debug)]
pub struct TileGrid {
    size: UVec2,
    cell_size: DVec2,
    offset: DVec2,
    border: f64,
    /// The farthest that any tile has reached outside its cell.
    overhang: f64,
    /// Numbers in the palette.
    cells: Vec<u32>,
    palette: Palette,
    islands: OnceLock<Islands>,
}

impl TileGrid {
    /// An empty grid with its top left corner at the origin.
    ///
    /// # Errors
    /// If it has more cells than 8,192 by 8,192, or the tile size is not positive.
    pub fn new(columns: u32, rows: u32, cell_size: impl IntoSize) -> Result<Self, TileError> {
        let (size, cell_size) = (uvec2(columns, rows), cell_size.into_size());
        if u64::from(columns.max(1)) * u64::from(rows.max(1)) > MAX_CELLS {
            return Err(TileError::TooLarge(size));
        }
        if !(cell_size.is_finite() && cell_size.min_element() > 0.0) {
            return Err(TileError::CellSize(cell_size));
        }
        let cells = vec![0; size.element_product() as usize];
        Ok(Self {
            size,
            cell_size: cell_size.as_dvec2(),
            offset: DVec2::ZERO,
            border: 0.0,
            cells,
            overhang: 0.0,
            palette: Palette::default(),
            islands: OnceLock::new(),
        })
    }

    /// The same, with its top left corner here.
    #[must_use]
    pub fn offset(self, corner: impl Into<Vec2>) -> Self {
        Self { offset: corner.into().as_dvec2(), ..self }
    }

    /// The same, inside a solid frame this thick.
    #[must_use]
    pub fn border(self, thickness: f32) -> Self {
        Self { border: if thickness > 0.0 { thickness.min(1e9).into() } else { 0.0 }, ..self }
    }

    /// Its columns and rows.
    pub fn size(&self) -> UVec2 {
        self.size
    }

    /// The size of one cell.
    pub fn cell_size(&self) -> Vec2 {
        self.cell_size.as_vec2()
    }

    /// Fills a cell, or with `None` empties it.
    ///
    /// # Errors
    /// If the cell is outside the grid.
    pub fn set(
        &mut self,
        cell: impl Into<IVec2>,
        tile: impl Into<Option<Solid>>,
    ) -> Result<(), TileError> {
        let cell = cell.into();
        let index = self.index(cell).ok_or(TileError::Outside { cell, size: self.size })?;
        let (tile, old) = (tile.into(), self.cells[index]);
        if let Some(area) =
            tile.as_ref().and_then(|tile| tile.shape.as_ref()).map(|shape| shape.area())
        {
            let reach = (-area.min).max(area.max - self.cell_size).max_element();
            self.overhang = if area.is_valid() { self.overhang.max(reach) } else { self.overhang };
        }
        if tile.is_some() != (old != 0) {
            self.islands.take();
        }
        self.cells[index] = tile.map_or(0, |tile| self.palette.take(tile));
        self.palette.give_back(old);
        Ok(())
    }

    /// What fills a cell.
    pub fn get(&self, cell: impl Into<IVec2>) -> Option<&Solid> {
        self.palette.get(self.cells[self.index(cell.into())?])
    }

    /// Whether a cell is within the grid.
    pub fn contains(&self, cell: impl Into<IVec2>) -> bool {
        let cell = cell.into();
        cell.cmpge(IVec2::ZERO).all() && cell.as_uvec2().cmplt(self.size).all()
    }

    /// The cell that a point is in, which may be outside the grid.
    pub fn cell_at(&self, point: impl Into<Vec2>) -> IVec2 {
        ((point.into().as_dvec2() - self.offset) / self.cell_size).floor().as_ivec2()
    }

    /// Where a cell is.
    pub fn cell_rect(&self, cell: impl Into<IVec2>) -> Rect {
        self.cell_area(cell.into()).rect()
    }

    /// The filled cells that touch a region, row by row.
    pub fn tiles_in(&self, region: impl Into<Rect>) -> impl Iterator<Item = (IVec2, &Solid)> {
        self.touching(region.into().into())
    }

    fn touching(&self, area: Area) -> impl Iterator<Item = (IVec2, &Solid)> {
        let first =
            (((area.min - self.offset) / self.cell_size).ceil() - 1.0).as_ivec2().max(IVec2::ZERO);
        let last = ((area.max - self.offset) / self.cell_size)
            .floor()
            .as_ivec2()
            .min(self.size.as_ivec2() - 1);
        let cells =
            (first.y..=last.y).flat_map(move |y| (first.x..=last.x).map(move |x| ivec2(x, y)));
        cells.filter_map(|cell| Some((cell, self.get(cell)?)))
    }

    #[inline]
    fn index(&self, cell: IVec2) -> Option<usize> {
        let cell = UVec2::try_from(cell).ok().filter(|cell| cell.cmplt(self.size).all())?;
        Some((cell.y * self.size.x + cell.x) as usize)
    }

    fn cell_area(&self, cell: IVec2) -> Area {
        let corner = |step: f64| self.offset + (cell.as_dvec2() + step) * self.cell_size;
        Area { min: corner(0.0), max: corner(1.0) }
    }

    pub(super) fn cells_area(&self) -> Area {
        Area { min: self.offset, max: self.offset + self.size.as_dvec2() * self.cell_size }
    }

    pub(super) fn area(&self) -> Area {
        self.cells_area().grow(self.border.max(self.overhang))
    }

    pub(super) fn visit(
        &self,
        shift: DVec2,
        near: Area,
        origin: Origin,
        visit: Visitor<'_>,
    ) -> ControlFlow<()> {
        if self.border > 0.0 {
            let inner = self.cells_area().shift(shift);
            let outer = inner.grow(self.border);
            let sides = [
                Area { max: outer.max.with_x(inner.min.x), ..outer },
                Area { min: outer.min.with_x(inner.max.x), ..outer },
                Area { max: outer.max.with_y(inner.min.y), ..outer },
                Area { min: outer.min.with_y(inner.max.y), ..outer },
            ];
            sides
                .into_iter()
                .filter(|side| side.touches(near))
                .try_for_each(|side| Part::visit_rect(side, origin, visit))?;
        }
        self.touching(near.shift(-shift).grow(self.overhang)).try_for_each(|(cell, tile)| {
            let origin = Origin {
                flags: origin.flags & tile.flags,
                one_way: origin.one_way || tile.one_way,
                tile: Some(cell),
            };
            let area = self.cell_area(cell).shift(shift);
            match &tile.shape {
                Some(shape) => shape.visit(area.min, near, origin, visit),
                None if area.touches(near) || self.overhang == 0.0 => {
                    Part::visit_rect(area, origin, visit)
                }
                None => ControlFlow::Continue(()),
            }
        })
    }
}

impl PathGrid for TileGrid {
    #[inline]
    fn contains(&self, cell: IVec2) -> bool {
        self.index(cell).is_some()
    }

    #[inline]
    fn is_blocked(&self, _: IVec2, to: IVec2) -> bool {
        self.index(to).is_some_and(|index| self.cells[index] != 0)
    }

    fn lowest_price(&self) -> f32 {
        1.0
    }

    #[inline]
    fn cell_center(&self, cell: IVec2) -> Vec2 {
        self.cell_area(cell).center().as_vec2()
    }

    #[inline]
    fn cell_containing(&self, point: Vec2) -> IVec2 {
        self.cell_at(point)
    }

    fn island(&self, cell: IVec2) -> Option<u32> {
        let find =
            || Islands::new(self.size, Lattice::Squares, |cell| !self.is_blocked(cell, cell));
        self.islands.get_or_init(find).of(cell)
    }
}
