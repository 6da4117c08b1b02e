//! Collision and path finding for the Koma game framework. Nothing here needs a window.
//!
//! [`Shape`]s test against each other, a [`World`] holds many and moves characters among them, and
//! a [`PathFinder`] crosses grids.
//!
//! ```
//! use koma_collision::World;
//! use koma_math::{Circle, Rect};
//!
//! let mut world = World::new();
//! world.add(Rect::new(0.0, 100.0, 400.0, 20.0), "floor");
//! let hit = world.query(Circle::new((50.0, 95.0), 8.0)).first().unwrap();
//! assert_eq!((world.data(hit.body), hit.contact.depth), (Some(&"floor"), 3.0));
//! ```

mod path;
mod shape;
mod world;

#[doc(hidden)]
pub use path::Islands;
pub use path::{FlowField, Lattice, NoRoute, PathFinder, PathGrid, Route, Stagger, Waypoints};
pub use shape::{Contact, CustomShape, Impact, Part, Shape, Solid, TileError, TileGrid};
pub use world::{Body, BodyHit, BodyImpact, Moved, NewBody, Pair, Query, Slide, World, WorldStats};
