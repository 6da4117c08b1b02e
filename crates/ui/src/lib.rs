//! Menus, dialogue and translations for the Koma game framework.
//!
//! Start at [`Ui`], whose widgets are called in every frame that shows them. [`Cutscene`] runs a
//! sequence on it, and [`Screens`] changes between screens with a [`Transition`].

mod containers;
mod cutscene;
mod host;
mod input;
mod layout;
mod options;
mod paint;
mod rich;
mod scroll;
mod texts;
mod theme;
mod transition;
#[cfg(feature = "translations")]
mod translations;
mod tree;
mod ui;
mod widgets;

pub use cutscene::{Cutscene, Script};
pub use host::Host;
pub use input::Command;
pub use rich::RichText;
pub use theme::{Look, Part, Skin, Sounds, Theme};
pub use transition::{Screens, Transition};
#[cfg(feature = "translations")]
pub use translations::{Argument, Message, Translations};
pub use ui::Ui;
pub use widgets::{Response, Words};
