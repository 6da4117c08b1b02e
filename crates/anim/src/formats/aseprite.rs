//! Aseprite's own files.
//!
//! aseprite-loader parses and blends. Its own flattening leaves out hidden groups, the opacity and
//! order of cels, and tile layers, so it is given one plain layer for each cel instead.

use std::borrow::Cow;
use std::io::Read;

use aseprite_loader::binary::chunk::Chunk;
use aseprite_loader::binary::chunks::cel::{CelChunk, CelContent};
use aseprite_loader::binary::chunks::layer::{LayerFlags, LayerType};
use aseprite_loader::binary::chunks::slice::SliceKey;
use aseprite_loader::binary::chunks::tags::AnimationDirection;
use aseprite_loader::binary::chunks::tileset::TilesetChunk;
use aseprite_loader::binary::color_depth::ColorDepth;
use aseprite_loader::binary::file::{File, parse_file};
use aseprite_loader::binary::image::Image as CelImage;
use aseprite_loader::binary::palette::Palette;
use aseprite_loader::binary::raw_file::parse_raw_file;
use aseprite_loader::loader::{self, AsepriteFile, LayerSelection};
use koma_assets::{AssetFile, DecodeError, Image};
use koma_gfx::Texture;
use koma_math::{Rect, vec2};

use super::FRAME_BYTES;
use super::tags::{self, Direction, Tag};
use crate::Slice;
use crate::sheet::{Frame, SheetData};

/// The crate's own constant for this is 0x64, where the format has 64.
const REFERENCE_LAYER: LayerFlags = LayerFlags::from_bits_retain(64);
/// The header's flag for groups that have an opacity and a blend mode of their own.
const GROUPS_BLEND: u32 = 2;

/// A cel's width, height and pixels, in the file's own colour depth.
type Pixels<'a> = (u16, u16, Cow<'a, [u8]>);

struct Reader<'a> {
    file: File<'a>,
    tilesets: Vec<TilesetChunk<'a>>,
    bytes_per_pixel: usize,
}

