//! Ways across a grid.

mod cost;
mod flow;
mod grid;
mod islands;
mod lattice;
mod search;
mod straighten;
mod waypoints;

pub use self::flow::FlowField;
pub use self::grid::PathGrid;
pub use self::islands::Islands;
pub use self::lattice::{Lattice, Stagger};
pub use self::search::{NoRoute, PathFinder, Route};
pub use self::waypoints::Waypoints;
