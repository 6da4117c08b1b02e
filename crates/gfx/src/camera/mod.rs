//! Cameras are plain values that the game owns. A view is a camera applied to a target's size.

mod deep;
mod flat;
mod view;

pub use deep::{Camera3d, View3d};
pub use flat::Camera;
pub(crate) use flat::snapped;
pub use view::View;
