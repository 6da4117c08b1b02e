//! A game of its own, which `scripts/build-times` builds in debug. It prints the median time to record
//! 20,000 sprites.

use koma::prelude::*;

fn main() -> koma::Result<()> {
    let (mut gfx, texture) = (Gfx::new(1280, 720)?, Texture::white());
    let mut times = [(); 31].map(|()| {
        let started = std::time::Instant::now();
        for index in 0..20_000 {
            let (x, y) = ((37 * index % 1264) as f32, (91 * index % 704) as f32);
            gfx.sprite(&texture, (x, y)).rotation(x).color(Color::rgb8(index as u8, 200, 200));
        }
        gfx.discard();
        started.elapsed()
    });
    times.sort();
    println!("{:.2?}", times[15]);
    Ok(())
}
