use koma_math::Vec2;

use crate::{Button, Custom, Key, Mouse, Pad};

/// One way to give an input: a button, two that make an axis, or four that make a direction.
/// Sticks and triggers count by how far they are pushed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Control {
    /// From 0 to 1.
    Button(Button),
    /// From −1 for the first to 1 for the second.
    Axis([Button; 2]),
    /// Left, right, up and down.
    Direction([Button; 4]),
}

macro_rules! directions {
    ($($(#[$doc:meta])* $name:ident = $kind:ident($($button:ident),*);)*) => {$(
        $(#[$doc])*
        pub const $name: Self = Self::Direction([$(Button::$kind($kind::$button)),*]);
    )*};
}

impl Control {
    directions! {
        /// The keys in the places of W, A, S and D.
        WASD = Key(A, D, W, S);
        /// The arrow keys.
        ARROWS = Key(Left, Right, Up, Down);
        /// A gamepad's D-pad.
        DPAD = Pad(Left, Right, Up, Down);
        /// A gamepad's left stick.
        LEFT_STICK = Pad(LeftStickLeft, LeftStickRight, LeftStickUp, LeftStickDown);
        /// A gamepad's right stick.
        RIGHT_STICK = Pad(RightStickLeft, RightStickRight, RightStickUp, RightStickDown);
    }

    /// An axis from two buttons.
    pub fn axis(negative: impl Into<Button>, positive: impl Into<Button>) -> Self {
        Self::Axis([negative.into(), positive.into()])
    }

    /// A direction from four buttons.
    pub fn direction(
        left: impl Into<Button>,
        right: impl Into<Button>,
        up: impl Into<Button>,
        down: impl Into<Button>,
    ) -> Self {
        Self::Direction([left.into(), right.into(), up.into(), down.into()])
    }

    /// Its one, two or four buttons.
    pub fn buttons(&self) -> &[Button] {
        match self {
            Self::Button(button) => std::slice::from_ref(button),
            Self::Axis(buttons) => buttons,
            Self::Direction(buttons) => buttons,
        }
    }

    pub(crate) fn buttons_mut(&mut self) -> &mut [Button] {
        match self {
            Self::Button(button) => std::slice::from_mut(button),
            Self::Axis(buttons) => buttons,
            Self::Direction(buttons) => buttons,
        }
    }

    pub(crate) fn measure(self, push: impl Fn(Button) -> f32) -> Vec2 {
        match self {
            Self::Button(button) => Vec2::new(push(button), 0.0),
            Self::Axis([negative, positive]) => Vec2::new(push(positive) - push(negative), 0.0),
            Self::Direction([left, right, up, down]) => {
                Vec2::new(push(right) - push(left), push(down) - push(up))
            }
        }
    }
}

/// A button, a [`Control`] or an action's [`Binding`](crate::Binding); or an array, slice or tuple
/// of them, which means "any of these".
///
/// A tuple can mix devices: `(Key::Space, Mouse::Left, Pad::A)`.
pub trait Controls: sealed::Sealed {}

impl<T: sealed::Sealed + ?Sized> Controls for T {}

pub(crate) mod sealed {
    use super::{Button, Control, Custom, Key, Mouse, Pad};

    pub trait Sealed {
        fn visit(&self, visitor: &mut dyn FnMut(Control));
    }

    impl Sealed for Control {
        fn visit(&self, visitor: &mut dyn FnMut(Control)) {
            visitor(*self);
        }
    }

    macro_rules! singles {
        ($($single:ty),*) => {$(
            impl Sealed for $single {
                fn visit(&self, visitor: &mut dyn FnMut(Control)) {
                    visitor(Control::Button((*self).into()));
                }
            }
        )*};
    }

    singles!(Button, Key, Mouse, Pad, Custom);

    impl<T: Sealed> Sealed for [T] {
        fn visit(&self, visitor: &mut dyn FnMut(Control)) {
            self.iter().for_each(|controls| controls.visit(visitor));
        }
    }

    impl<T: Sealed, const N: usize> Sealed for [T; N] {
        fn visit(&self, visitor: &mut dyn FnMut(Control)) {
            self[..].visit(visitor);
        }
    }

    impl<T: Sealed> Sealed for Vec<T> {
        fn visit(&self, visitor: &mut dyn FnMut(Control)) {
            self[..].visit(visitor);
        }
    }

    impl<T: Sealed + ?Sized> Sealed for &T {
        fn visit(&self, visitor: &mut dyn FnMut(Control)) {
            (**self).visit(visitor);
        }
    }

    macro_rules! tuples {
        ($(($($item:ident $index:tt),*))*) => {$(
            impl<$($item: Sealed),*> Sealed for ($($item,)*) {
                fn visit(&self, visitor: &mut dyn FnMut(Control)) {
                    $(self.$index.visit(visitor);)*
                }
            }
        )*};
    }

    tuples!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) (A 0, B 1, C 2, D 3, E 4));
}

/// Whether `actual` is among the buttons of any of the controls.
pub(crate) fn covers(controls: &impl Controls, actual: Button) -> bool {
    let mut found = false;
    controls.visit(&mut |control| {
        found |= control.buttons().iter().any(|button| button.covers(actual))
    });
    found
}
