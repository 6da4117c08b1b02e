//! Tests of particles against their formulas.

mod emitter;
mod network;
mod rain;

use koma_assets::{Assets, Image, Source};
use koma_gfx::{Gfx, Texture};
use koma_math::{Color, Rect, Vec2, vec2};
use koma_particles::*;

const VIEW: Rect = Rect::new(0.0, 0.0, 800.0, 600.0);

fn allocations(frames: impl FnOnce()) -> u64 {
    allocation_counter::measure(frames).count_total
}
