//! The state, and how frames and ticks move it on. Each device has a file of its own.

mod buttons;
mod claims;
mod gamepads;
mod pointer;
mod script;
mod text;

use std::collections::BTreeMap;
use std::path::PathBuf;

use koma_math::{Rect, Vec2};

use self::buttons::{Edge, History};
pub use self::gamepads::{Gamepad, PadAxis, Rumble};
use self::pointer::Pointer;
pub use self::pointer::Touch;
use crate::{Button, Event};

/// What changed during one frame or one fixed tick.
#[derive(Debug, Default)]
struct Changes {
    pressed: Vec<Edge>,
    released: Vec<Edge>,
    repeated: Vec<Button>,
    mouse_delta: Vec2,
    mouse_motion: Vec2,
    wheel: Vec2,
    started_touches: Vec<u64>,
    ended_touches: Vec<Touch>,
    text: String,
    files: Vec<PathBuf>,
    connected: Vec<u8>,
    disconnected: Vec<u8>,
}

impl Changes {
    /// A game with no ticks never takes the changes that are kept for them.
    fn is_overgrown(&self) -> bool {
        let lists = [
            self.pressed.len(),
            self.repeated.len(),
            self.started_touches.len(),
            self.files.len(),
            self.connected.len(),
        ];
        lists.into_iter().sum::<usize>() + self.text.len() / 64 > 4096
    }
}

/// The state of the keyboard, mouse, touch screen and gamepads.
///
/// It changes only in [`start_frame`](Self::start_frame), so every question asked during a frame
/// gets the same answer.
///
/// ```
/// # use koma_input::{Control, Input, Key, Pad};
/// # let input = Input::new();
/// let jumps = input.pressed((Key::Space, Pad::A));
/// let heading = input.direction([Control::WASD, Control::LEFT_STICK]);
/// ```
#[derive(Debug)]
pub struct Input {
    queued: Vec<Event>,
    applied: Vec<Event>,
    /// Seconds since it was made.
    now: f64,
    down: Vec<Button>,
    /// Held, but hidden from the game until they come up.
    claimed: Vec<Button>,
    history: BTreeMap<Button, History>,
    release_on_focus_loss: bool,
    pointer: Pointer,
    /// In order of slot.
    gamepads: Vec<Gamepad>,
    dead_zone: f32,
    stick_threshold: f32,
    /// Seconds until a held direction first repeats, and then between repeats.
    pad_repeat: (f64, f64),
    rumbles: Vec<Rumble>,
    characters: BTreeMap<Button, char>,
    composing: (String, Option<usize>),
    text_entry: Option<Rect>,
    /// Whether it was on at the start of the last frame.
    had_text_entry: bool,
    frame: Changes,
    tick: Changes,
    /// Kept for the next tick, which may be several frames away.
    since_tick: Changes,
    in_tick: bool,
}

impl Default for Input {
    fn default() -> Self {
        Self::new()
    }
}

impl Input {
    /// Input with nothing held.
    pub fn new() -> Self {
        Self {
            queued: Vec::new(),
            applied: Vec::new(),
            claimed: Vec::new(),
            now: 0.0,
            down: Vec::new(),
            history: BTreeMap::new(),
            release_on_focus_loss: true,
            pointer: Pointer::default(),
            gamepads: Vec::new(),
            dead_zone: 0.15,
            stick_threshold: 0.8,
            pad_repeat: (0.4, 0.1),
            rumbles: Vec::new(),
            characters: BTreeMap::new(),
            composing: Default::default(),
            text_entry: None,
            had_text_entry: false,
            frame: Changes::default(),
            tick: Changes::default(),
            since_tick: Changes::default(),
            in_tick: false,
        }
    }

    /// The files that were dropped on the window since the last frame.
    pub fn dropped_files(&self) -> &[PathBuf] {
        &self.changes().files
    }

    /// Sets whether losing the keyboard releases everything that is held. It does by default, since
    /// the real releases would go to another window.
    pub fn set_release_on_focus_loss(&mut self, release: bool) {
        self.release_on_focus_loss = release;
    }

    /// Forgets the last frame's changes and applies the queued events. `seconds` is the real time
    /// since the last call. `Koma` calls this for you.
    pub fn start_frame(&mut self, seconds: f64) {
        let before = self.now;
        self.now += if seconds > 0.0 { seconds.min(1e9) } else { 0.0 };
        (self.in_tick, self.frame) = (false, Changes::default());
        if self.since_tick.is_overgrown() {
            self.since_tick = Changes::default();
        }
        self.end_abandoned_composition();
        self.applied.clear();
        let events = std::mem::replace(&mut self.queued, std::mem::take(&mut self.applied));
        events.iter().for_each(|event| self.apply(event.clone()));
        self.applied = events;
        self.repeat_directions(before);
    }

    /// The events that this frame began with, in order, claimed or not: for a user interface.
    pub fn events(&self) -> &[Event] {
        &self.applied
    }

    /// Makes "since the last frame" mean "since the last tick" until [`end_tick`](Self::end_tick),
    /// so that exactly one fixed tick sees each press. `Koma::tick` calls this for you.
    pub fn start_tick(&mut self) {
        (self.in_tick, self.tick) = (true, std::mem::take(&mut self.since_tick));
    }

    /// Goes back to reporting the frame's changes.
    pub fn end_tick(&mut self) {
        self.in_tick = false;
    }

    fn changes(&self) -> &Changes {
        if self.in_tick { &self.tick } else { &self.frame }
    }

    fn record(&mut self, change: impl Fn(&mut Changes)) {
        change(&mut self.frame);
        change(&mut self.since_tick);
    }

    fn apply(&mut self, event: Event) {
        match event {
            Event::Pressed(Button::Key(_)) if self.composing().is_some() => {}
            Event::Pressed(button) => self.go_down(button.actual()),
            Event::Released(button) => self.go_up(|held| button.actual() == held),
            Event::KeyCharacter(key, character) => _ = self.characters.insert(key, character),
            Event::MouseMoved(position) => self.move_pointer(position),
            Event::MouseMotion(motion) if motion.is_finite() => {
                self.record(|changes| changes.mouse_motion += motion)
            }
            Event::MouseMotion(_) => {}
            Event::MouseGone => self.pointer.is_inside = false,
            Event::Wheel(notches) => self.turn_wheel(notches),
            Event::Touched(id, position) => self.move_finger(id, position),
            Event::TouchEnded(id) => self.lift_finger(id),
            Event::Text(text) => self.add_text(&text),
            Event::Composing(text, caret) => self.compose(text, caret),
            Event::FileDropped(path) => self.record(|changes| changes.files.push(path.clone())),
            Event::GamepadConnected(slot, name) => self.connect(slot).name = name,
            Event::GamepadDisconnected(slot) => self.disconnect(slot),
            Event::GamepadMoved(slot, axis, value) => self.move_axis(slot, axis, value),
            Event::FocusLost if self.release_on_focus_loss => {
                self.lift_fingers();
                self.go_up(|held| !matches!(held, Button::Custom(_)));
                self.composing = Default::default();
            }
            Event::FocusLost => {}
        }
    }
}
