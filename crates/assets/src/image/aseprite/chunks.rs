//! The parts of an Aseprite file, with the pixels still packed.

use koma_math::{Rect, vec2};

use super::{Aseprite, AsepriteSlice, AsepriteTag};
use crate::budget::Budget;

const CUT_OFF: &str = "the Aseprite file is cut off";
/// Bits of the header.
const LAYERS_HAVE_OPACITY: u32 = 1;
const GROUPS_BLEND: u32 = 2;

#[derive(Default)]
pub(super) struct Document<'a> {
    pub(super) size: [u16; 2],
    pub(super) bytes_per_pixel: usize,
    pub(super) clear_index: u8,
    /// Whether each group is flattened by itself, and then blended as a layer is.
    pub(super) groups_blend: bool,
    pub(super) layers: Vec<Layer>,
    pub(super) tilesets: Vec<Tileset<'a>>,
    pub(super) frames: Vec<Frame<'a>>,
    pub(super) tags: Vec<AsepriteTag>,
    pub(super) slices: Vec<(String, Vec<AsepriteSlice>)>,
    layers_have_opacity: bool,
    /// The old kinds of palette are then only copies for old readers.
    has_new_palette: bool,
    /// The last layer read, and the groups around it.
    lineage: Vec<usize>,
}

pub(super) struct Layer {
    pub(super) name: String,
    pub(super) parent: Option<usize>,
    /// It and its groups are visible, and it is no mere reference.
    pub(super) is_shown: bool,
    pub(super) is_background: bool,
    pub(super) blend: u16,
    pub(super) opacity: u8,
    pub(super) tileset: Option<u32>,
}

#[derive(Default)]
pub(super) struct Frame<'a> {
    pub(super) milliseconds: u16,
    /// In order of layer.
    pub(super) cels: Vec<Cel<'a>>,
    /// The entries of the palette that change here.
    pub(super) colors: Vec<(u8, [u8; 4])>,
}

pub(super) struct Cel<'a> {
    pub(super) layer: usize,
    pub(super) corner: [i16; 2],
    pub(super) opacity: u8,
    pub(super) z_index: i16,
    pub(super) content: Content<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Content<'a> {
    Pixels {
        size: [u16; 2],
        data: &'a [u8],
        is_packed: bool,
    },
    /// The masks are of a tile's number, its flips in x and y, and its transposing.
    Tiles {
        size: [u16; 2],
        bytes_per_tile: usize,
        masks: [u32; 4],
        data: &'a [u8],
    },
    /// The same as in another frame.
    Link(usize),
    Unknown,
}

pub(super) struct Tileset<'a> {
    pub(super) id: u32,
    pub(super) count: usize,
    pub(super) tile_size: [u16; 2],
    /// `None` if the tiles are in another file.
    pub(super) data: Option<&'a [u8]>,
}

/// Little-endian fields.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    fn byte(&mut self) -> Option<u8> {
        self.array().map(u8::from_le_bytes)
    }

    fn word(&mut self) -> Option<u16> {
        self.array().map(u16::from_le_bytes)
    }

    fn words(&mut self) -> Option<[u16; 2]> {
        Some([self.word()?, self.word()?])
    }

    fn long(&mut self) -> Option<u32> {
        self.array().map(u32::from_le_bytes)
    }

    fn text(&mut self) -> Option<String> {
        let length = self.word()?;
        Some(String::from_utf8_lossy(self.take(length.into())?).into_owned())
    }

    fn rect(&mut self) -> Option<Rect> {
        Some(Rect::new(
            self.long()? as i32 as f32,
            self.long()? as i32 as f32,
            self.long()? as f32,
            self.long()? as f32,
        ))
    }

    /// A frame or a chunk, which starts with its whole length.
    fn block(&mut self) -> Option<Self> {
        let length = self.long()? as usize;
        self.take(length.checked_sub(4)?).map(Self)
    }
}

