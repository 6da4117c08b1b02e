use koma_input::{Event, Input};
use koma_math::Vec2;
use winit::event::{DeviceEvent, WindowEvent};

use super::events::{self, Forwarder};
use super::incoming::Incoming;
use crate::{Config, Window};

/// Turns one window's winit events into [`Input`], as `Koma` does, for an engine that uses no `Koma`.
/// Positions are in logical pixels.
///
/// ```
/// # use koma::input::Input;
/// # use koma::raw::{Translator, winit::event::{DeviceId, WindowEvent}};
/// let (mut translator, mut input) = (Translator::new(2.0), Input::new());
/// // In winit's `window_event`:
/// # let event = WindowEvent::CursorMoved { device_id: DeviceId::dummy(), position: (60, 20).into() };
/// translator.window_event(&event, &mut input);
/// // At the start of each frame:
/// input.start_frame(1.0 / 60.0);
/// assert_eq!(input.mouse_position().x, 30.0);
/// ```
#[derive(Debug)]
pub struct Translator {
    incoming: Incoming,
    forwarder: Forwarder,
    /// A pretend one, which follows the real one's scale and focus.
    window: Window,
}

impl Translator {
    /// For a window that has this scale factor now. It follows later changes itself.
    pub fn new(scale_factor: f64) -> Self {
        let mut window = Window::new(&Config::new(""), None, u32::MAX);
        window.imitate(window.pixel_size(), scale_factor as f32);
        Self { incoming: Incoming::default(), forwarder: Forwarder::default(), window }
    }

    /// Queues what the event means for the input's next frame.
    pub fn window_event(&mut self, event: &WindowEvent, input: &mut Input) {
        if let Some(change) = events::window_event(event) {
            self.window.send(change);
            self.window.start_frame();
        }
        self.incoming.window_event(event.clone());
        self.forwarder.forward(&self.incoming.events, &self.window, input);
        self.incoming.events.clear();
    }

    /// The same for a device's event. Without these there is no `mouse_motion`.
    pub fn device_event(&mut self, event: &DeviceEvent, input: &mut Input) {
        self.incoming.device_event(event);
        let motion = std::mem::take(&mut self.incoming.mouse_motion);
        if motion != Vec2::ZERO && self.window.is_focused() {
            input.send(Event::MouseMotion(motion));
        }
    }
}
