//! The way down to winit, for engines and tools. For wgpu, see [`gfx::raw`](crate::gfx::raw).
//!
//! An engine that owns the event loop can [`attach`] a whole `Koma` to its window. Or it can take only
//! parts: a [`Translator`] for `Input`, the gamepads, and a [`Time`](crate::Time).
//!
//! winit's types are part of this module's API, so it follows winit's breaking changes.

use std::sync::Arc;

pub use winit;
use winit::event::{DeviceEvent, WindowEvent};
use winit::window::Window;

#[cfg(feature = "gamepad")]
pub use crate::platform::Gamepads;
pub use crate::platform::Translator;
use crate::{Config, Koma, Result};

/// The real window, or `None` when headless.
pub fn window(k: &Koma) -> Option<&Window> {
    k.platform.as_ref().map(|platform| &*platform.window)
}

/// The window's events since the last frame, in order.
pub fn events(k: &Koma) -> &[WindowEvent] {
    k.platform.as_ref().map_or(&[], |platform| &platform.events)
}

/// [`Koma::new`] on a window from your own event loop. Pass it that loop's events with [`window_event`]
/// and [`device_event`], and call `start_frame` and `end_frame` when you redraw.
///
/// The window stays as you made it, whatever title and size `config` has. If `config` or
/// `KOMA_HEADLESS` asks for no window, it is not used.
///
/// # Errors
/// As `Koma::new`.
pub fn attach(window: Arc<Window>, config: Config) -> Result<Koma> {
    Koma::start(config, Some(window))
}

/// [`Koma::open_window`] on a window from your own event loop.
///
/// # Errors
/// If the GPU has no memory for it.
pub fn attach_beside(first: &Koma, window: Arc<Window>, config: Config) -> Result<Koma> {
    first.start_beside(config, Some(window))
}

/// Gives an attached `Koma` an event of its window, for the next frame.
pub fn window_event(k: &mut Koma, event: WindowEvent) {
    if let Some(platform) = &k.platform {
        platform.incoming().window_event(event);
    }
}

/// Gives an attached `Koma` an event of a device. Without these it has no `mouse_motion`.
pub fn device_event(k: &mut Koma, event: &DeviceEvent) {
    if let Some(platform) = &k.platform {
        platform.incoming().device_event(event);
    }
}
