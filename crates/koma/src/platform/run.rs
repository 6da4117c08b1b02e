//! The driver behind `Koma::run`: frames run inside winit's redraw.

use std::time::Duration;

use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::platform::pump_events::{EventLoopExtPumpEvents, PumpStatus};
use winit::window::WindowId;

use crate::{Error, Koma, Result};

type Frame<'a> = &'a mut dyn FnMut(&mut Koma) -> Result<()>;

struct Runner<'a> {
    koma: &'a mut Koma,
    frame: Frame<'a>,
    result: Result<()>,
    /// Whether a redraw has been asked for and has not come yet.
    awaiting_redraw: bool,
}

pub(crate) fn run(koma: &mut Koma, frame: Frame<'_>) -> Result<()> {
    let Some(mut event_loop) = koma.desktop.as_mut().and_then(|desktop| desktop.event_loop.take())
    else {
        return Err(Error::Window("its event loop is already running".to_owned()));
    };
    let mut runner = Runner { koma, frame, result: Ok(()), awaiting_redraw: false };
    // Not `run_app_on_demand`: the window was opened by pumping, so this run of the loop has begun
    // already, and on macOS winit asserts that it has not.
    let mut status = PumpStatus::Continue;
    while matches!(status, PumpStatus::Continue) && !runner.is_over() {
        status = event_loop.pump_app_events(Some(Duration::ZERO), &mut runner);
    }
    if let Some(desktop) = &mut runner.koma.desktop {
        desktop.event_loop = Some(event_loop);
    }
    runner.result
}

impl Runner<'_> {
    fn is_over(&self) -> bool {
        self.result.is_err() || self.koma.progress.quitting
    }

    fn step(&mut self) {
        if !self.is_over() {
            self.awaiting_redraw = false;
            self.result = self.koma.run_frames(1, &mut self.frame);
        }
    }
}

impl ApplicationHandler for Runner<'_> {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        match (event, &mut self.koma.desktop) {
            (WindowEvent::RedrawRequested, _) => self.step(),
            (event, Some(desktop)) => desktop.incoming.window_event(event_loop, id, event),
            (_, None) => {}
        }
    }

    fn device_event(&mut self, event_loop: &ActiveEventLoop, id: DeviceId, event: DeviceEvent) {
        if let Some(desktop) = &mut self.koma.desktop {
            desktop.incoming.device_event(event_loop, id, event);
        }
    }

    fn about_to_wait(&mut self, _: &ActiveEventLoop) {
        // A minimised window gets no redraws on some systems, but its game must go on, and must be
        // able to close.
        if self.awaiting_redraw {
            self.step();
        }
        self.awaiting_redraw = true;
        if let Some(desktop) = &self.koma.desktop {
            desktop.window.request_redraw();
        }
    }
}
