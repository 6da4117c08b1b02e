use crate::Key;

/// A mouse button.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Mouse {
    /// The main button.
    Left,
    /// The secondary button.
    Right,
    /// The wheel, pressed.
    Middle,
    /// The rear thumb button.
    Back,
    /// The front thumb button.
    Forward,
}

/// Anything that is either up or down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Button {
    /// A key on the keyboard.
    Key(Key),
    /// A mouse button.
    Mouse(Mouse),
}

impl From<Key> for Button {
    fn from(key: Key) -> Self {
        Self::Key(key)
    }
}

impl From<Mouse> for Button {
    fn from(button: Mouse) -> Self {
        Self::Mouse(button)
    }
}

/// One button, or an array, slice or tuple of them, which means "any of these".
///
/// A tuple can mix devices: `(Key::Space, Mouse::Left)`.
pub trait Buttons: sealed::Sealed {}

impl<T: sealed::Sealed + ?Sized> Buttons for T {}

pub(crate) mod sealed {
    use super::{Button, Key, Mouse};

    pub trait Sealed {
        fn any(&self, test: &mut dyn FnMut(Button) -> bool) -> bool;
    }

    macro_rules! singles {
        ($($single:ty),*) => {$(
            impl Sealed for $single {
                fn any(&self, test: &mut dyn FnMut(Button) -> bool) -> bool {
                    test((*self).into())
                }
            }
        )*};
    }

    singles!(Button, Key, Mouse);

    impl<T: Sealed> Sealed for [T] {
        fn any(&self, test: &mut dyn FnMut(Button) -> bool) -> bool {
            self.iter().any(|buttons| buttons.any(test))
        }
    }

    impl<T: Sealed, const N: usize> Sealed for [T; N] {
        fn any(&self, test: &mut dyn FnMut(Button) -> bool) -> bool {
            self[..].any(test)
        }
    }

    impl<T: Sealed> Sealed for Vec<T> {
        fn any(&self, test: &mut dyn FnMut(Button) -> bool) -> bool {
            self[..].any(test)
        }
    }

    impl<T: Sealed + ?Sized> Sealed for &T {
        fn any(&self, test: &mut dyn FnMut(Button) -> bool) -> bool {
            (**self).any(test)
        }
    }

    macro_rules! tuples {
        ($(($($item:ident $index:tt),*))*) => {$(
            impl<$($item: Sealed),*> Sealed for ($($item,)*) {
                fn any(&self, test: &mut dyn FnMut(Button) -> bool) -> bool {
                    $(self.$index.any(test))||*
                }
            }
        )*};
    }

    tuples!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));
}
