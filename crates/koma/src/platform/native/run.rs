//! The driver behind `Koma::run`: frames run inside winit's redraw.

use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::window::WindowId;

use super::hub::{ACTIVE_LOOP, Hub};
use crate::{Error, Koma, Result};

type Frame<'a> = &'a mut dyn FnMut(&mut Koma) -> Result<()>;

struct Runner<'a> {
    koma: &'a mut Koma,
    hub: &'a Hub,
    window: WindowId,
    frame: Frame<'a>,
    result: Result<()>,
    /// In the pump under way.
    frames: u32,
}

pub(crate) fn run(koma: &mut Koma, frame: Frame<'_>) -> Result<()> {
    let is_taken = || Error::Window("its event loop is already running".to_owned());
    let platform = koma.platform.as_ref().ok_or_else(is_taken)?;
    let (hub, window) = (platform.hub.clone().ok_or_else(is_taken)?, platform.window.id());
    let mut runner = Runner { koma, hub: &hub, window, frame, result: Ok(()), frames: 0 };
    // Not `run_app_on_demand`: the window was opened by pumping, so this run of the loop has begun
    // already, and on macOS winit asserts that it has not.
    while !runner.is_over() {
        runner.frames = 0;
        if !hub.pump(&mut runner) {
            return Err(is_taken());
        }
        if hub.has_ended() {
            break;
        }
        // A minimised window gets no redraws on some systems, but its game must go on, and must be
        // able to close. `about_to_wait` cannot tell, since Windows sends it twice in each pump.
        if runner.frames == 0 {
            runner.step();
        }
        log::trace!(target: "koma::pump", "{}", runner.frames);
    }
    runner.result
}

impl Runner<'_> {
    fn is_over(&self) -> bool {
        self.result.is_err() || self.koma.progress.quitting
    }

    fn step(&mut self) {
        if !self.is_over() {
            self.frames += 1;
            self.result = self.koma.run_frames(1, &mut self.frame);
        }
        // While a window is dragged, Windows runs a loop of its own, in which the only redraws are
        // those asked for during the last.
        if let Some(platform) = self.koma.platform.as_ref().filter(|_| !self.is_over()) {
            platform.window.request_redraw();
        }
    }
}

impl ApplicationHandler for Runner<'_> {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::RedrawRequested if id == self.window => {
                ACTIVE_LOOP.set(event_loop, || self.step())
            }
            event => self.hub.window_event(event_loop, id, event),
        }
    }

    fn device_event(&mut self, event_loop: &ActiveEventLoop, id: DeviceId, event: DeviceEvent) {
        self.hub.device_event(event_loop, id, event);
    }
}
