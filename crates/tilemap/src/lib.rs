//! Tile maps for the Koma game framework: made in code, or loaded from Tiled and LDtk.
//!
//! Start at [`TileMap`].

mod cells;
mod colliders;
mod draw;
mod formats;
mod grid;
mod layer;
mod map;
mod merge;
mod object;
mod outline;
mod paths;
mod picture;
mod properties;
mod shapes;
mod tile;

pub use grid::Grid;
pub use koma_collision::Stagger;
pub use layer::MapLayer;
pub use map::{MapError, TileMap};
pub use object::MapObject;
pub use outline::Outline;
pub use paths::MapPaths;
pub use properties::{Properties, Property};
pub use tile::{Tile, TileKind};
