//! Tests of tweens, sheets and sprites, through the public API.

mod aseprite;
mod corpus;
mod files;
#[path = "../../../../tests/support/logged.rs"]
mod logged;
mod packers;
mod playing;
mod tweens;

use koma_anim::*;
use koma_assets::{Assets, Image, Source};
use koma_gfx::{Gfx, Texture};
use koma_math::{Color, Rect, Transform, Vec2, vec2};

/// Each pixel's place is its red and green.
fn chart(width: u32, height: u32) -> Image {
    Image::from_fn(width, height, |x, y| Color::rgb8(x as u8, y as u8, 255)).unwrap()
}

fn frame_picture(gfx: &mut Gfx, sheet: &Sheet, frame: usize) -> Image {
    let size = sheet.frame_size(frame);
    let canvas = gfx.canvas(size.x as u32, size.y as u32).unwrap();
    gfx.with(&canvas, |gfx| {
        sheet.draw_frame(gfx, frame, size / 2.0);
    });
    gfx.read_canvas(&canvas).unwrap()
}
