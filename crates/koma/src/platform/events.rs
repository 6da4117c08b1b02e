//! winit's events as Koma's.

use koma_input::{Button, Event};
use koma_math::{uvec2, vec2};
use winit::event::{ElementState, MouseScrollDelta, WindowEvent};
use winit::keyboard::PhysicalKey;

use super::keys;

/// How many logical pixels of touchpad scrolling count as one notch of a wheel.
const PIXELS_PER_NOTCH: f64 = 40.0;

pub(super) fn window_event(event: &WindowEvent) -> Option<crate::WindowEvent> {
    Some(match *event {
        WindowEvent::Resized(size) => crate::WindowEvent::Resized(uvec2(size.width, size.height)),
        WindowEvent::ScaleFactorChanged { scale_factor, .. } => {
            crate::WindowEvent::ScaleFactor(scale_factor as f32)
        }
        WindowEvent::Focused(focused) => crate::WindowEvent::Focused(focused),
        WindowEvent::CloseRequested => crate::WindowEvent::CloseRequested,
        _ => return None,
    })
}

pub(super) fn input_event(event: &WindowEvent, scale_factor: f64) -> Option<Event> {
    let edge = |state: ElementState, button: Button| match state {
        ElementState::Pressed => Event::Pressed(button),
        ElementState::Released => Event::Released(button),
    };
    match event {
        // winit makes up presses for the keys that are held when focus returns.
        WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if !event.repeat => {
            let PhysicalKey::Code(code) = event.physical_key else { return None };
            Some(edge(event.state, keys::key(code)?.into()))
        }
        WindowEvent::MouseInput { state, button, .. } => {
            Some(edge(*state, keys::mouse_button(*button)?.into()))
        }
        // winit gives the way that the content moves, which is the opposite of scrolling down.
        WindowEvent::MouseWheel { delta, .. } => Some(Event::Wheel(match *delta {
            MouseScrollDelta::LineDelta(x, y) => -vec2(x, y),
            MouseScrollDelta::PixelDelta(pixels) => {
                -vec2(pixels.x as f32, pixels.y as f32) / (PIXELS_PER_NOTCH * scale_factor) as f32
            }
        })),
        WindowEvent::Focused(false) => Some(Event::FocusLost),
        _ => None,
    }
}
