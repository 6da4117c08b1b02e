//! The process's resident memory, which Linux reports, and the heap that recording takes.

use koma::prelude::*;

use crate::stress::draw::Props;
use crate::stress::scene::{Item, Scene};

pub(crate) fn run() {
    if crate::is_selected("memory") {
        [50_000, 500_000].into_iter().for_each(record);
        make_and_drop().unwrap();
    }
}

fn record(count: u32) {
    let (mut gfx, props) = (Gfx::new(1280, 720).unwrap(), Props::new(Scene::Textures).unwrap());
    let mut frame =
        |count| props.draw(&mut gfx, (0..count).map(|index| Item::new(index, 0))).unwrap();
    frame(8);
    let kept = allocation_counter::measure(|| frame(count - 8)).bytes_current;
    println!("memory/recording {count} sprites: {:.1} MB of heap", kept as f64 / 1e6);
}

fn make_and_drop() -> koma::Result<()> {
    let mut k = Koma::new(Config::new("memory").size(64, 64).headless(true))?;
    k.run_frames(100_001, |k| {
        let side = if k.random.chance(0.01) { 600 } else { k.random.range(4..64) };
        k.gfx.clear(Color::BLACK);
        k.gfx.sprite(&Texture::new(Image::new(side, side, Color::RED)?), Vec2::ZERO);
        k.sfx.play(&Sound::from_samples(48_000, 1, [0.1; 2000])?);
        k.gfx
            .text(format_args!("Счёт {}", k.time.frame()), Vec2::ZERO)
            .size(k.random.range(8.0..60.0));
        if k.time.frame() % 20_000 == 0 {
            let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
            let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
            println!(
                "memory/after {} frames: {} resident",
                k.time.frame(),
                resident.unwrap_or("unknown").trim()
            );
        }
        Ok(())
    })
}
