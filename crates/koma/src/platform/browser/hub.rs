//! winit's event loop, which the browser runs while `main` is suspended, and its one window.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use koma_web::{canvas, text, wait};
use winit::application::ApplicationHandler;
use winit::error::OsError;
use winit::event::{DeviceEvent, DeviceId, Ime, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::web::{EventLoopExtWebSys, WindowAttributesExtWebSys};
use winit::window::{Window, WindowId};

use crate::platform::incoming::Incoming;
use crate::platform::open::Opened;
use crate::window::plain_title;
use crate::{Config, Error, Result};

const ONE_CANVAS: &str = "a page has one canvas, and it is taken";

#[derive(Debug)]
pub(in crate::platform) struct Hub;

impl Hub {
    /// The events have arrived already.
    pub(in crate::platform) fn gather(&self) {}

    pub(in crate::platform) fn window_count(&self) -> usize {
        1
    }

    pub(in crate::platform) fn has_ended(&self) -> bool {
        false
    }
}

pub(in crate::platform) fn open_first(config: &Config) -> Result<Opened> {
    let event_loop = EventLoop::new().map_err(|_| Error::Window(ONE_CANVAS.to_owned()))?;
    canvas::set_title(&plain_title(&config.title));
    canvas::ask_size(config.size.x, config.size.y);
    canvas::set_resizable(config.resizable);
    canvas::set_fullscreen(config.fullscreen);
    let listener = Listener::default();
    let Listener { inbox, opened, .. } = listener.clone();
    event_loop.spawn_app(listener);
    let window = loop {
        wait::next_frame();
        if let Some(window) = opened.take() {
            break window.map_err(|error| Error::Window(error.to_string()))?;
        }
    };
    // The canvas is measured late in a frame.
    wait::next_frame();
    if !window.has_focus() {
        inbox.borrow_mut().window_event(WindowEvent::Focused(false));
    }
    let composed = inbox.clone();
    text::on_composition(move |text, is_final| {
        let mut inbox = composed.borrow_mut();
        let preedit = if is_final { String::new() } else { text.clone() };
        let caret = (!preedit.is_empty()).then_some((preedit.len(), preedit.len()));
        inbox.window_event(WindowEvent::Ime(Ime::Preedit(preedit, caret)));
        if is_final {
            inbox.window_event(WindowEvent::Ime(Ime::Commit(text)));
        }
    });
    Ok(Opened { window: Arc::new(window), inbox, hub: Some(Rc::new(Hub)) })
}

pub(in crate::platform) fn open_another(_: &Config, _: &Rc<Hub>) -> Result<Opened> {
    Err(Error::Window(ONE_CANVAS.to_owned()))
}

#[derive(Clone, Default)]
struct Listener {
    inbox: Rc<RefCell<Incoming>>,
    opened: Rc<Cell<Option<Result<Window, OsError>>>>,
    /// It resumes again when the player comes back to the page.
    has_resumed: bool,
}

impl ApplicationHandler for Listener {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if !std::mem::replace(&mut self.has_resumed, true) {
            // The page chooses which events to keep from the browser, since winit would keep them all.
            let attributes = Window::default_attributes()
                .with_canvas(Some(canvas::shown()))
                .with_prevent_default(false);
            self.opened.set(Some(event_loop.create_window(attributes)));
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.inbox.borrow_mut().window_event(event);
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        self.inbox.borrow_mut().device_event(&event);
    }
}
