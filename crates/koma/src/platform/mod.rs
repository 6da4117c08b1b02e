//! The real window: winit's events in, frames out.

mod events;
mod keys;
mod open;
mod run;
mod surface;

use std::sync::Arc;
use std::time::{Duration, Instant};

use koma_gfx::Gfx;
use koma_input::Input;
use koma_math::Vec2;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::pump_events::{EventLoopExtPumpEvents, PumpStatus};
use winit::window::WindowId;

pub(crate) use self::run::run;
use self::surface::Surface;
use crate::time::Limiter;
use crate::window::Layout;
use crate::{Result, Window};

/// With nothing to show there is no vsync to wait for, so this keeps the loop from spinning.
const HIDDEN_FRAME: Duration = Duration::from_micros(16_667);

#[derive(Debug)]
pub(crate) struct Desktop {
    surface: Surface,
    pub(crate) window: Arc<winit::window::Window>,
    /// This frame's events.
    pub(crate) events: Vec<WindowEvent>,
    incoming: Incoming,
    /// The pointer in the window's real pixels, and the layout it was last reported under.
    pointer: Option<(Vec2, Layout)>,
    occluded: bool,
    limiter: Limiter,
    /// `None` while `Koma::run` has it.
    event_loop: Option<EventLoop<()>>,
}

/// The events for the next frame.
#[derive(Debug, Default)]
struct Incoming(Vec<WindowEvent>);

impl ApplicationHandler for Incoming {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.0.push(event);
    }
}

impl Desktop {
    /// Takes the system's events and passes on those about the window. False if the display is gone.
    pub(crate) fn gather(&mut self, window: &mut Window) -> bool {
        let pump = |events: &mut EventLoop<()>| {
            events.pump_app_events(Some(Duration::ZERO), &mut self.incoming)
        };
        let connected = !matches!(self.event_loop.as_mut().map(pump), Some(PumpStatus::Exit(_)));
        self.events.clear();
        std::mem::swap(&mut self.events, &mut self.incoming.0);
        for event in &self.events {
            if let WindowEvent::Occluded(occluded) = event {
                self.occluded = *occluded;
            }
            events::window_event(event).into_iter().for_each(|event| window.send(event));
        }
        // X11 has no event for minimising. Asking is a round trip, so a focused window is spared it.
        let minimized = !window.is_focused() && self.window.is_minimized() == Some(true);
        window.send(crate::WindowEvent::Hidden(self.occluded || minimized));
        connected
    }

    pub(crate) fn forward_input(&mut self, layout: Layout, input: &mut Input) {
        if let Some((position, reported)) = &mut self.pointer
            && std::mem::replace(reported, layout) != layout
        {
            // The pointer is where it was, but the game under it has moved.
            input.move_mouse(layout.to_game(*position));
        }
        for event in &self.events {
            if let WindowEvent::CursorMoved { position, .. } = event {
                let position = Vec2::new(position.x as f32, position.y as f32);
                self.pointer = Some((position, layout));
                input.move_mouse(layout.to_game(position));
            }
            events::input_event(event, self.window.scale_factor())
                .into_iter()
                .for_each(|event| input.send(event));
        }
    }

    /// Draws and shows the frame, then holds the frame cap. Returns how long it spent waiting.
    pub(crate) fn present(&mut self, gfx: &mut Gfx, window: &Window) -> Result<Duration> {
        let (shown, waited) = self.surface.present(gfx, window)?;
        let period = window.frame_period.max((!shown).then_some(HIDDEN_FRAME));
        let before = Instant::now();
        std::thread::sleep(self.limiter.wait(before, period.unwrap_or_default()));
        Ok(waited + before.elapsed())
    }
}
