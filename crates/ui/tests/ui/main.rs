//! Tests of the interface, as a player would use it and on the pixels that it draws.

mod bindings;
mod cutscenes;
mod fields;
mod layout;
mod looks;
mod navigation;
mod pointers;
mod rich;
#[cfg(feature = "translations")]
mod translations;

use koma_assets::Image;
use koma_gfx::{Gfx, GfxConfig};
use koma_input::{Button, Event, Input, Key, Mouse, Pad};
use koma_math::{Color, Random, Rect, Vec2, vec2};
use koma_ui::{Host, Ui};

const FRAME: f32 = 1.0 / 60.0;

struct Machine {
    gfx: Gfx,
    input: Input,
    clipboard: String,
    sounds: Vec<String>,
}

impl Host for Machine {
    fn input(&mut self) -> &mut Input {
        &mut self.input
    }

    fn gfx(&mut self) -> &mut Gfx {
        &mut self.gfx
    }

    fn real_delta(&self) -> f32 {
        FRAME
    }

    fn clipboard(&mut self) -> String {
        self.clipboard.clone()
    }

    fn set_clipboard(&mut self, text: &str) {
        text.clone_into(&mut self.clipboard);
    }

    fn play_sound(&mut self, path: &str) {
        self.sounds.push(path.to_owned());
    }
}

type Build<S> = Box<dyn FnMut(&mut Ui, &mut S)>;

/// A game whose only screen is `build`, over its state.
struct Game<S> {
    machine: Machine,
    ui: Ui,
    state: S,
    build: Build<S>,
    /// The presses that the interface has left for it.
    seen: Vec<Button>,
}

impl<S> Game<S> {
    /// After its first frame, with nothing drawn.
    fn new(state: S, build: impl FnMut(&mut Ui, &mut S) + 'static) -> Self {
        Self::sized((800, 600), false, state, build)
    }

    fn sized(
        (width, height): (u32, u32),
        draws: bool,
        state: S,
        build: impl FnMut(&mut Ui, &mut S) + 'static,
    ) -> Self {
        let gfx = Gfx::with_config(width, height, &GfxConfig::new().drawing(draws)).unwrap();
        let machine =
            Machine { gfx, input: Input::new(), clipboard: String::new(), sounds: Vec::new() };
        let mut game =
            Self { machine, ui: Ui::new(), state, build: Box::new(build), seen: Vec::new() };
        game.frames(1);
        game
    }

    fn frames(&mut self, count: usize) -> &mut Self {
        for _ in 0..count {
            self.machine.input.start_frame(FRAME.into());
            self.ui.start(&mut self.machine);
            self.seen.extend(self.machine.input.pressed_buttons());
            (self.build)(&mut self.ui, &mut self.state);
            self.machine.gfx.clear(Color::BLACK);
            self.ui.draw(&mut self.machine);
            self.machine.gfx.end_frame().unwrap();
        }
        self
    }

    /// In one frame.
    fn send(&mut self, events: impl IntoIterator<Item = Event>) -> &mut Self {
        events.into_iter().for_each(|event| self.machine.input.send(event));
        self.frames(1)
    }

    /// Each with a frame of its own, and one after it.
    fn tap<B: Into<Button>>(&mut self, buttons: impl IntoIterator<Item = B>) -> &mut Self {
        for button in buttons {
            self.machine.input.tap(button);
            self.frames(2);
        }
        self
    }

    fn rect(&self, label: &str) -> Rect {
        self.ui.find(label).unwrap_or_else(|| panic!("nothing shows \"{label}\""))
    }

    fn click_at(&mut self, point: Vec2) -> &mut Self {
        self.send([Event::MouseMoved(point)]).tap([Mouse::Left])
    }

    fn click(&mut self, label: &str) -> &mut Self {
        self.click_at(self.rect(label).center())
    }

    /// With the mouse, or else a finger.
    fn drag(&mut self, from: Vec2, to: Vec2, by_mouse: bool) -> &mut Self {
        let at = |point| if by_mouse { Event::MouseMoved(point) } else { Event::Touched(7, point) };
        self.send(
            [at(from)].into_iter().chain(by_mouse.then_some(Event::Pressed(Mouse::Left.into()))),
        );
        (1..=8).for_each(|step| _ = self.send([at(from.lerp(to, step as f32 / 8.0))]));
        self.send([if by_mouse {
            Event::Released(Mouse::Left.into())
        } else {
            Event::TouchEnded(7)
        }])
    }

    fn focused(&self) -> &str {
        self.ui.focused().unwrap_or("nothing")
    }

    fn picture(&mut self) -> Image {
        self.machine.gfx.screenshot().unwrap()
    }
}

/// The box around the pixels that pass a test.
fn ink(image: &Image, is_ink: impl Fn([u8; 4]) -> bool) -> Option<Rect> {
    let pixels = (0..image.height()).flat_map(|y| (0..image.width()).map(move |x| (x, y)));
    let inked = pixels.filter(|&(x, y)| is_ink(image.pixel(x, y).unwrap().to_rgba8()));
    Rect::from_points(
        inked.flat_map(|(x, y)| [vec2(x as f32, y as f32), vec2(x as f32, y as f32) + 1.0]),
    )
}
