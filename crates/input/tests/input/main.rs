//! Tests of input state, from scripted events.

mod actions;
mod buttons;
mod gamepads;
mod names;
mod pointer;
mod text;

use koma_input::*;
use koma_math::{Vec2, vec2};
use proptest::prelude::*;

/// Runs a frame of 1/16 s with these events.
fn frame(input: &mut Input, events: impl IntoIterator<Item = Event>) {
    events.into_iter().for_each(|event| input.send(event));
    input.start_frame(0.0625);
}

fn after(events: impl IntoIterator<Item = Event>) -> Input {
    let mut input = Input::new();
    frame(&mut input, events);
    input
}

fn press(button: impl Into<Button>) -> Event {
    Event::Pressed(button.into())
}

fn release(button: impl Into<Button>) -> Event {
    Event::Released(button.into())
}

fn seeded() -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    ProptestConfig { rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}
