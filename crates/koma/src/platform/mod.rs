//! The real window: winit's events in, frames out. All that differs in a browser is in `system`.

#[cfg(feature = "gamepad")]
mod awake;
mod events;
#[cfg(feature = "gamepad")]
mod gamepads;
mod incoming;
mod keys;
mod missed;
mod open;
mod placement;
mod surface;
#[cfg_attr(target_arch = "wasm32", path = "browser/mod.rs")]
#[cfg_attr(not(target_arch = "wasm32"), path = "native/mod.rs")]
pub(crate) mod system;
mod translator;

use std::cell::{RefCell, RefMut};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use koma_gfx::Gfx;
use koma_input::{Event, Input};
use koma_math::{Vec2, uvec2};

use winit::event::WindowEvent;

use self::events::Forwarder;
#[cfg(feature = "gamepad")]
pub use self::gamepads::Gamepads;
use self::incoming::Incoming;
use self::missed::Facts;
pub(crate) use self::placement::Placement;
use self::surface::Surface;
use self::system::{Hub, Instant, Requests};
pub use self::translator::Translator;
use crate::time::Limiter;

use crate::{Result, Window};

/// With nothing to show there is no vsync to wait for, so this keeps the loop from spinning.
const HIDDEN_FRAME: Duration = Duration::from_micros(16_667);
const MINIMIZED_POLL: Duration = Duration::from_millis(100);

#[derive(Debug)]
pub(crate) struct Platform {
    surface: Surface,
    pub(crate) window: Arc<winit::window::Window>,
    /// This frame's events.
    pub(crate) events: Vec<WindowEvent>,
    inbox: Rc<RefCell<Incoming>>,
    /// The window as its events have described it.
    reported: Facts,
    forwarder: Forwarder,
    requests: Requests,
    #[cfg(feature = "gamepad")]
    gamepads: Option<Gamepads>,
    #[cfg(feature = "gamepad")]
    wakefulness: awake::Wakefulness,
    /// The others were opened beside it.
    is_first: bool,
    /// Asking anything of a window that has gone would panic in winit.
    is_gone: bool,
    occluded: bool,
    /// The last answer, and when it was given.
    minimized: Option<(bool, Instant)>,
    limiter: Limiter,
    /// `None` if the event loop is the game's own.
    hub: Option<Rc<Hub>>,
}

