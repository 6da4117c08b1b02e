mod text;

use std::ops::Index;

pub use self::text::BindingsError;
use crate::control::sealed::Sealed;
use crate::{Button, Control, Controls, Input};

/// The controls of one action. Pass it to any question that [`Input`] answers about buttons.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    controls: Vec<Control>,
    gamepad: Option<u8>,
}

impl Binding {
    /// Its controls.
    pub fn controls(&self) -> &[Control] {
        &self.controls
    }

    /// The buttons of all its controls, in the order that [`Actions::rebind`] counts them.
    pub fn buttons(&self) -> impl Iterator<Item = Button> {
        self.controls.iter().flat_map(Control::buttons).copied()
    }

    fn buttons_mut(&mut self) -> impl Iterator<Item = &mut Button> {
        self.controls.iter_mut().flat_map(Control::buttons_mut)
    }
}

impl Sealed for Binding {
    fn visit(&self, visitor: &mut dyn FnMut(Control)) {
        for mut control in self.controls.iter().copied() {
            for button in control.buttons_mut() {
                if let (Button::Pad(pad), Some(slot)) = (*button, self.gamepad) {
                    *button = pad.on(slot);
                }
            }
            visitor(control);
        }
    }
}

/// One player's actions, named by the game's own enum, and the controls that they are bound to.
///
/// ```
/// use koma_input::{Actions, Control, Input, Key, Pad};
///
/// #[derive(Debug, PartialEq)]
/// enum Act { Move, Jump }
///
/// let actions = Actions::new()
///     .with(Act::Move, [Control::WASD, Control::LEFT_STICK])
///     .with(Act::Jump, (Key::Space, Pad::A));
///
/// let mut input = Input::new();
/// input.press(Pad::A);
/// input.press(Key::D);
/// input.start_frame(0.0);
/// assert!(input.pressed(&actions[Act::Jump]));
/// assert_eq!(input.direction(&actions[Act::Move]).x, 1.0);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Actions<A> {
    bindings: Vec<(A, Binding)>,
    gamepad: Option<u8>,
}

impl<A: PartialEq> Default for Actions<A> {
    fn default() -> Self {
        Self::new()
    }
}

impl<A: PartialEq> Actions<A> {
    /// No actions yet, listening to every gamepad.
    pub fn new() -> Self {
        Self { bindings: Vec::new(), gamepad: None }
    }

    /// The same, after [`set`](Self::set).
    #[must_use]
    pub fn with(mut self, action: A, controls: impl Controls) -> Self {
        self.set(action, controls);
        self
    }

    /// Binds an action to these controls and no others.
    pub fn set(&mut self, action: A, controls: impl Controls) {
        let mut binding = Binding { controls: Vec::new(), gamepad: self.gamepad };
        controls.visit(&mut |control| binding.controls.push(control));
        match self.bindings.iter_mut().find(|(own, _)| *own == action) {
            Some((_, old)) => *old = binding,
            None => self.bindings.push((action, binding)),
        }
    }

    /// Makes its [`Pad`](crate::Pad) buttons mean the gamepad in one slot, or with `None` any.
    pub fn set_gamepad(&mut self, slot: Option<u8>) {
        self.gamepad = slot;
        self.bindings.iter_mut().for_each(|(_, binding)| binding.gamepad = slot);
    }

    /// The actions and their bindings, in the order that they were added.
    pub fn iter(&self) -> impl Iterator<Item = (&A, &Binding)> {
        self.bindings.iter().map(|(action, binding)| (action, binding))
    }

    /// The first action that a button, as [`Input`] reports it, is bound to.
    pub fn action_of(&self, button: Button) -> Option<&A> {
        self.iter()
            .find(|(_, binding)| crate::control::covers(binding, button))
            .map(|(action, _)| action)
    }

    /// The button that this player has just pressed, if any, ready for [`rebind`](Self::rebind).
    /// Other players' gamepads are ignored.
    pub fn capture(&self, input: &Input) -> Option<Button> {
        input.pressed_buttons().find_map(|button| match button {
            Button::PadOn(pad, slot) => {
                self.gamepad.is_none_or(|own| own == slot).then_some(pad.into())
            }
            other => Some(other),
        })
    }

    /// Replaces one of an action's [`buttons`](Binding::buttons), or past the last adds one.
    /// Whatever had the new button gets the replaced one, so that nothing is left unbound.
    pub fn rebind(&mut self, action: A, index: usize, button: impl Into<Button>) {
        let button = button.into();
        let own = self.bindings.iter().position(|(own, _)| *own == action);
        let Some(own) = own else { return self.set(action, button) };
        let binding = &mut self.bindings[own].1;
        let Some(old) = binding.buttons().nth(index) else {
            let is_new = binding.buttons().all(|bound| bound != button);
            return binding.controls.extend(is_new.then_some(Control::Button(button)));
        };
        let all = self.bindings.iter_mut().flat_map(|(_, binding)| binding.buttons_mut());
        all.filter(|bound| **bound == button).for_each(|bound| *bound = old);
        if let Some(place) = self.bindings[own].1.buttons_mut().nth(index) {
            *place = button;
        }
    }
}

/// An action that was never bound has no controls.
impl<A: PartialEq> Index<A> for Actions<A> {
    type Output = Binding;

    fn index(&self, action: A) -> &Binding {
        static UNBOUND: Binding = Binding { controls: Vec::new(), gamepad: None };
        self.iter().find(|(own, _)| **own == action).map_or(&UNBOUND, |(_, binding)| binding)
    }
}
