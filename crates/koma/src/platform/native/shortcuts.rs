//! The shortcuts of the menu that a game does not have on macOS.

use std::cell::Cell;

use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;

use crate::platform::incoming::Incoming;

#[derive(Debug, Default)]
pub(super) struct Shortcuts {
    holds_command: Cell<bool>,
}

impl Shortcuts {
    /// Returns the event to pass on.
    pub(super) fn apply(
        &self,
        _event_loop: &ActiveEventLoop,
        mut event: WindowEvent,
        inbox: &mut Incoming,
    ) -> WindowEvent {
        match &event {
            WindowEvent::ModifiersChanged(modifiers) => {
                self.holds_command.set(cfg!(target_os = "macos") && modifiers.state().super_key());
            }
            WindowEvent::Focused(false) => self.holds_command.set(false),
            // On a Cyrillic or Greek layout, only
            // the text with Command applied is Latin.
            WindowEvent::KeyboardInput { event: key, .. }
                if self.holds_command.get() && key.state.is_pressed() =>
            {
                match key.text_with_all_modifiers().or(key.logical_key.to_text()) {
                    Some("q") => event = WindowEvent::CloseRequested,
                    Some("m") => inbox.asks_to_minimize = true,
                    #[cfg(target_os = "macos")]
                    Some("h") => winit::platform::macos::ActiveEventLoopExtMacOS::hide_application(
                        _event_loop,
                    ),
                    _ => {}
                }
            }
            _ => {}
        }
        event
    }
}
