//! The driver behind `Koma::run`: frames run inside winit's redraw.

use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::platform::run_on_demand::EventLoopExtRunOnDemand;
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
    let ended = event_loop.run_app_on_demand(&mut runner);
    if let Some(desktop) = &mut runner.koma.desktop {
        desktop.event_loop = Some(event_loop);
    }
    runner.result.and(ended.map_err(|error| Error::Window(error.to_string())))
}

impl Runner<'_> {
    fn step(&mut self, event_loop: &ActiveEventLoop) {
        if event_loop.exiting() {
            return;
        }
        self.awaiting_redraw = false;
        self.result = self.koma.run_frames(1, &mut self.frame);
        if self.result.is_err() || self.koma.progress.quitting {
            event_loop.exit();
        }
    }
}

impl ApplicationHandler for Runner<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        event_loop.set_control_flow(winit::event_loop::ControlFlow::Poll);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        match (event, &mut self.koma.desktop) {
            (WindowEvent::RedrawRequested, _) => self.step(event_loop),
            (event, Some(desktop)) => desktop.incoming.window_event(event_loop, id, event),
            (_, None) => {}
        }
    }

    fn device_event(&mut self, event_loop: &ActiveEventLoop, id: DeviceId, event: DeviceEvent) {
        if let Some(desktop) = &mut self.koma.desktop {
            desktop.incoming.device_event(event_loop, id, event);
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        // A minimised window gets no redraws on some systems, but its game must go on, and must be
        // able to close.
        if self.awaiting_redraw {
            self.step(event_loop);
        }
        self.awaiting_redraw = true;
        if let Some(desktop) = &self.koma.desktop {
            desktop.window.request_redraw();
        }
    }
}
