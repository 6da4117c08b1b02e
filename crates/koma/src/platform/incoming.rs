//! Collects winit's events for the next frame, less those that it reports twice on X11.

use koma_math::Vec2;
use winit::event::{DeviceEvent, MouseScrollDelta, WindowEvent};

/// Wayland shares these systems, but neither confines in place of locking nor reports raw buttons.
const MAY_BE_X11: bool = cfg!(all(unix, not(target_vendor = "apple")));

#[derive(Debug, Default)]
pub(crate) struct Incoming {
    pub(super) events: Vec<WindowEvent>,
    pub(super) mouse_motion: Vec2,
    /// While the pointer is confined, each motion comes twice.
    pub(super) is_confined: bool,
    awaited_echo: Option<(f64, f64)>,
    /// Remote desktops send a notch as buttons 4 to 7, and winit counts both press and release.
    wheel_is_buttons: bool,

    pub(super) asks_to_minimize: bool,
}

impl Incoming {
    pub(crate) fn window_event(&mut self, mut event: WindowEvent) {
        if let WindowEvent::MouseWheel { delta: MouseScrollDelta::LineDelta(x, y), .. } = &mut event
            && self.wheel_is_buttons
        {
            (*x, *y) = (*x / 2.0, *y / 2.0);
        }
        self.events.push(event);
    }

    pub(crate) fn device_event(&mut self, event: &DeviceEvent) {
        match *event {
            DeviceEvent::MouseMotion { delta } if self.awaited_echo.take() != Some(delta) => {
                self.awaited_echo = (MAY_BE_X11 && self.is_confined).then_some(delta);
                self.mouse_motion += Vec2::new(delta.0 as f32, delta.1 as f32);
            }
            DeviceEvent::Button { button: 4..=7, .. } => self.wheel_is_buttons = MAY_BE_X11,
            DeviceEvent::MouseWheel { .. } => self.wheel_is_buttons = false,
            _ => {}
        }
    }
}
