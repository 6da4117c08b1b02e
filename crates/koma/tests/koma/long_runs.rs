use koma::gfx::Effect;
use koma::prelude::*;
use koma::tilemap::{Grid, TileKind};

/// The top left pixel in each frame of two seconds, which start a second before so many have passed.
fn pixels_around(seconds: u32, mut draw: impl FnMut(&mut Gfx)) -> Vec<[u8; 4]> {
    let mut k = crate::headless();
    k.time.set_max_delta(f32::INFINITY);
    k.time.set_speed(1000.0);
    k.time.set_step(Some((seconds - 1) as f32 / 1000.0));
    k.run_frames(2, |_| Ok(())).unwrap();
    k.time.set_speed(1.0);
    k.time.set_step(Some(1.0 / 60.0));
    let frame = |_| {
        assert!(k.start_frame());
        draw(&mut k.gfx);
        k.gfx.screenshot().unwrap().pixel(0, 0).unwrap().to_rgba8()
    };
    (0..121).map(frame).collect()
}

/// The start, the first time that effects' time starts again, and about 8 and 40 days.
const TIMES: [u32; 4] = [1, 7100, 97 * 7100, 3_500_000];

#[test]
fn tiles_keep_their_pace_after_days() {
    let mut map = TileMap::new();
    let kind = |color| TileKind::new(&Texture::new(Image::new(8, 8, color).unwrap()), 8.0);
    let frames = [Color::RED, Color::BLUE].map(|color| (map.add_kind(kind(color)), 0.05));
    let tile = map.add_kind(kind(Color::RED).animated(frames));
    map.add_layer("a", Grid::orthogonal(8.0)).set_tile((0, 0), tile);
    for seconds in TIMES {
        let pixels = pixels_around(seconds, |gfx| map.draw(gfx));
        let runs: Vec<_> = pixels.chunk_by(|a, b| a == b).map(<[_]>::len).collect();
        assert!(runs.len().abs_diff(41) <= 1 && runs.iter().all(|frames| *frames <= 4), "{runs:?}");
    }
}

#[test]
fn an_effects_time_moves_evenly_after_days_and_where_it_starts_again() {
    let clock = "fn fragment(in: Fragment) -> vec4f {
        return vec4f(fract(koma.time), 0.5 + 0.5 * sin(koma.time * 3.0), 0.0, 1.0);
    }";
    let clock = Effect::new(clock).unwrap();
    for seconds in TIMES {
        let pixels =
            pixels_around(seconds, |gfx| gfx.with(&clock, |gfx| _ = gfx.rect(gfx.bounds())));
        for pair in pixels.windows(2) {
            // A frame is 4.25 of 255 in the first, and at most 6.4 in the second.
            let (ramp, wave) =
                (pair[1][0].wrapping_sub(pair[0][0]), pair[1][1].abs_diff(pair[0][1]));
            assert!((3..=6).contains(&ramp) && wave <= 8, "at {seconds}: {pair:?}");
        }
    }
}
