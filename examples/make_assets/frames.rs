//! The nine-slices of the `menus` example's second theme.

use std::path::Path;

use koma::prelude::*;

/// For each frame, its colours from the edge in: lit from above, and shaded below.
const FRAMES: [[[u32; 2]; 4]; 5] = [
    [[0x3a2218; 2], [0xc98a4b, 0x7d4a2a], [0x9c6236; 2], [0xf2ddb0; 2]],
    [[0x3a2218; 2], [0xd9a066, 0x7d4a2a], [0xb5763f; 2], [0xb5763f; 2]],
    [[0x3a2218; 2], [0x9be07a, 0x2f6b3a], [0x4f9e4a; 2], [0x4f9e4a; 2]],
    [[0x3a2218; 2], [0x2f6b3a, 0x4f9e4a], [0x3f8442; 2], [0x3f8442; 2]],
    [[0x9c6236, 0xfff3d4], [0xcdb07c, 0xe2c898], [0xe2c898; 2], [0xe2c898; 2]],
];
const SIDE: u32 = 12;

pub(crate) fn save(folder: &Path) -> koma::Result<()> {
    let sheet = Image::from_fn(SIDE * FRAMES.len() as u32, SIDE, |x, y| {
        let (frame, x) = (FRAMES[(x / SIDE) as usize], x % SIDE);
        let (across, down) = (x.min(SIDE - 1 - x), y.min(SIDE - 1 - y));
        // The corners are cut.
        match (across + down).checked_sub(1) {
            None => Color::TRANSPARENT,
            Some(diagonal) => {
                let depth = across.min(down).min(diagonal / 2).min(3);
                Color::hex(frame[depth as usize][usize::from(x + y >= SIDE)])
            }
        }
    })?;
    Ok(sheet.save_png(folder.join("frames.png"))?)
}
