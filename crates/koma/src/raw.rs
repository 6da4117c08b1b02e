//! The way down to winit, for engines and tools. For wgpu, see [`gfx::raw`](crate::gfx::raw).
//!
//! winit's types are part of this module's API, so it follows winit's breaking changes.

pub use winit;

use crate::Koma;

/// The real window, or `None` when headless.
pub fn window(k: &Koma) -> Option<&winit::window::Window> {
    k.desktop.as_ref().map(|desktop| &*desktop.window)
}

/// The window's events since the last frame, in order.
pub fn events(k: &Koma) -> &[winit::event::WindowEvent] {
    k.desktop.as_ref().map_or(&[], |desktop| &desktop.events)
}
