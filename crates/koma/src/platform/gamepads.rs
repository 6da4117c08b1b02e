//! Real gamepads, through gilrs.

use gilrs::ev::filter::{Filter, axis_dpad_to_button};
use gilrs::ff::{BaseEffect, BaseEffectType, Effect, EffectBuilder, Repeat, Replay, Ticks};
use gilrs::{Axis, EventType, Gilrs, GilrsBuilder, MappingSource};
use koma_input::{Event, Input, Pad, PadAxis, Rumble};

/// The system's gamepads, for an engine that uses no `Koma`.
///
/// ```
/// let (mut gamepads, mut input) = (koma::raw::Gamepads::open(), koma::input::Input::new());
/// // At the start of each frame:
/// gamepads.update(&mut input);
/// input.start_frame(1.0 / 60.0);
/// ```
pub struct Gamepads {
    /// `None` if the system gives no access to gamepads.
    gilrs: Option<Gilrs>,
    slots: Slots,
    announced: bool,
    /// A rumble stops when its effect is dropped.
    rumbles: Vec<(u8, Effect)>,
}

impl Gamepads {
    /// If the system gives no access to gamepads, that is a warning, and there are never any.
    pub fn open() -> Self {
        // gilrs's own dead zone and jitter filters would come before Koma's adjustable one.
        let gilrs = GilrsBuilder::new().with_default_filters(false).build();
        let gilrs = gilrs.inspect_err(|error| {
            crate::report::warn(format_args!("gamepads will not work: {error}"))
        });
        Self { gilrs: gilrs.ok(), slots: Slots::default(), announced: false, rumbles: Vec::new() }
    }

    /// Starts the rumbles that `input` was asked for, and queues what the gamepads have done for its
    /// next frame.
    pub fn update(&mut self, input: &mut Input) {
        self.obey(input);
        self.forward(input);
    }

    pub(super) fn obey(&mut self, input: &mut Input) {
        input.take_rumbles().into_iter().for_each(|rumble| self.rumble(rumble));
    }

    /// Some systems send no event for a gamepad that was there first. `Input` ignores a repeat.
    pub(super) fn announce(&mut self, input: &mut Input) {
        for (id, gamepad) in self.gilrs.iter().flat_map(Gilrs::gamepads) {
            let model = Model::of(&gamepad);
            input.queued_events().extend(self.slots.translate(
                id.into(),
                EventType::Connected,
                model,
            ));
        }
    }

    pub(super) fn forward(&mut self, input: &mut Input) {
        if !std::mem::replace(&mut self.announced, true) {
            self.announce(input);
        }
        let Some(gilrs) = &mut self.gilrs else { return };
        while let Some(event) = gilrs.next_event().filter_ev(&axis_dpad_to_button, gilrs) {
            // The filter reads the state of the buttons that it makes up.
            gilrs.update(&event);
            let gamepad = gilrs.gamepad(event.id);
            let model = Model::of(&gamepad);
            input.queued_events().extend(self.slots.translate(event.id.into(), event.event, model));
        }
    }

    fn rumble(&mut self, rumble: Rumble) {
        self.rumbles.retain(|(slot, _)| *slot != rumble.slot);
        let Some(gilrs) = self.gilrs.as_mut().filter(|_| rumble.seconds > 0.0) else { return };
        let mut ids = gilrs.gamepads().map(|(id, _)| id);
        let Some(id) = ids.find(|&id| self.slots.of(id.into()) == Some(rumble.slot)) else {
            return;
        };
        let length = Ticks::from_ms((rumble.seconds * 1000.0).ceil() as u32);
        let motor = |kind| BaseEffect {
            kind,
            scheduling: Replay { play_for: length, ..Replay::default() },
            ..BaseEffect::default()
        };
        let effect = EffectBuilder::new()
            .add_effect(motor(BaseEffectType::Strong {
                magnitude: (rumble.strong * 65_535.0) as u16,
            }))
            .add_effect(motor(BaseEffectType::Weak { magnitude: (rumble.weak * 65_535.0) as u16 }))
            .repeat(Repeat::For(length))
            .gamepads(&[id])
            .finish(gilrs);
        // A gamepad with no motors is no fault.
        self.rumbles
            .extend(effect.and_then(|effect| effect.play().map(|()| (rumble.slot, effect))));
    }
}

impl std::fmt::Debug for Gamepads {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Gamepads").field("slots", &self.slots).finish_non_exhaustive()
    }
}

/// What is known of a gamepad before it is touched.
#[derive(Clone, Copy)]
struct Model<'a> {
    name: &'a str,
    /// It is not in SDL's list, so its axes have only the names that Linux gives them.
    is_unmapped: bool,
    has_right_stick: bool,
}

impl<'a> Model<'a> {
    fn of(gamepad: &'a gilrs::Gamepad<'_>) -> Self {
        let has = |axis| gamepad.axis_code(axis).is_some();
        Self {
            name: gamepad.name(),
            is_unmapped: cfg!(target_os = "linux")
                && gamepad.mapping_source() != MappingSource::SdlMappings,
            has_right_stick: has(Axis::RightStickX) && has(Axis::RightStickY),
        }
    }
}

