//! [egui] panels over a Koma game, for debugging and for tools.
//!
//! ```
//! use koma::prelude::*;
//! use koma_egui::{Gui, egui};
//!
//! # let mut k = Koma::new(Config::new("Tuning").headless(true))?;
//! let (mut gui, mut gravity) = (Gui::new(), 900.0);
//! while k.start_frame() {
//!     gui.update(&mut k, |ui, _| {
//!         egui::Window::new("Tuning").show(ui, |ui| {
//!             ui.add(egui::Slider::new(&mut gravity, 0.0..=2000.0).text("Gravity"));
//!         });
//!     });
//!     // The game reads input and draws here.
//!     gui.draw(&mut k);
//!     k.end_frame()?;
//! #   k.quit();
//! }
//! # Ok::<(), koma::Error>(())
//! ```
//!
//! egui's types are part of this crate's API, so it follows egui's breaking changes.

mod cursor;
mod events;
mod gui;
mod painter;

pub use egui;

pub use self::gui::Gui;
pub use self::painter::texture;
