//! Lays a frame's cels over each other.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::Read;

use super::blend::blend;
use super::chunks::{Cel, Content, Document, Layer};
use crate::budget::Budget;

const MAX_NESTING: usize = 64;
const PAST_LIMIT: &str = "its cels are past the size limit";

/// A width, and pixels in the file's own colour depth.
type Pixels<'a> = (usize, Cow<'a, [u8]>);

/// A cel, or a group that is flattened by itself.
#[derive(Clone, Copy)]
struct Item<'a> {
    layer: usize,
    cel: Option<&'a Cel<'a>>,
}

/// By the group that they are blended into.
type Plan<'a> = BTreeMap<Option<usize>, Vec<Item<'a>>>;

pub(super) struct Flattener<'a> {
    document: &'a Document<'a>,
    warn: &'a dyn Fn(&str),
    /// As the frames so far have left it.
    palette: [[u8; 4]; 256],
    /// The bytes that can be held at once.
    room: u64,
    /// Frames can share one huge cel, so the time is bounded too, by the bytes made in all.
    work_left: u64,
}

impl<'a> Flattener<'a> {
    pub(super) fn new(document: &'a Document<'a>, budget: &Budget, warn: &'a dyn Fn(&str)) -> Self {
        let (room, work_left) = (budget.working_room(), budget.limit.saturating_mul(8));
        Self { document, warn, palette: [[0; 4]; 256], room, work_left }
    }

