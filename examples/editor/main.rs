//! A scene editor that owns winit's event loop. egui panels lie around a view of the game, and a second
//! window shows the selected thing from close by. That window has its own input: the arrow keys there
//! nudge the thing.

mod scene;
mod workbench;

use std::sync::Arc;

use koma::prelude::*;
use koma::raw::{self, winit};
use koma_egui::Gui;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};

use self::workbench::{ACCENT, Workbench};

fn config() -> Config {
    Config::new("Editor").size(960, 560).filter(Filter::Linear).sound_device(false)
}

struct Editor {
    k: Koma,
    close_up: Option<Koma>,
    gui: Gui,
    workbench: Workbench,
}

impl Editor {
    fn new(k: Koma) -> koma::Result<Self> {
        Ok(Self { workbench: Workbench::new(&k)?, k, close_up: None, gui: Gui::new() })
    }

    /// False once the main window has closed.
    fn frame(&mut self) -> koma::Result<bool> {
        if !self.k.start_frame() {
            return Ok(false);
        }
        self.workbench.frame(&mut self.k, &mut self.gui)?;
        self.k.end_frame()?;

        if self.close_up.take_if(|k| !self.workbench.wants_close_up || !k.start_frame()).is_some() {
            self.workbench.wants_close_up = false;
        }
        if let Some(k) = &mut self.close_up {
            let Workbench { scene, selected, .. } = &mut self.workbench;
            let thing = &mut scene.things[*selected];
            thing.feet += k.input.direction(Control::ARROWS) * 120.0 * k.time.delta();
            let camera =
                Camera::centered_on(thing.bounds().center()).zoom(150.0 / thing.bounds().height);
            k.gfx.with(&camera, |gfx| scene.draw(gfx, self.k.time.elapsed()));
            k.gfx.rect(k.gfx.bounds()).border(3.0).color(ACCENT).layer(f32::MAX);
            k.end_frame()?;
        }
        Ok(true)
    }

    fn windows(&mut self) -> impl Iterator<Item = &mut Koma> {
        [&mut self.k].into_iter().chain(&mut self.close_up)
    }
}

#[derive(Default)]
struct App {
    editor: Option<Editor>,
    error: Option<koma::Error>,
}

fn open(
    event_loop: &ActiveEventLoop,
    title: &str,
    size: LogicalSize<u32>,
) -> koma::Result<Arc<Window>> {
    let attributes = Window::default_attributes().with_title(title).with_inner_size(size);
    event_loop
        .create_window(attributes)
        .map(Arc::new)
        .map_err(|error| koma::Error::game(error.to_string()))
}

impl App {
    fn step(&mut self, event_loop: &ActiveEventLoop) -> koma::Result<bool> {
        let editor = match &mut self.editor {
            Some(editor) => editor,
            None => {
                let window = open(event_loop, "Editor", LogicalSize::new(960, 560))?;
                self.editor.insert(Editor::new(raw::attach(window, config())?)?)
            }
        };
        if editor.workbench.wants_close_up && editor.close_up.is_none() {
            let window = open(event_loop, "Close-up", LogicalSize::new(260, 240))?;
            // One window that waits for the display is enough to pace the loop.
            editor.close_up = Some(raw::attach_beside(&editor.k, window, config().vsync(false))?);
        }
        editor.frame()
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        event_loop.set_control_flow(ControlFlow::Poll);
    }

    fn window_event(&mut self, _: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        let mut windows = self.editor.iter_mut().flat_map(Editor::windows);
        if let Some(k) = windows.find(|k| raw::window(k).is_some_and(|window| window.id() == id)) {
            raw::window_event(k, event);
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        self.editor.iter_mut().flat_map(Editor::windows).for_each(|k| raw::device_event(k, &event));
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if !event_loop.exiting()
            && !self.step(event_loop).map_err(|error| self.error = Some(error)).unwrap_or(false)
        {
            event_loop.exit();
        }
    }

    /// On Wayland, the GPU must let go of a window before the display closes.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.editor = None;
    }
}

fn main() -> koma::Result<()> {
    if std::env::var("KOMA_HEADLESS").is_ok_and(|value| value == "1") {
        // With no display there is no event loop to own.
        let mut editor = Editor::new(Koma::new(config())?)?;
        while editor.frame()? {}
        return Ok(());
    }
    let mut app = App::default();
    let ran = EventLoop::new().and_then(|event_loop| event_loop.run_app(&mut app));
    ran.map_err(|error| koma::Error::Window(error.to_string()))?;
    app.error.map_or(Ok(()), Err)
}