/// What the parser will allocate: it gives every frame a place for a cel of every layer.
fn parsed_bytes(bytes: &[u8]) -> u64 {
    /// The frames of the file, or the chunks of a frame. Each starts with its length.
    fn pieces(mut rest: &[u8]) -> impl Iterator<Item = &[u8]> {
        std::iter::from_fn(move || {
            let length = u32::from_le_bytes(*rest.first_chunk()?) as usize;
            rest.split_off(..length.max(6).min(rest.len()))
        })
    }
    let (mut frames, mut layers, mut others) = (0_u64, 0_u64, 0_u64);
    for frame in pieces(bytes.get(128..).unwrap_or_default()) {
        frames += 1;
        for chunk in pieces(frame.get(16..).unwrap_or_default()) {
            let kind = chunk.get(4..6).unwrap_or_default();
            layers += u64::from(kind == [0x04, 0x20]);
            // Cels and tilesets stay where they are in the file.
            let is_copied = !matches!(kind, [0x05 | 0x23, 0x20]);
            others += 4 * size_of::<Chunk<'_>>() as u64
                + if is_copied { 16 * chunk.len() as u64 } else { 0 };
        }
    }
    frames * (FRAME_BYTES + layers * size_of::<Option<CelChunk<'_>>>() as u64) + others
}

pub(super) fn read(asset: &AssetFile) -> Result<SheetData, DecodeError> {
    const DAMAGED: &str = "it is not an Aseprite file, or is damaged";
    let (bytes, limit) = (asset.bytes(), asset.size_limit());
    asset.reserve_working(parsed_bytes(bytes))?;
    let (file, raw) =
        (parse_file(bytes).map_err(|_| DAMAGED)?, parse_raw_file(bytes).map_err(|_| DAMAGED)?);
    let (width, height) = (u32::from(file.header.width), u32::from(file.header.height));
    if asset.reserve(u64::from(width * height) * 4 * file.frames.len() as u64).is_err() {
        return Err(format!(
            "its {} frames of {width}x{height} are past the limit of {limit} bytes",
            file.frames.len()
        )
        .into());
    }
    let bytes_per_pixel = match file.header.color_depth {
        ColorDepth::Rgba => 4,
        ColorDepth::Grayscale => 2,
        ColorDepth::Indexed => 1,
        ColorDepth::Unknown(bits) => {
            return Err(format!("it has an unknown colour depth of {bits} bits").into());
        }
    };
    let chunks = raw.frames.into_iter().flat_map(|frame| frame.chunks);
    let tilesets = chunks
        .filter_map(|chunk| if let Chunk::Tileset(tileset) = chunk { Some(tileset) } else { None })
        .collect();
    let reader = Reader { file, tilesets, bytes_per_pixel };
    let shown = reader.shown_layers()?;

    // Frames can share one huge cel, so the time is bounded too, by the bytes unpacked in all.
    let (mut frames, mut work_left) = (Vec::new(), limit.saturating_mul(8));
    for index in 0..reader.file.frames.len() {
        let mut room = asset.working_room().min(work_left);
        work_left -= room;
        let cels = reader
            .cels(index, &shown, &mut room)
            .map_err(|error| format!("frame {}: {error}", index + 1))?;
        work_left += room;
        let file = File {
            header: reader.file.header,
            palette: reader.file.palette.as_ref().map(|palette| Palette { colors: palette.colors }),
            layers: Vec::new(),
            frames: Vec::new(),
            tags: Vec::new(),
            slices: Vec::new(),
        };
        let mut painter = AsepriteFile {
            file,
            layers: Vec::new(),
            frames: Vec::new(),
            tags: Vec::new(),
            images: Vec::new(),
        };
        let mut frame = loader::Frame { duration: 0, origin: (0, 0), cels: Vec::new() };
        for (number, (cel, (width, height, data))) in cels.iter().enumerate() {
            let layer = &reader.file.layers[usize::from(cel.layer_index)];
            let opacity = ((u32::from(layer.opacity) * u32::from(cel.opacity) + 127) / 255) as u8;
            painter.layers.push(loader::Layer {
                name: String::new(),
                opacity,
                blend_mode: layer.blend_mode,
                visible: true,
                layer_type: LayerType::Normal,
            });
            painter.images.push(CelImage {
                width: *width,
                height: *height,
                data,
                compressed: false,
            });
            frame.cels.push(loader::FrameCel {
                origin: (cel.x, cel.y),
                size: (*width, *height),
                layer_index: number,
                image_index: number,
            });
        }
        painter.frames.push(frame);
        let mut rgba = vec![0; width as usize * height as usize * 4];
        painter.render_frame(0, &mut rgba, &LayerSelection::All)?;
        frames.push(Frame::whole(
            index.to_string(),
            Texture::new(Image::from_rgba(width, height, rgba)?),
        ));
    }

    let seconds: Vec<_> =
        reader.file.frames.iter().map(|frame| f32::from(frame.duration) / 1000.0).collect();
    let slices = reader
        .file
        .slices
        .iter()
        .map(|slice| (slice.name.to_owned(), slice.slice_keys.iter().map(slice_key).collect()));
    Ok(SheetData {
        frames,
        animations: tags::animations(asset, reader.tags()?, &seconds)?,
        slices: slices.collect(),
        ..SheetData::default()
    })
}

fn slice_key(key: &SliceKey) -> (usize, Slice) {
    let rect = |x: i32, y: i32, width: u32, height: u32| {
        Rect::new(x as f32, y as f32, width as f32, height as f32)
    };
    let center = key.nine_patch.map(|center| rect(center.x, center.y, center.width, center.height));
    (
        key.frame_number as usize,
        Slice::new(
            rect(key.x, key.y, key.width, key.height),
            key.pivot.map(|pivot| vec2(pivot.x as f32, pivot.y as f32)),
            center,
        ),
    )
}

impl<'a> Reader<'a> {
    fn tags(&self) -> Result<Vec<Tag>, String> {
        let tags = self.file.tags.iter().map(|tag| {
            let direction = match tag.animation_direction {
                AnimationDirection::Forward => Direction::Forward,
                AnimationDirection::Reverse => Direction::Reverse,
                AnimationDirection::PingPong => Direction::Pingpong,
                AnimationDirection::PingPongReverse => Direction::PingpongReverse,
                AnimationDirection::Unknown(code) => {
                    return Err(format!(
                        "its tag \"{}\" has the unknown direction {code}",
                        tag.name
                    ));
                }
            };
            let frames = [*tag.frames.start(), *tag.frames.end()].map(usize::from);
            Ok(Tag {
                name: tag.name.to_owned(),
                frames,
                direction,
                passes: tag.animation_repeat.into(),
            })
        });
        tags.collect()
    }

    /// Whether each layer, and every group around it, is visible.
    fn shown_layers(&self) -> Result<Vec<bool>, String> {
        let mut groups: Vec<bool> = Vec::new();
        let shown = self.file.layers.iter().map(|layer| {
            groups.truncate(layer.child_level.into());
            let is_shown = groups.last() != Some(&false) && layer.flags.contains(LayerFlags::VISIBLE) && !layer.flags.contains(REFERENCE_LAYER);
            groups.push(is_shown);
            let blends = layer.opacity != 255 || layer.blend_mode != aseprite_loader::binary::blend_mode::BlendMode::Normal;
            if is_shown && layer.layer_type == LayerType::Group && self.file.header.flags & GROUPS_BLEND != 0 && blends {
                return Err(format!("its group \"{}\" has an opacity or blend mode, which is not supported; export a sheet", layer.name));
            }
            Ok(is_shown)
        });
        shown.collect()
    }

    /// A frame's visible cels, from the back.
    fn cels(
        &self,
        frame: usize,
        shown: &[bool],
        room: &mut u64,
    ) -> Result<Vec<(&CelChunk<'a>, Pixels<'a>)>, DecodeError> {
        let mut cels: Vec<_> = self.file.frames[frame]
            .cels
            .iter()
            .flatten()
            .filter(|cel| shown[usize::from(cel.layer_index)])
            .collect();
        cels.sort_by_key(|cel| (i32::from(cel.layer_index) + i32::from(cel.z_index), cel.z_index));
        cels.into_iter().map(|cel| Ok((cel, self.pixels(cel, room)?))).collect()
    }

    fn pixels(&self, cel: &CelChunk<'a>, room: &mut u64) -> Result<Pixels<'a>, DecodeError> {
        let layer = usize::from(cel.layer_index);
        let source = match cel.content {
            CelContent::LinkedCel { frame_position } => self
                .file
                .frames
                .get(usize::from(frame_position))
                .and_then(|frame| frame.cels[layer].as_ref()),
            _ => Some(cel),
        };
        match source.map(|cel| &cel.content) {
            Some(CelContent::Image(image)) => {
                let size =
                    take(room, [image.width.into(), image.height.into(), self.bytes_per_pixel])?;
                let data = if image.compressed {
                    inflate(image.data, size)?.into()
                } else {
                    image.data.get(..size).ok_or("a cel is cut short")?.into()
                };
                Ok((image.width, image.height, data))
            }
            Some(&CelContent::CompressedTilemap {
                width,
                height,
                bits_per_tile: 32,
                bitmask_tile_id,
                bitmask_x_flip,
                bitmask_y_flip,
                bitmask_diagonal_flip,
                data,
            }) => {
                let tiles = inflate(data, take(room, [width.into(), height.into(), 4])?)?;
                self.lay_tiles(
                    layer,
                    [width, height],
                    &tiles,
                    [bitmask_tile_id, bitmask_x_flip, bitmask_y_flip, bitmask_diagonal_flip],
                    room,
                )
            }
            _ => Err(format!(
                "the layer \"{}\" has a cel of an unknown kind",
                self.file.layers[layer].name
            )
            .into()),
        }
    }

    fn lay_tiles(
        &self,
        layer: usize,
        [columns, rows]: [u16; 2],
        tiles: &[u8],
        [id_mask, flip_x, flip_y, transpose]: [u32; 4],
        room: &mut u64,
    ) -> Result<Pixels<'a>, DecodeError> {
        let (layer, depth) = (&self.file.layers[layer], self.bytes_per_pixel);
        let tileset = self.tilesets.iter().find(|tileset| Some(tileset.id) == layer.tileset_index);
        let (tileset, stored) =
            tileset.and_then(|tileset| Some((tileset, tileset.tiles.as_ref()?))).ok_or_else(
                || format!("the tileset of the layer \"{}\" is not in the file", layer.name),
            )?;
        let (width, height) = columns
            .checked_mul(tileset.width)
            .zip(rows.checked_mul(tileset.height))
            .ok_or("a tile layer is too large")?;
        let (tile_width, tile_height) = (usize::from(tileset.width), usize::from(tileset.height));
        let art = inflate(
            stored.data,
            take(room, [tile_width * tile_height, tileset.number_of_tiles as usize, depth])?,
        )?;
        let mut pixels = Vec::with_capacity(take(room, [width.into(), height.into(), depth])?);
        for (x, y) in
            (0..usize::from(height)).flat_map(|y| (0..usize::from(width)).map(move |x| (x, y)))
        {
            let tile = u32::from_le_bytes(
                tiles.as_chunks().0[y / tile_height * usize::from(columns) + x / tile_width],
            );
            let within = |place: usize, side: usize, flip: u32| {
                if tile & flip == 0 { place % side } else { side - 1 - place % side }
            };
            let (x, y) = (within(x, tile_width, flip_x), within(y, tile_height, flip_y));
            let (x, y) = if tile & transpose == 0 { (x, y) } else { (y, x) };
            let start = (((tile & id_mask) as usize * tile_height + y) * tile_width + x) * depth;
            pixels.extend(art.get(start..start + depth).ok_or("a tile is not in its tileset")?);
        }
        Ok((width, height, pixels.into()))
    }
}

/// The product of some lengths, as long as there is room for that many more bytes.
fn take(room: &mut u64, lengths: [usize; 3]) -> Result<usize, &'static str> {
    let bytes = lengths.into_iter().fold(1, usize::saturating_mul);
    *room = room.checked_sub(bytes as u64).ok_or("its cels are past the size limit")?;
    Ok(bytes)
}

fn inflate(data: &[u8], size: usize) -> Result<Vec<u8>, &'static str> {
    // Deflate unpacks a byte to at most 1,032.
    let mut bytes = Vec::with_capacity(size.min(data.len().saturating_mul(1032)));
    let read = flate2::read::ZlibDecoder::new(data).take(size as u64).read_to_end(&mut bytes);
    read.ok().filter(|&count| count == size).map(|_| bytes).ok_or("a cel is damaged")
}
