//! Connects to the display and opens windows.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use koma_gfx::raw::wgpu;
use koma_gfx::{Gfx, GfxConfig};
use koma_math::{UVec2, uvec2};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::error::{EventLoopError, OsError};
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::monitor::MonitorHandle;
use winit::window::{Fullscreen, Window, WindowAttributes, WindowId};

use super::Desktop;
use super::hub::{ACTIVE_LOOP, Hub};
use super::incoming::Incoming;
use super::missed::Facts;
use super::surface::Surface;
use crate::start::Given;
use crate::window::plain_title;
use crate::{Config, Error, Result};

/// X11 counts a window's size in 16 bits, and no GPU draws larger than this.
const MAX_SIDE: u32 = 16_384;

/// A window, where its events go, and the loop that they come from if that is Koma's.
struct Opened {
    window: Arc<Window>,
    inbox: Rc<RefCell<Incoming>>,
    hub: Option<Rc<Hub>>,
}

impl Opened {
    fn given(window: Arc<Window>) -> Self {
        Self { window, inbox: Rc::default(), hub: None }
    }
}

impl Desktop {
    pub(crate) fn open(config: &Config, settings: &GfxConfig, given: Given) -> Result<(Gfx, Self)> {
        let opened = match given {
            Some(window) => Opened::given(window),
            None => open_window(config, || Ok(Rc::new(Hub::new(connect()?))))?,
        };
        let (width, height) =
            Facts::of(&opened.window).size.clamp(UVec2::ONE, UVec2::splat(2048)).into();
        let (gfx, instance) =
            koma_gfx::raw::for_window(opened.window.clone(), width, height, settings)?;
        Ok((gfx, Self::around(opened, instance, true)))
    }

    pub(crate) fn open_beside(&self, config: &Config, given: Given) -> Result<Self> {
        const NOT_OURS: &str =
            "the event loop is your own, so make it there and use raw::attach_beside";
        let opened = match given {
            Some(window) => Opened::given(window),
            None => open_window(config, || {
                self.hub.clone().ok_or_else(|| Error::Window(NOT_OURS.to_owned()))
            })?,
        };
        Ok(Self::around(opened, self.surface.instance.clone(), false))
    }

    fn around(
        Opened { window, inbox, hub }: Opened,
        instance: wgpu::Instance,
        is_first: bool,
    ) -> Self {
        if hub.is_some() {
            window.set_visible(true);
        }
        Self {
            surface: Surface::new(instance, window.clone()),
            // `Window` starts out focused.
            reported: Facts { focused: true, ..Facts::of(&window) },
            window,
            events: Vec::new(),
            inbox,
            forwarder: Default::default(),
            requests: Default::default(),
            #[cfg(feature = "gamepad")]
            gamepads: is_first.then(super::Gamepads::open),
            #[cfg(feature = "gamepad")]
            wakefulness: Default::default(),
            is_first,
            is_gone: false,
            occluded: false,
            limiter: Default::default(),
            hub,
        }
    }
}

/// It stays hidden until the GPU is ready, so that it does not sit there blank.
fn open_window(config: &Config, hub: impl FnOnce() -> Result<Rc<Hub>>) -> Result<Opened> {
    let (width, height) = config.size.into();
    if !(1..=MAX_SIDE).contains(&width) || !(1..=MAX_SIDE).contains(&height) {
        return Err(Error::Window(format!(
            "{width}x{height} was asked for, but each side must be 1 to {MAX_SIDE}"
        )));
    }
    let attributes = Window::default_attributes()
        .with_title(plain_title(&config.title))
        .with_resizable(config.resizable)
        .with_transparent(config.transparent)
        .with_fullscreen(config.fullscreen.then_some(Fullscreen::Borderless(None)))
        .with_visible(false);
    let (hub, refuse) = (hub()?, |reason: &str| Err(Error::Window(reason.to_owned())));
    let mut opener =
        Opener { hub: &hub, attributes: Some(attributes), size: config.size, opened: None };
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
    // Its Quit item would end the process with no chance to save. `Incoming` handles the shortcut.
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