impl<'a> Document<'a> {
    pub(super) fn parse(bytes: &'a [u8], budget: &Budget) -> Result<Self, String> {
        let header = bytes.first_chunk::<128>().filter(|_| Aseprite::is_one(bytes));
        let header = header.ok_or("it is not an Aseprite file, or is cut off")?;
        let word = |at: usize| u16::from_le_bytes([header[at], header[at + 1]]);
        let (depth, flags) = (word(12), u32::from(word(14)));
        if !matches!(depth, 8 | 16 | 32) || word(6) == 0 {
            return Err(format!("it has {} frames at a colour depth of {depth} bits", word(6)));
        }
        let mut document = Self {
            size: [word(8), word(10)],
            bytes_per_pixel: usize::from(depth / 8),
            clear_index: header[28],
            groups_blend: flags & GROUPS_BLEND != 0,
            layers_have_opacity: flags & LAYERS_HAVE_OPACITY != 0,
            ..Self::default()
        };
        let mut rest = Reader(&bytes[128..]);
        for number in 1..=word(6) {
            let mut chunks = rest.block().ok_or(CUT_OFF)?;
            let [0xfa, 0xf1, few_low, few_high, low, high, _, _, many @ ..] =
                chunks.array::<12>().ok_or(CUT_OFF)?
            else {
                return Err(format!("frame {number} of the Aseprite file is damaged"));
            };
            let few = u16::from_le_bytes([few_low, few_high]);
            let count =
                if few == u16::MAX { u32::from_le_bytes(many).max(few.into()) } else { few.into() };
            let milliseconds = Some(u16::from_le_bytes([low, high])).filter(|&own| own > 0);
            let mut frame =
                Frame { milliseconds: milliseconds.unwrap_or(word(18)), ..Frame::default() };
            for _ in 0..count {
                let mut chunk = chunks.block().ok_or(CUT_OFF)?;
                let kind = chunk.word().ok_or(CUT_OFF)?;
                // Pixels stay where they are in the file, and most other chunks are passed over.
                let is_copied = matches!(kind, 0x04 | 0x11 | 0x2004 | 0x2018 | 0x2019 | 0x2022);
                let bytes =
                    4 * size_of::<Cel<'_>>() + if is_copied { 8 * chunk.0.len() } else { 0 };
                budget.work(bytes as u64).map_err(|error| error.to_string())?;
                let damaged = || format!("frame {number} has a damaged chunk of kind {kind:#06x}");
                document.read_chunk(kind, chunk, &mut frame).ok_or_else(damaged)?;
            }
            frame.cels.sort_by_key(|cel| cel.layer);
            budget.work(2 * size_of::<Frame<'_>>() as u64).map_err(|error| error.to_string())?;
            document.frames.push(frame);
        }
        Ok(document)
    }

    fn read_chunk(
        &mut self,
        kind: u16,
        mut chunk: Reader<'a>,
        frame: &mut Frame<'a>,
    ) -> Option<()> {
        match kind {
            0x04 | 0x11 if !self.has_new_palette => {
                old_palette(chunk, kind == 0x11, &mut frame.colors)?
            }
            0x2019 => {
                self.has_new_palette = true;
                let ([_, first, last], _) =
                    ([chunk.long()?, chunk.long()?, chunk.long()?], chunk.take(8)?);
                // Only an indexed picture needs them, and that can reach no further.
                for index in first..=last.min(255) {
                    let (has_name, color) = (chunk.word()? & 1 != 0, chunk.array()?);
                    frame.colors.push((index as u8, color));
                    if has_name {
                        chunk.text()?;
                    }
                }
            }
            0x2004 => self.read_layer(chunk)?,
            0x2005 => frame.cels.push(cel(chunk)?),
            0x2018 => {
                for _ in 0..(chunk.word()?, chunk.take(8)?).0 {
                    let (frames, direction, passes) =
                        (chunk.words()?.map(usize::from), chunk.byte()?, chunk.word()?.into());
                    let name = (chunk.take(10)?, chunk.text()?).1;
                    self.tags.push(AsepriteTag { name, frames, direction, passes });
                }
            }
            0x2022 => {
                let ([count, flags, _], name) =
                    ([chunk.long()?, chunk.long()?, chunk.long()?], chunk.text()?);
                let keys = (0..count).map(|_| {
                    let (frame, bounds) = (chunk.long()? as usize, chunk.rect()?);
                    let center = if flags & 1 != 0 { Some(chunk.rect()?) } else { None };
                    let pivot = if flags & 2 != 0 {
                        Some(vec2(chunk.long()? as i32 as f32, chunk.long()? as i32 as f32))
                    } else {
                        None
                    };
                    Some(AsepriteSlice { frame, bounds, center, pivot })
                });
                self.slices.push((name, keys.collect::<Option<_>>()?));
            }
            0x2023 => {
                let ([id, flags, count], tile_size) =
                    ([chunk.long()?, chunk.long()?, chunk.long()?], chunk.words()?);
                let _ = (
                    chunk.take(16)?,
                    chunk.text()?,
                    chunk.take(if flags & 1 != 0 { 8 } else { 0 })?,
                );
                let data = if flags & 2 != 0 { Some(chunk.0.get(4..)?) } else { None };
                self.tilesets.push(Tileset { id, count: count as usize, tile_size, data });
            }
            _ => {}
        }
        Some(())
    }

    fn read_layer(&mut self, mut chunk: Reader<'_>) -> Option<()> {
        let ([flags, kind], level, _) = (chunk.words()?, chunk.word()?, chunk.words()?);
        let (blend, [opacity, ..], name) = (chunk.word()?, chunk.array::<4>()?, chunk.text()?);
        let [is_visible, is_background, is_reference] = [1, 8, 64].map(|bit| flags & bit != 0);
        self.lineage.truncate(level.into());
        let parent = self.lineage.last().copied();
        self.lineage.push(self.layers.len());
        self.layers.push(Layer {
            name,
            parent,
            is_shown: is_visible
                && !is_reference
                && parent.is_none_or(|group| self.layers[group].is_shown),
            is_background,
            blend: if is_background { 0 } else { blend },
            opacity: if self.layers_have_opacity && !is_background { opacity } else { 255 },
            tileset: if kind == 2 { Some(chunk.long()?) } else { None },
        });
        Some(())
    }
}

fn old_palette(
    mut chunk: Reader<'_>,
    has_six_bits: bool,
    colors: &mut Vec<(u8, [u8; 4])>,
) -> Option<()> {
    let mut first = 0_usize;
    for _ in 0..chunk.word()? {
        // Aseprite skips from the start of the packet before.
        first += usize::from(chunk.byte()?);
        for index in first..=first + usize::from(chunk.byte()?.wrapping_sub(1)) {
            let [r, g, b] = chunk
                .array()?
                .map(|value| if has_six_bits { value << 2 | value >> 4 } else { value });
            colors.extend(u8::try_from(index).ok().map(|index| (index, [r, g, b, 255])));
        }
    }
    Some(())
}

fn cel(mut chunk: Reader<'_>) -> Option<Cel<'_>> {
    let (layer, corner, opacity) =
        (chunk.word()?.into(), chunk.words()?.map(|place| place as i16), chunk.byte()?);
    let ([kind, z_index], _) = (chunk.words()?, chunk.take(5)?);
    let content = match kind {
        0 | 2 => Content::Pixels { size: chunk.words()?, data: chunk.0, is_packed: kind == 2 },
        1 => Content::Link(chunk.word()?.into()),
        3 => Content::Tiles {
            size: chunk.words()?,
            bytes_per_tile: chunk
                .word()
                .filter(|bits| matches!(bits, 8 | 16 | 32))
                .map(usize::from)?
                / 8,
            masks: [chunk.long()?, chunk.long()?, chunk.long()?, chunk.long()?],
            data: chunk.0.get(10..)?,
        },
        _ => Content::Unknown,
    };
    Some(Cel { layer, corner, opacity, z_index: z_index as i16, content })
}