impl Platform {
    pub(crate) fn incoming(&self) -> RefMut<'_, Incoming> {
        self.inbox.borrow_mut()
    }

    /// Takes the system's events and passes on those about the window. False if it, or the
    /// display, is gone.
    pub(crate) fn gather(&mut self, window: &mut Window) -> bool {
        if let Some(hub) = &self.hub {
            hub.gather();
            self.is_gone |= hub.has_ended();
        }
        self.is_gone |= self.inbox.borrow().events.contains(&WindowEvent::Destroyed);
        if self.is_gone {
            return false;
        }
        self.events.clear();
        std::mem::swap(&mut self.events, &mut self.inbox.borrow_mut().events);
        for event in &self.events {
            if let WindowEvent::Occluded(occluded) = event {
                self.occluded = *occluded;
            }
            events::window_event(event).into_iter().for_each(|event| window.send(event));
        }
        if cfg!(target_os = "macos") {
            self.make_up_missed_events(window);
        }
        if std::mem::take(&mut self.incoming().asks_to_minimize) {
            self.window.set_minimized(true);
        }
        window.fullscreen = system::is_fullscreen(&self.window);
        let hidden = self.occluded || self.is_minimized(window);
        if hidden != window.covered {
            window.send(crate::WindowEvent::Hidden(hidden));
        }
        true
    }

    /// X11 has no event for it. Asking is a round trip, so a focused window is spared that, and others ask seldom.
    fn is_minimized(&mut self, window: &Window) -> bool {
        self.minimized
            .take_if(|(_, asked)| window.is_focused() || asked.elapsed() > MINIMIZED_POLL);
        let ask = || (self.window.is_minimized() == Some(true), Instant::now());
        !window.is_focused() && self.minimized.get_or_insert_with(ask).0
    }

    fn make_up_missed_events(&mut self, window: &mut Window) {
        let arrived = self.events.iter().filter_map(events::window_event);
        for missed in self.reported.catch_up(arrived, Facts::of(&self.window)).into_iter().flatten()
        {
            window.send(missed);
            // Input and `raw::events` hear of it too. Only winit can make its event for a new scale.
            self.events.extend(match missed {
                crate::WindowEvent::Resized(size) => {
                    Some(WindowEvent::Resized((size.x, size.y).into()))
                }
                crate::WindowEvent::Focused(focused) => Some(WindowEvent::Focused(focused)),
                _ => None,
            });
        }
    }

    pub(crate) fn forward_input(&mut self, window: &Window, input: &mut Input) {
        self.forwarder.forward(&self.events, window, input);
        let motion = std::mem::take(&mut self.incoming().mouse_motion);
        if motion != Vec2::ZERO && window.is_focused() {
            input.send(Event::MouseMotion(motion));
        }
        #[cfg(feature = "gamepad")]
        self.gamepads.iter_mut().for_each(|gamepads| gamepads.forward(input));
    }

    /// Does what the game asked of the devices during the frame.
    pub(crate) fn obey(&mut self, window: &Window, input: &mut Input) {
        self.requests.apply(&self.window, window, input);
        self.incoming().is_confined = self.requests.is_confined();
        #[cfg(feature = "gamepad")]
        self.gamepads.iter_mut().for_each(|gamepads| gamepads.obey(input));
        #[cfg(feature = "gamepad")]
        self.wakefulness.update(input, window.is_hidden(), Instant::now());
    }

    /// The window system and the monitor, for a report.
    pub(crate) fn describe_display(&self) -> String {
        use koma_gfx::raw::wgpu::rwh::{HasDisplayHandle, RawDisplayHandle};
        let system = match self.window.display_handle().map(|handle| handle.as_raw()) {
            Ok(RawDisplayHandle::Xlib(_) | RawDisplayHandle::Xcb(_)) => "X11",
            Ok(RawDisplayHandle::Wayland(_)) => "Wayland",
            _ => system::NAME,
        };
        let Some(monitor) = self.window.current_monitor() else { return system.to_owned() };
        let (name, size) = (monitor.name().unwrap_or_default(), monitor.size());
        let rate = monitor.refresh_rate_millihertz().filter(|rate| *rate > 0);
        let rate =
            rate.map(|rate| format!(" at {:.0} Hz", f64::from(rate) / 1e3)).unwrap_or_default();
        format!("{system}, monitor \"{name}\", {}x{}{rate}", size.width, size.height)
    }

    /// After a replay, puts the real window and devices in place of the recorded ones.
    pub(crate) fn take_over(&mut self, window: &mut Window, input: &mut Input) {
        let size = self.window.inner_size();
        window.send(crate::WindowEvent::Resized(uvec2(size.width, size.height)));
        window.send(crate::WindowEvent::ScaleFactor(self.window.scale_factor() as f32));
        window.send(crate::WindowEvent::Focused(self.window.has_focus()));
        let recorded =
            input.gamepads().iter().map(|gamepad| Event::GamepadDisconnected(gamepad.slot()));
        let endings: Vec<_> = recorded.chain(input.held_buttons().map(Event::Released)).collect();
        input.queued_events().extend(endings);
        #[cfg(feature = "gamepad")]
        self.gamepads.iter_mut().for_each(|gamepads| gamepads.announce(input));
    }

    /// Draws and shows the frame, then holds the frame cap, or the pace of a replay whose frame lasts
    /// `replayed` seconds. Returns how long it spent waiting.
    pub(crate) fn present(
        &mut self,
        gfx: &mut Gfx,
        window: &Window,
        replayed: Option<f64>,
    ) -> Result<Duration> {
        // In a replay the game's window is the recorded one, and the real one may differ.
        let real_size = replayed.map(|_| <(u32, u32)>::from(self.window.inner_size()).into());
        let (shown, waited) =
            self.surface.present(gfx, window, real_size.unwrap_or(window.pixel_size()))?;
        let pace = replayed.filter(|_| gfx.is_drawing());
        let period = pace.map(|seconds| Duration::from_secs_f64(seconds.min(0.25)));
        // A further window that is hidden must not slow the first.
        let idles = !shown && gfx.is_drawing() && (self.is_first || self.is_alone());
        let period = period.or(window.frame_period).max(idles.then_some(HIDDEN_FRAME));
        let before = Instant::now();
        system::pace(self.limiter.wait(before, period.unwrap_or_default()), gfx.is_drawing());
        Ok(waited + before.elapsed())
    }

    fn is_alone(&self) -> bool {
        self.hub.as_ref().is_some_and(|hub| hub.window_count() == 1)
    }
}

impl Drop for Platform {
    /// The GPU's instance holds on to the first window for as long as any other is open.
    fn drop(&mut self) {
        if self.is_first && !self.is_gone && self.hub.is_some() && !self.is_alone() {
            self.window.set_visible(false);
        }
    }
}