/// What an unmapped gamepad means by Z or RZ. Pads like the Xbox's have their triggers there, which
/// rest at −1, and plain USB pads their right stick.
#[derive(Clone, Copy, Debug)]
enum Role {
    Trigger,
    Stick,
}

impl Role {
    /// gilrs does not tell where an axis rests, but the first value that it reports is near there.
    fn guess(first_value: f32, model: Model<'_>) -> Option<Self> {
        match model.has_right_stick {
            // A trigger with no travel starts at 1. An axis that only trembles at 0 is not one.
            true => (first_value.abs() > 0.25).then_some(Self::Trigger),
            false if first_value < -0.75 => Some(Self::Trigger),
            false => Some(Self::Stick),
        }
    }
}

/// The gamepad that last had a slot.
#[derive(Debug)]
struct Occupant {
    /// gilrs's.
    id: usize,
    is_connected: bool,
    /// Of Z and RZ, once they have moved.
    roles: [Option<Role>; 2],
}

#[derive(Debug, Default)]
struct Slots(Vec<Occupant>);

impl Slots {
    fn of(&self, id: usize) -> Option<u8> {
        self.0.iter().position(|slot| slot.id == id && slot.is_connected)?.try_into().ok()
    }

    /// A gamepad that comes back gets its old slot, and another the lowest that is empty.
    fn take(&mut self, id: usize) -> Option<u8> {
        let (own, occupant) = (
            self.0.iter().position(|slot| slot.id == id),
            Occupant { id, is_connected: true, roles: [None; 2] },
        );
        match own.or_else(|| self.0.iter().position(|slot| !slot.is_connected)) {
            Some(index) => self.0[index] = occupant,
            None => self.0.push(occupant),
        }
        self.of(id)
    }

    fn translate(&mut self, id: usize, event: EventType, model: Model<'_>) -> Option<Event> {
        if event == EventType::Connected {
            if model.is_unmapped && self.of(id).is_none() {
                crate::report::warn(format_args!(
                    "the layout of the gamepad \"{}\" is not known, so it is guessed; if that is wrong, \
                     put its mapping in SDL_GAMECONTROLLERCONFIG",
                    model.name
                ));
            }
            return Some(Event::GamepadConnected(self.take(id)?, model.name.to_owned()));
        }
        let slot = self.of(id)?;
        let moved = |axis, value| Event::GamepadMoved(slot, axis, value);
        Some(match event {
            EventType::Disconnected => {
                self.0[usize::from(slot)].is_connected = false;
                Event::GamepadDisconnected(slot)
            }
            EventType::ButtonPressed(button, code) => Event::Pressed(pad(button, code)?.on(slot)),
            EventType::ButtonReleased(button, code) => Event::Released(pad(button, code)?.on(slot)),
            EventType::ButtonChanged(gilrs::Button::LeftTrigger2, value, _) => {
                moved(PadAxis::LeftTrigger, value)
            }
            EventType::ButtonChanged(gilrs::Button::RightTrigger2, value, _) => {
                moved(PadAxis::RightTrigger, value)
            }
            // gilrs has y up.
            EventType::AxisChanged(Axis::LeftStickX, value, _) => moved(PadAxis::LeftX, value),
            EventType::AxisChanged(Axis::LeftStickY, value, _) => moved(PadAxis::LeftY, -value),
            EventType::AxisChanged(Axis::RightStickX, value, _) => moved(PadAxis::RightX, value),
            EventType::AxisChanged(Axis::RightStickY, value, _) => moved(PadAxis::RightY, -value),
            EventType::AxisChanged(axis @ (Axis::LeftZ | Axis::RightZ), value, _)
                if model.is_unmapped =>
            {
                let side = usize::from(axis == Axis::RightZ);
                let role = &mut self.0[usize::from(slot)].roles[side];
                *role = role.or_else(|| Role::guess(value, model));
                match (*role)? {
                    Role::Trigger => moved(
                        [PadAxis::LeftTrigger, PadAxis::RightTrigger][side],
                        (value + 1.0) / 2.0,
                    ),
                    Role::Stick => moved([PadAxis::RightX, PadAxis::RightY][side], value),
                }
            }
            _ => return None,
        })
    }
}

/// `None` for triggers, which `Input` presses by how far they move.
fn pad(button: gilrs::Button, code: gilrs::ev::Code) -> Option<Pad> {
    use gilrs::Button as Gilrs;
    Some(match button {
        Gilrs::South => Pad::A,
        Gilrs::East => Pad::B,
        Gilrs::West => Pad::X,
        Gilrs::North => Pad::Y,
        Gilrs::DPadUp => Pad::Up,
        Gilrs::DPadDown => Pad::Down,
        Gilrs::DPadLeft => Pad::Left,
        Gilrs::DPadRight => Pad::Right,
        Gilrs::LeftTrigger => Pad::LeftBumper,
        Gilrs::RightTrigger => Pad::RightBumper,
        Gilrs::Select => Pad::Select,
        Gilrs::Start => Pad::Start,
        Gilrs::Mode => Pad::Guide,
        Gilrs::LeftThumb => Pad::LeftStickClick,
        Gilrs::RightThumb => Pad::RightStickClick,
        Gilrs::C | Gilrs::Z | Gilrs::Unknown => Pad::Raw(code.into_u32()),
        Gilrs::LeftTrigger2 | Gilrs::RightTrigger2 => return None,
    })
}

