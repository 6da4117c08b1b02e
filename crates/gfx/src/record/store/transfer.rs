//! Turns an image into texels, and gives out a large one a band at a time.

use std::borrow::Cow;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use koma_assets::{Image, ImageMark};
use koma_math::{UVec2, uvec2};

use super::lock;
use super::mipmaps::{Levels, halve, level_count, level_size};
use crate::platform::Instant;
use crate::record::Backing;

/// Small enough that one band takes a fraction of a millisecond.
pub(super) const BAND_BYTES: u32 = 256 << 10;

/// Whole texels of a texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Region {
    pub(crate) corner: UVec2,
    pub(crate) size: UVec2,
}

impl Region {
    pub(crate) fn whole(size: UVec2) -> Self {
        Self { corner: UVec2::ZERO, size }
    }

    /// The part of `self` that lies within a texture of this size.
    pub(crate) fn within(self, size: UVec2) -> Self {
        let corner = self.corner.min(size);
        Self { corner, size: self.size.min(size - corner) }
    }

    /// Its texels, from those of a picture of this width.
    pub(super) fn cut_from(self, rgba: &[u8], width: u32) -> Cow<'_, [u8]> {
        let stride = width as usize * 4;
        let rows = &rgba[self.corner.y as usize * stride..][..self.size.y as usize * stride];
        if self.size.x == width {
            return rows.into();
        }
        let columns = self.corner.x as usize * 4..(self.corner.x + self.size.x) as usize * 4;
        rows.chunks(stride).map(|row| &row[columns.clone()]).collect::<Vec<_>>().concat().into()
    }
}

/// One image is uploaded once for each form that its textures need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Form {
    pub(crate) premultiply: bool,
    pub(crate) mipmaps: bool,
    pub(crate) alone: bool,
    /// A region that stands alone is cut out, since a sampler can only wrap a whole texture.
    pub(crate) cut: Option<Region>,
}

impl Form {
    pub(super) const PLAIN: Self =
        Self { premultiply: true, mipmaps: false, alone: false, cut: None };

    pub(super) fn part_of(self, image: &Image) -> Region {
        self.cut.map_or(Region::whole(image.size()), |cut| cut.within(image.size()))
    }

    pub(super) fn texels(self, image: &Image, part: Region) -> Cow<'_, [u8]> {
        let mut rgba = part.cut_from(image.rgba(), image.width());
        if self.premultiply && rgba.as_chunks::<4>().0.iter().any(|texel| texel[3] != 255) {
            for [r, g, b, a] in rgba.to_mut().as_chunks_mut().0 {
                for channel in [r, g, b] {
                    *channel = ((u16::from(*channel) * u16::from(*a) + 127) / 255) as u8;
                }
            }
        }
        rgba
    }
}

/// A rectangle of one mip level.
pub(crate) struct Band<'a> {
    pub(crate) level: u32,
    pub(crate) region: Region,
    pub(crate) texels: &'a [u8],
}

/// What a texture or a slot has yet to send to the GPU.
#[derive(Debug, Default)]
pub(crate) struct Upload {
    state: Mutex<State>,
    /// It is being sent in spare time, and draws that can wait for that do.
    pub(super) is_awaited: AtomicBool,
}

#[derive(Debug, Default)]
struct State {
    unsent: Option<Unsent>,
    /// Kept once a texture with mipmaps has been edited.
    levels: Option<Levels>,
}

#[derive(Debug)]
enum Unsent {
    Texels(UVec2, Vec<[u8; 4]>),
    Whole(Transfer),
    Parts(Arc<Image>, Form, Vec<Region>),
}

impl Upload {
    pub(super) fn set_texels(&self, size: UVec2, premultiplied: Vec<[u8; 4]>) {
        lock(&self.state).unsent = Some(Unsent::Texels(size, premultiplied));
    }

    pub(super) fn set_image(&self, image: Arc<Image>, form: Form) {
        let (current, halved) = (Vec::new(), Vec::new());
        let transfer = Transfer { image, form, level: 0, next_row: 0, current, halved };
        *lock(&self.state) = State { unsent: Some(Unsent::Whole(transfer)), levels: None };
    }

