use koma_math::Vec2;

use crate::{Button, Buttons, Event};

/// What changed during one frame or one fixed tick.
#[derive(Debug, Default)]
struct Changes {
    pressed: Vec<Button>,
    released: Vec<Button>,
    mouse_delta: Vec2,
    wheel: Vec2,
}

impl Changes {
    fn clear(&mut self) {
        self.pressed.clear();
        self.released.clear();
        self.mouse_delta = Vec2::ZERO;
        self.wheel = Vec2::ZERO;
    }
}

/// The state of the keyboard and mouse.
///
/// It changes only in [`start_frame`](Self::start_frame), so every question asked during a frame
/// gets the same answer.
#[derive(Debug, Default)]
pub struct Input {
    queued: Vec<Event>,
    down: Vec<Button>,
    mouse: Option<Vec2>,
    frame: Changes,
    tick: Changes,
    /// Kept for the next tick, which may be several frames away.
    since_tick: Changes,
    in_tick: bool,
}

impl Input {
    /// Input with nothing held.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether the button is held.
    pub fn down(&self, buttons: impl Buttons) -> bool {
        buttons.any(&mut |button| self.down.contains(&button))
    }

    /// Whether the button went down since the last frame, even if it is already up again.
    pub fn pressed(&self, buttons: impl Buttons) -> bool {
        buttons.any(&mut |button| self.changes().pressed.contains(&button))
    }

    /// Whether the button came up since the last frame.
    pub fn released(&self, buttons: impl Buttons) -> bool {
        buttons.any(&mut |button| self.changes().released.contains(&button))
    }

    /// Where the pointer is, in the units that drawing uses.
    pub fn mouse_position(&self) -> Vec2 {
        self.mouse.unwrap_or_default()
    }

    /// How far the pointer moved since the last frame.
    pub fn mouse_delta(&self) -> Vec2 {
        self.changes().mouse_delta
    }

    /// How many notches the wheel turned since the last frame; down and right are positive.
    pub fn wheel(&self) -> Vec2 {
        self.changes().wheel
    }

    fn changes(&self) -> &Changes {
        if self.in_tick { &self.tick } else { &self.frame }
    }

    /// Queues an event for the next frame.
    pub fn send(&mut self, event: Event) {
        self.queued.push(event);
    }

    /// Scripts a press for the next frame. The button stays down until it is released.
    pub fn press(&mut self, button: impl Into<Button>) {
        self.send(Event::Pressed(button.into()));
    }

    /// Scripts a release for the next frame.
    pub fn release(&mut self, button: impl Into<Button>) {
        self.send(Event::Released(button.into()));
    }

    /// Scripts a press and a release, both within the next frame.
    pub fn tap(&mut self, button: impl Into<Button>) {
        let button = button.into();
        self.press(button);
        self.release(button);
    }

    /// Scripts a pointer move for the next frame. The real pointer stays where it is.
    pub fn move_mouse(&mut self, position: impl Into<Vec2>) {
        self.send(Event::MouseMoved(position.into()));
    }

    /// Forgets the last frame's changes and applies the queued events. `Koma` calls this for you.
    pub fn start_frame(&mut self) {
        self.in_tick = false;
        self.frame.clear();
        let mut queued = std::mem::take(&mut self.queued);
        for event in queued.drain(..) {
            self.apply(event);
        }
        self.queued = queued;
    }

    /// Makes "since the last frame" mean "since the last tick" until [`end_tick`](Self::end_tick),
    /// so that exactly one fixed tick sees each press. `Koma::tick` calls this for you.
    pub fn start_tick(&mut self) {
        self.in_tick = true;
        std::mem::swap(&mut self.tick, &mut self.since_tick);
        self.since_tick.clear();
    }

    /// Goes back to reporting the frame's changes.
    pub fn end_tick(&mut self) {
        self.in_tick = false;
    }

    fn apply(&mut self, event: Event) {
        match event {
            Event::Pressed(button) if !self.down.contains(&button) => {
                self.down.push(button);
                self.record(|changes| add_once(&mut changes.pressed, button));
            }
            Event::Released(button) if self.down.contains(&button) => {
                self.down.retain(|held| *held != button);
                self.record(|changes| add_once(&mut changes.released, button));
            }
            Event::MouseMoved(position) if position.is_finite() => {
                // The first report says where the pointer is, not that it moved.
                let delta = position - self.mouse.replace(position).unwrap_or(position);
                self.record(|changes| changes.mouse_delta += delta);
            }
            Event::Wheel(notches) if notches.is_finite() => {
                self.record(|changes| changes.wheel += notches);
            }
            Event::FocusLost => {
                while let Some(&button) = self.down.last() {
                    self.apply(Event::Released(button));
                }
            }
            _ => {}
        }
    }

    fn record(&mut self, change: impl Fn(&mut Changes)) {
        change(&mut self.frame);
        change(&mut self.since_tick);
    }
}

fn add_once(buttons: &mut Vec<Button>, button: Button) {
    if !buttons.contains(&button) {
        buttons.push(button);
    }
}
