//! A native 2D game framework. The game owns the loop and calls plain managers for graphics,
//! sound, input and assets.
//!
//! ```no_run
//! use koma::prelude::*;
//!
//! fn main() -> koma::Result<()> {
//!     let mut k = Koma::new(Config::new("Hello").size(800, 600))?;
//!     let hero = k.assets.load::<Texture>("hero.png");
//!     while k.start_frame() {
//!         k.gfx.clear(Color::CORNFLOWER_BLUE);
//!         k.gfx.sprite(&hero, k.input.mouse_position()).rotation(k.time.elapsed());
//!         k.end_frame()?;
//!     }
//!     Ok(())
//! }
//! ```
//!
//! Start at [`Koma`]. Lengths are logical pixels with y down from the top left, angles are
//! radians, and times are seconds.

mod capture;
#[cfg(feature = "clipboard")]
mod clipboard;
mod config;
#[cfg(feature = "collision")]
pub mod debug;
mod environment;
mod error;
mod frame;
#[cfg(feature = "ui")]
mod hosting;
mod koma;
mod overlay;
mod platform;
pub mod prelude;
pub mod raw;
mod recording;
mod report;
mod saves;
#[cfg(feature = "stage")]
mod staging;
mod start;
mod time;
mod value;
mod window;

#[cfg(feature = "anim")]
pub use koma_anim as anim;
pub use koma_assets as assets;
pub use koma_assets::embed;
#[cfg(feature = "collision")]
pub use koma_collision as collision;
pub use koma_gfx as gfx;
pub use koma_input as input;
#[cfg(feature = "light")]
pub use koma_light as light;
pub use koma_math as math;
#[cfg(feature = "particles")]
pub use koma_particles as particles;
#[cfg(feature = "audio")]
pub use koma_sfx as sfx;
#[cfg(feature = "stage")]
pub use koma_stage as stage;
#[cfg(feature = "tilemap")]
pub use koma_tilemap as tilemap;
#[cfg(feature = "ui")]
pub use koma_ui as ui;

pub use self::config::Config;
pub use self::error::{Error, Result};
pub use self::koma::Koma;
pub use self::saves::{SaveError, Saves};
pub use self::time::Time;
pub use self::window::{Cursor, Resolution, Window, WindowEvent};
