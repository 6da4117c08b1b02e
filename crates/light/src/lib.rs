//! Lights and shadows for the Koma game framework. Start at [`Lights`].

mod grid;
mod light;
mod lights;
mod queries;
mod renderer;
mod surface;
mod table;
mod walls;

pub use light::Light;
pub use lights::Lights;
pub use surface::Surface;
pub use walls::Walls;
