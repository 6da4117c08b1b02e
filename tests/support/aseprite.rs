//! Writes Aseprite files, chunk by chunk, as its specification lays them out.

#![allow(dead_code, reason = "each crate's tests use a part")]

use std::io::Write;

pub(crate) type Chunk = (u16, Vec<u8>);

pub(crate) fn words(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

pub(crate) fn longs(longs: &[u32]) -> Vec<u8> {
    longs.iter().flat_map(|long| long.to_le_bytes()).collect()
}

fn sized(body: Vec<u8>) -> Vec<u8> {
    [longs(&[body.len() as u32 + 4]), body].concat()
}

fn packed(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), Default::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

/// Groups have blend modes of their own, and index 0 is clear.
pub(crate) fn file([width, height]: [u16; 2], depth: u16, frames: &[Vec<Chunk>]) -> Vec<u8> {
    let mut header = words(&[0xa5e0, frames.len() as u16, width, height, depth, 3]);
    header.resize(124, 0);
    let frames = frames.iter().flat_map(|chunks| {
        let body =
            chunks.iter().flat_map(|(kind, body)| sized([&words(&[*kind]), &body[..]].concat()));
        sized(words(&[0xf1fa, chunks.len() as u16, 100, 0, 0, 0]).into_iter().chain(body).collect())
    });
    sized(header.into_iter().chain(frames).collect())
}

/// `kind` is 0 for pixels, 1 for a group and 2 for tiles.
pub(crate) fn layer(kind: u16, level: u16, blend: u16, opacity: u8) -> Chunk {
    (
        0x2004,
        [words(&[1, kind, level, 0, 0, blend, opacity.into(), 0, 4]), b"inks".into(), longs(&[0])]
            .concat(),
    )
}

pub(crate) fn cel(layer: u16, x: i16, [width, height]: [u16; 2], pixels: &[u8]) -> Chunk {
    let place = [words(&[layer, x as u16, 0]), vec![255], words(&[2]), vec![0; 7]];
    (0x2005, [place.concat(), words(&[width, height]), packed(pixels)].concat())
}

/// One row.
pub(crate) fn tiles(layer: u16, tiles: &[u32]) -> Chunk {
    let place = [
        words(&[layer, 0, 0]),
        vec![255],
        words(&[3]),
        vec![0; 7],
        words(&[tiles.len() as u16, 1, 32]),
    ];
    let masks = longs(&[0x1fff_ffff, 0x8000_0000, 0x4000_0000, 0x2000_0000]);
    (0x2005, [place.concat(), masks, vec![0; 10], packed(&longs(tiles))].concat())
}

pub(crate) fn tileset(count: u32, size: [u16; 2], pixels: &[u8]) -> Chunk {
    let data = packed(pixels);
    (
        0x2023,
        [longs(&[0, 6, count]), words(&size), vec![0; 18], longs(&[data.len() as u32]), data]
            .concat(),
    )
}