/// gilrs makes its ids only for real devices, so these start from its events and plain numbers.
#[cfg(test)]
mod tests {
    use gilrs::Button::{LeftTrigger, LeftTrigger2, South, Unknown};
    use gilrs::EventType::*;
    use koma_math::vec2;

    use super::*;

    fn frame(slots: &mut Slots, input: &mut Input, events: &[(usize, EventType)]) {
        for &(id, event) in events {
            let model =
                Model { name: &format!("pad {id}"), is_unmapped: false, has_right_stick: true };
            input.queued_events().extend(slots.translate(id, event, model));
        }
        input.start_frame(0.0);
    }

    #[test]
    fn buttons_sticks_and_triggers_arrive_in_komas_terms() {
        let (mut input, code) = (Input::new(), South.to_nec().unwrap());
        let events = [
            Connected,
            ButtonPressed(South, code),
            ButtonChanged(South, 1.0, code),
            ButtonPressed(LeftTrigger, code),
            ButtonPressed(Unknown, code),
            ButtonChanged(LeftTrigger2, 0.25, code),
            AxisChanged(Axis::RightStickY, 1.0, code),
        ];
        frame(&mut Slots::default(), &mut input, &events.map(|event| (5, event)));
        let held = [Pad::A, Pad::LeftBumper, Pad::Raw(code.into_u32()), Pad::RightStickUp];
        assert_eq!(input.held_buttons().collect::<Vec<_>>(), held.map(|pad| pad.on(0)));
        assert_eq!(
            (input.axis(Pad::LeftTrigger), input.gamepads()[0].right_stick()),
            (0.25, vec2(0.0, -1.0))
        );
    }

    #[test]
    fn an_unmapped_pads_spare_axes_are_triggers_or_a_stick_by_where_they_rest() {
        // Whether it has a right stick of its own, the values of RZ, and then the trigger and stick.
        let cases: [(bool, &[f32], _); 6] = [
            (true, &[-0.95, 0.5], (0.75, 0.0)),
            (true, &[-0.9, 1.0, -1.0], (0.0, 0.0)),
            (true, &[1.0], (1.0, 0.0)),
            (true, &[0.02, -0.03], (0.0, 0.0)),
            (false, &[0.1, -1.0], (0.0, -1.0)),
            (false, &[-0.98, 0.0], (0.5, 0.0)),
        ];
        for (has_right_stick, values, expected) in cases {
            let (mut slots, mut input, code) =
                (Slots::default(), Input::new(), South.to_nec().unwrap());
            let model = Model { name: "odd", is_unmapped: true, has_right_stick };
            let moves = values.iter().map(|&value| AxisChanged(Axis::RightZ, value, code));
            let events = [Connected].into_iter().chain(moves);
            input
                .queued_events()
                .extend(events.filter_map(|event| slots.translate(0, event, model)));
            input.start_frame(0.0);
            let found = (input.axis(Pad::RightTrigger), input.gamepads()[0].right_stick().y);
            assert_eq!(found, expected, "{values:?}");
        }
    }

    #[test]
    fn players_keep_their_slots_as_gamepads_come_and_go() {
        let (mut slots, mut input, code) =
            (Slots::default(), Input::new(), South.to_nec().unwrap());
        frame(
            &mut slots,
            &mut input,
            &[
                (0, Connected),
                (1, Connected),
                (2, Connected),
                (0, Connected),
                (1, ButtonPressed(South, code)),
                (1, AxisChanged(Axis::LeftStickX, 1.0, code)),
            ],
        );
        assert_eq!(input.gamepads_connected(), [0, 1, 2]);
        frame(
            &mut slots,
            &mut input,
            &[(0, Disconnected), (1, Disconnected), (1, ButtonPressed(South, code))],
        );
        assert!(
            input.released(Pad::A.on(1))
                && !input.any_down()
                && input.axis(Pad::LeftStickRight) == 0.0
        );
        frame(&mut slots, &mut input, &[(1, Connected), (9, Connected)]);
        assert_eq!(
            input.gamepads().iter().map(|gamepad| gamepad.name()).collect::<Vec<_>>(),
            ["pad 9", "pad 1", "pad 2"]
        );
    }

    #[test]
    fn a_rumble_with_no_gamepad_does_nothing() {
        let (mut gamepads, mut input) = (Gamepads::open(), Input::new());
        input.send(Event::GamepadConnected(200, "scripted".to_owned()));
        gamepads.forward(&mut input);
        input.start_frame(0.0);
        input.rumble(200, 1.0, 1.0, 1.0);
        gamepads.rumble(input.take_rumbles()[0]);
        assert!(gamepads.rumbles.is_empty());
    }
}
