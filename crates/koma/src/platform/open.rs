//! Connects to the display and opens the window.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use koma_gfx::Gfx;
use koma_math::{UVec2, uvec2};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::error::{EventLoopError, OsError};
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::monitor::MonitorHandle;
use winit::platform::pump_events::{EventLoopExtPumpEvents, PumpStatus};
use winit::window::{Fullscreen, Window, WindowAttributes, WindowId};

use super::{Desktop, Facts, Incoming, Surface};
use crate::window::plain_title;
use crate::{Config, Error, Result};

/// X11 counts a window's size in 16 bits, and no GPU draws larger than this.
const MAX_SIDE: u32 = 16_384;

impl Desktop {
    pub(crate) fn open(config: &Config) -> Result<(Gfx, Self)> {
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
            // Shown once the GPU is ready, so that it does not sit there blank.
            .with_visible(false);
        let mut event_loop = connect()?;
        let mut opener = Opener {
            attributes: Some(attributes),
            size: config.size,
            window: None,
            incoming: Incoming::default(),
        };
        let window = loop {
            let status = event_loop.pump_app_events(Some(Duration::ZERO), &mut opener);
            match (opener.window.take(), status) {
                (Some(window), _) => {
                    break Arc::new(window.map_err(|error| Error::Window(cause_of(&error)))?);
                }
                (None, PumpStatus::Exit(_)) => {
                    return Err(Error::Window("the display went away".to_owned()));
                }
                (None, PumpStatus::Continue) => std::thread::sleep(Duration::from_millis(1)),
            }
        };

        let facts = Facts::of(&window);
        let (width, height) = facts.size.clamp(UVec2::ONE, UVec2::splat(2048)).into();
        let (gfx, instance) =
            koma_gfx::raw::for_window(window.clone(), width, height, &config.gfx)?;
        window.set_visible(true);
        let desktop = Self {
            surface: Surface::new(instance, window.clone()),
            // `Window` starts out focused.
            reported: Facts { focused: true, ..facts },
            window,
            events: Vec::new(),
            incoming: opener.incoming,
            translator: Default::default(),
            requests: Default::default(),
            #[cfg(feature = "gamepad")]
            gamepads: super::gamepads::Gamepads::open(),
            #[cfg(feature = "gamepad")]
            wakefulness: Default::default(),
            occluded: false,
            limiter: Default::default(),
            event_loop: Some(event_loop),
        };
        Ok((gfx, desktop))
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
        Ok(Err(EventLoopError::RecreationAttempt)) => {
            refuse("a process can open only one, and this one already has")
        }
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
struct Opener {
    attributes: Option<WindowAttributes>,
    /// As the game asked for it, in logical pixels.
    size: UVec2,
    window: Option<Result<Window, OsError>>,
    incoming: Incoming,
}

impl ApplicationHandler for Opener {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(attributes) = self.attributes.take() {
            let size =
                screen_size(event_loop).map_or(self.size, |screen| fitted(self.size, screen));
            let attributes = attributes.with_inner_size(LogicalSize::new(size.x, size.y));
            self.window = Some(event_loop.create_window(attributes));
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        self.incoming.window_event(event_loop, id, event);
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
