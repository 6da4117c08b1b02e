//! Collects winit's events for the next frame, less those that it reports twice on X11.

use koma_math::Vec2;
use winit::event::{DeviceEvent, MouseScrollDelta, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;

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
    holds_command: bool,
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

    /// For Koma's own event loop, which has no menu on macOS.
    pub(super) fn window_event_with_shortcuts(
        &mut self,
        _event_loop: &ActiveEventLoop,
        mut event: WindowEvent,
    ) {
        match &event {
            WindowEvent::ModifiersChanged(modifiers) => {
                self.holds_command = cfg!(target_os = "macos") && modifiers.state().super_key();
            }
            WindowEvent::Focused(false) => self.holds_command = false,
            // The shortcuts of the menu that a game does not have. On a Cyrillic or Greek layout, only
            // the text with Command applied is Latin.
            WindowEvent::KeyboardInput { event: key, .. }
                if self.holds_command && key.state.is_pressed() =>
            {
                match key.text_with_all_modifiers().or(key.logical_key.to_text()) {
                    Some("q") => event = WindowEvent::CloseRequested,
                    Some("m") => self.asks_to_minimize = true,
                    #[cfg(target_os = "macos")]
                    Some("h") => winit::platform::macos::ActiveEventLoopExtMacOS::hide_application(
                        _event_loop,
                    ),
                    _ => {}
                }
            }
            _ => {}
        }
        self.window_event(event);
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
