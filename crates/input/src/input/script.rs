//! Feeding events in, as a window or a test does.

use koma_math::Vec2;

use super::Input;
use crate::{Button, Event};

impl Input {
    /// Queues an event for the next frame.
    pub fn send(&mut self, event: Event) {
        self.queued.push(event);
    }

    /// The events that wait for the next frame, to record, drop or replace them.
    pub fn queued_events(&mut self) -> &mut Vec<Event> {
        &mut self.queued
    }

    /// Scripts a press for the next frame. The button stays down until it is released. A bare
    /// [`Pad`](crate::Pad) button is on the gamepad in slot 0, which connects if need be.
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

    /// Presses or releases a button for the next frame, unless it will be that way already. Call it
    /// every frame to drive a [`Custom`](crate::Custom) button.
    pub fn set_down(&mut self, button: impl Into<Button>, down: bool) {
        let button = button.into().actual();
        let queued = self.queued.iter().rev().find_map(|event| match event {
            Event::Pressed(own) if own.actual() == button => Some(true),
            Event::Released(own) if own.actual() == button => Some(false),
            _ => None,
        });
        if queued.unwrap_or(self.down(button)) != down {
            self.send(if down { Event::Pressed(button) } else { Event::Released(button) });
        }
    }

    /// Scripts a pointer move for the next frame. The real pointer stays where it is.
    pub fn move_mouse(&mut self, position: impl Into<Vec2>) {
        self.send(Event::MouseMoved(position.into()));
    }

    /// Scripts typed text for the next frame. No key is pressed.
    pub fn type_text(&mut self, text: impl Into<String>) {
        self.send(Event::Text(text.into()));
    }
}