    /// Frames must be asked for in order.
    pub(super) fn frame(&mut self, index: usize) -> Result<Vec<u8>, &'static str> {
        let (frame, layers) = (&self.document.frames[index], &self.document.layers);
        frame.colors.iter().for_each(|&(index, color)| self.palette[usize::from(index)] = color);
        let mut plan = Plan::new();
        for cel in frame
            .cels
            .iter()
            .filter(|cel| layers.get(cel.layer).is_some_and(|layer| layer.is_shown))
        {
            let mut item = Item { layer: cel.layer, cel: Some(cel) };
            loop {
                let group = layers[item.layer].parent.filter(|_| self.document.groups_blend);
                let siblings = plan.entry(group).or_default();
                siblings.push(item);
                let (Some(layer), 1) = (group, siblings.len()) else { break };
                item = Item { layer, cel: None };
            }
        }
        for items in plan.values_mut() {
            items.sort_by_key(|item| {
                let z_index = item.cel.map_or(0, |cel| cel.z_index);
                (item.layer as i64 + i64::from(z_index), z_index)
            });
        }
        self.group(&plan, None, 0)
    }

    fn group(
        &mut self,
        plan: &Plan<'a>,
        group: Option<usize>,
        nesting: usize,
    ) -> Result<Vec<u8>, &'static str> {
        let [width, height] = self.document.size.map(usize::from);
        let mut canvas = vec![0; width * height * 4];
        for item in plan.get(&group).into_iter().flatten() {
            let (room, layer) = (self.room, &self.document.layers[item.layer]);
            let pixels = canvas.as_chunks_mut().0;
            match item.cel {
                Some(cel) => self.paint(cel, layer, pixels)?,
                None if nesting == MAX_NESTING => {
                    return Err("its groups are nested more than 64 deep");
                }
                None => {
                    self.take([width, height, 4])?;
                    let inner = self.group(plan, Some(item.layer), nesting + 1)?;
                    for (back, &front) in pixels.iter_mut().zip(inner.as_chunks().0) {
                        *back = blend(*back, front, layer.opacity, layer.blend);
                    }
                }
            }
            self.room = room;
        }
        Ok(canvas)
    }

    fn paint(
        &mut self,
        cel: &Cel<'a>,
        layer: &Layer,
        canvas: &mut [[u8; 4]],
    ) -> Result<(), &'static str> {
        let Some((width @ 1.., pixels)) = self.pixels(cel, layer)? else { return Ok(()) };
        let (depth, size) = (self.document.bytes_per_pixel, self.document.size.map(i64::from));
        let opacity = ((u32::from(layer.opacity) * u32::from(cel.opacity) + 127) / 255) as u8;
        for (row, y) in pixels
            .chunks_exact(width * depth)
            .zip(cel.corner[1].into()..size[1])
            .filter(|row| row.1 >= 0)
        {
            for (pixel, x) in row
                .chunks_exact(depth)
                .zip(cel.corner[0].into()..size[0])
                .filter(|pixel| pixel.1 >= 0)
            {
                let front = match *pixel {
                    [r, g, b, a] => [r, g, b, a],
                    [grey, alpha] => [grey, grey, grey, alpha],
                    [index] if index != self.document.clear_index || layer.is_background => {
                        self.palette[usize::from(index)]
                    }
                    _ => continue,
                };
                let back = &mut canvas[(y * size[0] + x) as usize];
                *back = blend(*back, front, opacity, layer.blend);
            }
        }
        Ok(())
    }

    fn pixels(&mut self, cel: &Cel<'a>, layer: &Layer) -> Result<Option<Pixels<'a>>, &'static str> {
        let linked = |frame: usize| {
            let cels = &self.document.frames.get(frame)?.cels;
            Some(cels[cels.binary_search_by_key(&cel.layer, |other| other.layer).ok()?].content)
        };
        let content =
            if let Content::Link(frame) = cel.content { linked(frame) } else { Some(cel.content) };
        match content {
            Some(Content::Pixels { size, data, is_packed }) => {
                let length =
                    self.take([size[0].into(), size[1].into(), self.document.bytes_per_pixel])?;
                let pixels = if is_packed {
                    inflate(data, length)?.into()
                } else {
                    data.get(..length).ok_or("a cel is cut short")?.into()
                };
                Ok(Some((size[0].into(), pixels)))
            }
            Some(Content::Tiles { size, bytes_per_tile, masks, data }) => {
                let bytes =
                    inflate(data, self.take([size[0].into(), size[1].into(), bytes_per_tile])?)?;
                let tiles = bytes
                    .chunks_exact(bytes_per_tile)
                    .map(|tile| tile.iter().rfold(0, |high, &low| high << 8 | u32::from(low)));
                self.lay_tiles(layer, size.map(usize::from), tiles, masks)
            }
            _ => {
                (self.warn)(&format!(
                    "the layer \"{}\" has a cel that is linked to nothing, or of an unknown kind",
                    layer.name
                ));
                Ok(None)
            }
        }
    }

    fn lay_tiles(
        &mut self,
        layer: &Layer,
        [columns, rows]: [usize; 2],
        tiles: impl Iterator<Item = u32>,
        [number_mask, flip_x, flip_y, transpose]: [u32; 4],
    ) -> Result<Option<Pixels<'a>>, &'static str> {
        let (document, depth) = (self.document, self.document.bytes_per_pixel);
        let tileset = document.tilesets.iter().find(|tileset| Some(tileset.id) == layer.tileset);
        let Some((tileset, data)) = tileset.and_then(|tileset| Some((tileset, tileset.data?)))
        else {
            (self.warn)(&format!("the tileset of the layer \"{}\" is not in the file", layer.name));
            return Ok(None);
        };
        let [width, height] = tileset.tile_size.map(usize::from);
        let art = inflate(data, self.take([width * height, tileset.count, depth])?)?;
        let clear = if depth == 1 { document.clear_index } else { 0 };
        let (mut pixels, mut is_stale) =
            (vec![clear; self.take([columns * width, rows * height, depth])?], false);
        for (index, tile) in tiles.enumerate() {
            let number = (tile & number_mask) as usize;
            if number >= tileset.count {
                // All ones is an early form of the empty tile.
                is_stale |= tile != u32::MAX;
                continue;
            }
            for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
                let mirror = |place: usize, side: usize, flip: u32| {
                    if tile & flip == 0 { place } else { side - 1 - place }
                };
                let (u, v) = (mirror(x, width, flip_x), mirror(y, height, flip_y));
                let (u, v) = if tile & transpose == 0 { (u, v) } else { (v, u) };
                if u < width && v < height {
                    let to =
                        ((index / columns * height + y) * columns + index % columns) * width + x;
                    let from = (number * height + v) * width + u;
                    pixels[to * depth..][..depth].copy_from_slice(&art[from * depth..][..depth]);
                }
            }
        }
        if is_stale {
            (self.warn)(&format!(
                "the layer \"{}\" has a tile that is not in its tileset",
                layer.name
            ));
        }
        Ok(Some((columns * width, pixels.into())))
    }

    /// The product of some lengths, as long as there is room for that many more bytes.
    fn take(&mut self, lengths: [usize; 3]) -> Result<usize, &'static str> {
        let bytes = lengths.into_iter().fold(1, usize::saturating_mul);
        self.room = self.room.checked_sub(bytes as u64).ok_or(PAST_LIMIT)?;
        self.work_left = self.work_left.checked_sub(bytes as u64).ok_or(PAST_LIMIT)?;
        Ok(bytes)
    }
}

fn inflate(data: &[u8], size: usize) -> Result<Vec<u8>, &'static str> {
    // Deflate unpacks a byte to at most 1,032.
    let mut bytes = Vec::with_capacity(size.min(data.len().saturating_mul(1032)));
    let read = flate2::read::ZlibDecoder::new(data).take(size as u64).read_to_end(&mut bytes);
    read.ok().filter(|&count| count == size).map(|_| bytes).ok_or("a cel is damaged")
}
