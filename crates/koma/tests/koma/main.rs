//! Tests of the facade: headless, and in real windows under Xvfb.

mod allocations;
mod bindings;
#[cfg(feature = "collision")]
mod debug;
#[cfg(target_os = "linux")]
mod devices;
#[cfg(target_os = "linux")]
#[path = "../../../../tests/support/display.rs"]
mod display;
#[cfg(target_os = "linux")]
mod driver;
#[cfg(target_os = "linux")]
mod engines;
mod headless;
#[cfg(all(target_os = "linux", feature = "anim", feature = "audio", feature = "tilemap"))]
mod limits;
#[cfg(feature = "tilemap")]
mod long_runs;
mod overlay;
mod recording;
#[cfg(all(feature = "hot-reload", feature = "anim", feature = "tilemap"))]
mod reloading;
#[cfg(feature = "audio")]
mod replays;
mod resolution;
mod saved_values;
mod saves;
mod time;
mod wild;
#[cfg(target_os = "linux")]
mod window;

use koma::prelude::*;

fn config() -> Config {
    Config::new("test").size(32, 32).headless(true)
}

#[cfg(target_os = "linux")]
fn silent(config: Config) -> Config {
    #[cfg(feature = "audio")]
    let config = config.sound_device(false);
    config
}

fn headless() -> Koma {
    Koma::new(config()).unwrap()
}

fn step(k: &mut Koma) {
    k.run_frames(1, |_| Ok(())).unwrap();
}
