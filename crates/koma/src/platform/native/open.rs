//! Connects to the display and opens windows.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use koma_math::{UVec2, uvec2};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::error::{EventLoopError, OsError};
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::monitor::MonitorHandle;
use winit::window::{Fullscreen, Window, WindowAttributes, WindowId};

use super::hub::{ACTIVE_LOOP, Hub};
use crate::platform::open::Opened;
use crate::window::plain_title;
use crate::{Config, Error, Result};

pub(in crate::platform) fn open_first(config: &Config) -> Result<Opened> {
    open_another(config, &Rc::new(Hub::new(connect()?)))
}

/// It stays hidden until the GPU is ready, so that it does not sit there blank.
pub(in crate::platform) fn open_another(config: &Config, hub: &Rc<Hub>) -> Result<Opened> {
    let attributes = Window::default_attributes()
        .with_title(plain_title(&config.title))
        .with_resizable(config.resizable)
        .with_transparent(config.transparent)
        .with_fullscreen(config.fullscreen.then_some(Fullscreen::Borderless(None)))
        .with_visible(false);
    let refuse = |reason: &str| Err(Error::Window(reason.to_owned()));
    let mut opener = Opener { hub, attributes: Some(attributes), size: config.size, opened: None };
    loop {
        if ACTIVE_LOOP.is_set() {
            ACTIVE_LOOP.with(|event_loop| opener.resumed(event_loop));
        } else if !hub.pump(&mut opener) {
            return refuse("its event loop is busy");
        }
        match opener.opened.take() {
            Some(Ok(opened)) => return Ok(Opened { hub: Some(hub.clone()), ..opened }),
            Some(Err(error)) => return refuse(&cause_of(&error)),
            None if hub.has_ended() => return refuse("the display went away"),
            None => std::thread::sleep(Duration::from_millis(1)),
        }
    }
}

fn connect() -> Result<EventLoop<()>> {
    let mut builder = EventLoop::builder();
    #[cfg(windows)]
    winit::platform::windows::EventLoopBuilderExtWindows::with_any_thread(&mut builder, true);
    #[cfg(all(unix, not(target_vendor = "apple")))]
    winit::platform::x11::EventLoopBuilderExtX11::with_any_thread(&mut builder, true);
    // Its Quit item would end the process with no chance to save. `Shortcuts` has the shortcut.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(&mut builder, false);

    let unset = |name| std::env::var_os(name).is_none_or(|value| value.is_empty());
    let refuse = |reason: &str| Err(Error::Window(reason.to_owned()));
    if cfg!(target_os = "macos") && std::thread::current().name() != Some("main") {
        return refuse("macOS allows one only on the main thread");
    }
    if cfg!(target_os = "linux")
        && ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().all(unset)
    {
        return refuse("there is no display, since neither DISPLAY nor WAYLAND_DISPLAY is set");
    }
    // winit panics when a library that it loads at run time is missing.
    match catch_unwind(AssertUnwindSafe(|| builder.build())) {
        Ok(Ok(event_loop)) => Ok(event_loop),
        Ok(Err(EventLoopError::RecreationAttempt)) => refuse(
            "a process can open only one with Koma::new, and this one already has; use open_window for more",
        ),
        Ok(Err(error)) => refuse(&format!("the display did not answer ({})", cause_of(&error))),
        Err(_) => {
            refuse("a system library is missing; on Debian and Ubuntu, install libxkbcommon-x11-0")
        }
    }
}

/// winit's messages start with a place in its source, which helps no player.
fn cause_of(error: &dyn std::error::Error) -> String {
    let message = error.to_string();
    let cause = message.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
    cause.map_or(&*message, |(_, cause)| cause).to_owned()
}

/// winit makes windows only from inside its loop.
struct Opener<'a> {
    hub: &'a Hub,
    attributes: Option<WindowAttributes>,
    /// As the game asked for it, in logical pixels.
    size: UVec2,
    opened: Option<Result<Opened, OsError>>,
}

impl ApplicationHandler for Opener<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let Some(attributes) = self.attributes.take() else { return };
        let size = screen_size(event_loop).map_or(self.size, |screen| fitted(self.size, screen));
        let window =
            event_loop.create_window(attributes.with_inner_size(LogicalSize::new(size.x, size.y)));
        self.opened = Some(window.map(|window| Opened {
            inbox: self.hub.add_inbox(window.id()),
            window: Arc::new(window),
            hub: None,
        }));
    }

    /// The loop resumes only once, for the first window.
    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.resumed(event_loop);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        self.hub.window_event(event_loop, id, event);
    }

    fn device_event(&mut self, event_loop: &ActiveEventLoop, id: DeviceId, event: DeviceEvent) {
        self.hub.device_event(event_loop, id, event);
    }
}

/// In logical pixels.
fn screen_size(event_loop: &ActiveEventLoop) -> Option<UVec2> {
    let logical = |monitor: MonitorHandle, scale: f64| {
        let size = monitor.size().to_logical::<u32>(scale);
        uvec2(size.width, size.height)
    };
    let size = match event_loop.primary_monitor() {
        Some(monitor) => logical(monitor.clone(), monitor.scale_factor()),
        // Wayland names no primary one, and rounds a scale of 1.25 up to 2. The most room that there
        // may be is taken, so that no window shrinks without need.
        None => (event_loop.available_monitors())
            .map(|monitor| logical(monitor.clone(), (monitor.scale_factor() - 0.75).max(1.0)))
            .max_by_key(|size| size.y)?,
    };
    (size.min_element() > 0).then_some(size)
}

/// The size, or the same shape within nine tenths of the screen, which leaves room for a title bar
/// and a task bar.
fn fitted(size: UVec2, screen: UVec2) -> UVec2 {
    let scale = (screen.as_dvec2() * 0.9 / size.as_dvec2()).min_element().min(1.0);
    (size.as_dvec2() * scale).round().as_uvec2().max(UVec2::ONE)
}