    /// For an image that has been sent as it was at `mark`.
    pub(super) fn change(&self, image: Arc<Image>, form: Form, mark: &ImageMark) {
        let Some(changed) = image.changed_since(mark).filter(|_| self.is_sent()) else {
            return self.set_image(image, form);
        };
        let Region { corner, size } = form.part_of(&image);
        let within = |corners: [UVec2; 2]| {
            let [first, end] = corners.map(|at| at.clamp(corner, corner + size) - corner);
            first.cmplt(end).all().then_some(Region { corner: first, size: end - first })
        };
        let parts = changed.into_iter().filter_map(within).collect();
        lock(&self.state).unsent = Some(Unsent::Parts(image, form, parts));
    }

    pub(super) fn is_sent(&self) -> bool {
        lock(&self.state).unsent.is_none()
    }

    /// Gives out at least one of the bands that are left, and more until the deadline. Returns whether
    /// that was all.
    pub(crate) fn send(&self, deadline: Option<Instant>, mut write: impl FnMut(Band<'_>)) -> bool {
        let State { unsent, levels } = &mut *lock(&self.state);
        match unsent {
            None => {}
            Some(Unsent::Texels(size, texels)) => {
                write(Band {
                    level: 0,
                    region: Region::whole(*size),
                    texels: texels.as_flattened(),
                });
            }
            Some(Unsent::Whole(transfer)) => {
                while !transfer.send_band(&mut write) {
                    if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                        return false;
                    }
                }
            }
            Some(Unsent::Parts(image, form, parts)) => {
                let Region { corner, size } = form.part_of(image);
                let read = |part: Region| {
                    form.texels(image, Region { corner: corner + part.corner, ..part })
                };
                for &region in &*parts {
                    write(Band { level: 0, region, texels: &read(region) });
                    if form.mipmaps {
                        levels
                            .get_or_insert_with(|| Levels::new(size, read))
                            .update(region, read, &mut write);
                    }
                }
            }
        }
        *unsent = None;
        true
    }
}

/// A texture that is not in a page.
#[derive(Debug)]
pub(crate) struct Lone {
    pub(crate) size: UVec2,
    pub(crate) levels: u32,
    /// For errors.
    pub(crate) name: String,
    pub(crate) backing: Backing,
    pub(crate) upload: Upload,
}

impl Lone {
    pub(crate) fn new(size: UVec2, mipmaps: bool, name: String) -> Self {
        let levels = if mipmaps { level_count(size) } else { 1 };
        Self { size, levels, name, backing: Backing::default(), upload: Upload::default() }
    }

    pub(crate) fn bytes(&self) -> u64 {
        let levels = (0..self.levels).map(|level| level_size(self.size, level));
        levels.map(|size| u64::from(size.x) * u64::from(size.y) * 4).sum()
    }
}

/// How far the sending of a whole image has got.
#[derive(Debug)]
struct Transfer {
    image: Arc<Image>,
    form: Form,
    level: u32,
    next_row: u32,
    /// The texels of the level being sent, except the first, which come from the image.
    current: Vec<u8>,
    /// The next level, built from each band as it goes.
    halved: Vec<u8>,
}

impl Transfer {
    /// Returns whether that was the last.
    fn send_band(&mut self, write: impl FnOnce(Band<'_>)) -> bool {
        let part = self.form.part_of(&self.image);
        let size = level_size(part.size, self.level);
        // Bands have an even height, and an odd last row joins the last band, so that each can be
        // halved by itself.
        let (band_rows, rows_left) =
            ((BAND_BYTES / 4 / size.x).max(2) & !1, size.y - self.next_row);
        let band = uvec2(size.x, if rows_left <= band_rows + 1 { rows_left } else { band_rows });
        let region = Region { corner: uvec2(0, self.next_row), size: band };
        let texels = match self.level {
            0 => self
                .form
                .texels(&self.image, Region { corner: part.corner + region.corner, size: band }),
            _ => region.cut_from(&self.current, size.x),
        };
        write(Band { level: self.level, region, texels: &texels });
        if self.form.mipmaps {
            halve(band, &texels, &mut self.halved);
        }
        self.next_row += band.y;
        if self.next_row == size.y {
            (self.level, self.next_row, self.current) =
                (self.level + 1, 0, std::mem::take(&mut self.halved));
        }
        self.level == if self.form.mipmaps { level_count(part.size) } else { 1 }
    }
}
