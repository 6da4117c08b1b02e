//! Turns an image into texels, and sends a large one to the GPU a band at a time.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Instant;

use koma_assets::Image;
use koma_math::{UVec2, uvec2};

use super::Gpu;
use super::device::{Charge, texture_descriptor};
use crate::texture::Region;

/// Small enough that one band takes a fraction of a millisecond.
const BAND_BYTES: u32 = 256 << 10;

/// One image is uploaded once for each form that its textures need.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Form {
    pub(super) premultiply: bool,
    pub(super) mipmaps: bool,
    pub(super) alone: bool,
    /// A region that stands alone is cut out, since a sampler can only wrap a whole texture.
    pub(super) cut: Option<Region>,
}

impl Form {
    pub(super) const PLAIN: Self =
        Self { premultiply: true, mipmaps: false, alone: false, cut: None };

    pub(super) fn part_of(self, image: &Image) -> Region {
        self.cut.map_or(Region::whole(image.size()), |cut| cut.within(image.size()))
    }

    pub(super) fn texels(self, image: &Image, part: Region) -> Cow<'_, [u8]> {
        let stride = image.width() as usize * 4;
        let rows =
            &image.rgba()[part.corner.y as usize * stride..][..part.size.y as usize * stride];
        let mut rgba = Cow::Borrowed(rows);
        if part.size.x != image.width() {
            let columns = part.corner.x as usize * 4..(part.corner.x + part.size.x) as usize * 4;
            rgba = rows
                .chunks(stride)
                .map(|row| &row[columns.clone()])
                .collect::<Vec<_>>()
                .concat()
                .into();
        }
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

/// A texture that is not in a page.
#[derive(Debug)]
pub(crate) struct Lone {
    texture: wgpu::Texture,
    pub(crate) view: wgpu::TextureView,
    _charge: Charge,
}

/// The upload of a lone texture, which can stop and go on in a later frame.
pub(super) struct Transfer {
    lone: Arc<Lone>,
    form: Form,
    level: u32,
    next_row: u32,
    /// The texels of the level being sent, except the first, which come from the image.
    current: Vec<u8>,
    /// The next level, built from each band as it goes.
    halved: Vec<u8>,
}

impl Transfer {
    /// It writes over `old` if that has the same size and no recorded draw or batch still needs it.
    pub(super) fn new(gpu: &Gpu, form: Form, size: UVec2, old: Option<&Arc<Lone>>) -> Self {
        let reusable = old.filter(|old| {
            Arc::strong_count(old) == 1 && size == uvec2(old.texture.width(), old.texture.height())
        });
        let lone = reusable.cloned().unwrap_or_else(|| {
            let mut descriptor =
                texture_descriptor("koma texture", size, wgpu::TextureFormat::Rgba8Unorm);
            descriptor.mip_level_count =
                if form.mipmaps { size.max_element().ilog2() + 1 } else { 1 };
            let levels = (0..descriptor.mip_level_count).map(|level| level_size(size, level));
            let charge =
                gpu.charge(levels.map(|size| u64::from(size.x) * u64::from(size.y) * 4).sum());
            let texture = gpu.device.create_texture(&descriptor);
            Arc::new(Lone {
                view: texture.create_view(&Default::default()),
                texture,
                _charge: charge,
            })
        });
        Self { lone, form, level: 0, next_row: 0, current: Vec::new(), halved: Vec::new() }
    }

    /// Sends at least one band, and more until the deadline. Returns the texture once it is whole.
    pub(super) fn advance(
        &mut self,
        gpu: &Gpu,
        image: &Image,
        deadline: Option<Instant>,
    ) -> Option<Arc<Lone>> {
        let (texture, part) = (&self.lone.texture, self.form.part_of(image));
        loop {
            let size = level_size(part.size, self.level);
            // Bands have an even height, and an odd last row joins the last band, so that each can
            // be halved by itself.
            let (band_rows, rows_left) =
                ((BAND_BYTES / 4 / size.x).max(2) & !1, size.y - self.next_row);
            let band =
                uvec2(size.x, if rows_left <= band_rows + 1 { rows_left } else { band_rows });
            let texels = match self.level {
                0 => self.form.texels(
                    image,
                    Region { corner: part.corner + uvec2(0, self.next_row), size: band },
                ),
                _ => self.current[self.next_row as usize * size.x as usize * 4..]
                    [..band.element_product() as usize * 4]
                    .into(),
            };
            let origin = wgpu::Origin3d { x: 0, y: self.next_row, z: 0 };
            gpu.write_texels(
                wgpu::TexelCopyTextureInfo {
                    mip_level: self.level,
                    origin,
                    ..texture.as_image_copy()
                },
                band,
                &texels,
            );
            if self.form.mipmaps {
                halve(band, &texels, &mut self.halved);
            }

            self.next_row += band.y;
            if self.next_row == size.y {
                (self.level, self.next_row, self.current) =
                    (self.level + 1, 0, std::mem::take(&mut self.halved));
            }
            if self.level == texture.mip_level_count() {
                return Some(self.lone.clone());
            }
            if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return None;
            }
        }
    }
}

fn level_size(size: UVec2, level: u32) -> UVec2 {
    (size >> level).max(UVec2::ONE)
}

/// Adds to the next mip level: each texel is the mean of those it covers, three of them on an odd edge.
fn halve(size: UVec2, rgba: &[u8], halved: &mut Vec<u8>) {
    let half = (size / 2).max(UVec2::ONE);
    let texels = rgba.as_chunks::<4>().0;
    let span = |index: u32, from: u32, to: u32| index * from / to..(index + 1) * from / to;
    for y in 0..half.y {
        for x in 0..half.x {
            let (mut sum, mut count) = ([0_u32; 4], 0);
            for row in span(y, size.y, half.y) {
                for column in span(x, size.x, half.x) {
                    let texel = texels[row as usize * size.x as usize + column as usize];
                    sum = std::array::from_fn(|channel| sum[channel] + u32::from(texel[channel]));
                    count += 1;
                }
            }
            halved.extend(sum.map(|channel| ((channel + count / 2) / count) as u8));
        }
    }
}
