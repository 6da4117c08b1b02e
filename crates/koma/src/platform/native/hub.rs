//! The one event loop of a process, and the windows that take their events from it.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::time::Duration;

use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::pump_events::{EventLoopExtPumpEvents, PumpStatus};
use winit::window::WindowId;

use super::shortcuts::Shortcuts;
use crate::platform::incoming::Incoming;

scoped_tls::scoped_thread_local! {
    /// Set while a frame of `Koma::run` is inside winit's handler, so that it can open a window.
    pub(super) static ACTIVE_LOOP: ActiveEventLoop
}

#[derive(Debug)]
pub(in crate::platform) struct Hub {
    /// Borrowed for as long as it is being pumped, which under `Koma::run` includes most frames.
    event_loop: RefCell<EventLoop<()>>,
    inboxes: RefCell<Vec<(WindowId, Weak<RefCell<Incoming>>)>>,
    has_ended: Cell<bool>,
    shortcuts: Shortcuts,
}

impl Hub {
    pub(super) fn new(event_loop: EventLoop<()>) -> Self {
        Self {
            event_loop: event_loop.into(),
            inboxes: RefCell::default(),
            has_ended: Cell::new(false),
            shortcuts: Shortcuts::default(),
        }
    }

    /// Where the window's events go from now on, whichever window pumps.
    pub(super) fn add_inbox(&self, window: WindowId) -> Rc<RefCell<Incoming>> {
        let (inbox, mut inboxes) = (Rc::default(), self.inboxes.borrow_mut());
        inboxes.retain(|(_, inbox)| inbox.strong_count() > 0);
        inboxes.push((window, Rc::downgrade(&inbox)));
        inbox
    }

    pub(in crate::platform) fn window_count(&self) -> usize {
        self.inboxes.borrow().iter().filter(|(_, inbox)| inbox.strong_count() > 0).count()
    }

    pub(in crate::platform) fn gather(&self) {
        self.pump(&mut &*self);
    }

    /// Hands out the events that are waiting. False if it is being pumped already.
    pub(super) fn pump(&self, handler: &mut impl ApplicationHandler) -> bool {
        let Ok(mut event_loop) = self.event_loop.try_borrow_mut() else { return false };
        if !self.has_ended() {
            let status = event_loop.pump_app_events(Some(Duration::ZERO), handler);
            self.has_ended.set(matches!(status, PumpStatus::Exit(_)));
        }
        true
    }

    /// Whether the display has gone.
    pub(in crate::platform) fn has_ended(&self) -> bool {
        self.has_ended.get()
    }
}

impl ApplicationHandler for &Hub {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        let inbox = self
            .inboxes
            .borrow()
            .iter()
            .find(|(own, _)| *own == id)
            .and_then(|(_, inbox)| inbox.upgrade());
        if let Some(inbox) = inbox {
            let mut inbox = inbox.borrow_mut();
            let event = self.shortcuts.apply(event_loop, event, &mut inbox);
            inbox.window_event(event);
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        for inbox in self.inboxes.borrow().iter().filter_map(|(_, inbox)| inbox.upgrade()) {
            inbox.borrow_mut().device_event(&event);
        }
    }
}
