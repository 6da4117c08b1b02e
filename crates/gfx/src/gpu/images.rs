//! Which images are on the GPU, and where.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::sync::Arc;

use koma_assets::{Handle, Image, WeakHandle};
use koma_math::UVec2;
use rustc_hash::FxHashMap;

use super::device::{Charge, texture_descriptor};
use super::{Gpu, Pages, Slot};
use crate::texture::Region;
use crate::{GfxError, Texture, Wrap};

/// How many uploads are checked for dropped handles each frame, besides two for each new one.
const SWEEP_PER_FRAME: usize = 256;

/// A texture that is not in a page.
#[derive(Debug)]
pub(crate) struct Lone {
    pub(crate) view: wgpu::TextureView,
    _charge: Charge,
}

#[derive(Clone, Debug)]
pub(crate) enum Storage {
    Packed(Arc<Slot>),
    Lone(Arc<Lone>),
}

/// One image is uploaded once for each form that its textures need.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Form {
    image: usize,
    premultiply: bool,
    mipmaps: bool,
    alone: bool,
    /// A region that stands alone is cut out, since a sampler can only wrap a whole texture.
    cut: Option<Region>,
}

struct Upload {
    image: WeakHandle<Image>,
    version: u64,
    image_size: UVec2,
    storage: Storage,
}

#[derive(Default)]
pub(crate) struct Images {
    uploads: FxHashMap<Form, Upload>,
    sweep_order: VecDeque<Form>,
    added_since_sweep: usize,
}

impl Images {
    pub(crate) fn count(&self) -> u32 {
        self.uploads.len() as u32
    }

    /// Where the texture's texels are, uploading them if need be; `None` if it has none to show.
    pub(crate) fn place(
        &mut self,
        gpu: &Gpu,
        pages: &mut Pages,
        (texture, handle): (&Texture, &Handle<Image>),
        force_alone: bool,
    ) -> Result<Option<(Storage, Region)>, GfxError> {
        let mipmaps = texture.sampling.mipmaps.is_some();
        let alone = force_alone || mipmaps || texture.sampling.wrap != [Wrap::Clamp; 2];
        let cut = texture.region.filter(|_| alone);
        let form =
            Form { image: handle.id(), premultiply: texture.premultiply, mipmaps, alone, cut };

        let version = handle.version();
        if self.uploads.get(&form).is_none_or(|upload| upload.version != version) {
            let Some(image) = handle.get() else { return Ok(None) };
            let part = cut.map_or(Region::whole(image.size()), |cut| cut.within(image.size()));
            if part.size.min_element() == 0 {
                return Ok(None);
            }
            gpu.check_size(part.size, || match handle.path() {
                Some(path) => format!("texture \"{path}\""),
                None => "a texture".to_owned(),
            })?;
            let storage = upload(gpu, pages, form, part.size, &texels(&image, part, form));
            let upload =
                Upload { image: handle.downgrade(), version, image_size: image.size(), storage };
            if self.uploads.insert(form, upload).is_none() {
                self.sweep_order.push_back(form);
                self.added_since_sweep += 1;
            }
        }

        let upload = &self.uploads[&form];
        let mut region = texture.region_in(upload.image_size);
        match &upload.storage {
            Storage::Packed(slot) => region.corner += slot.corner,
            Storage::Lone(_) if alone => region.corner = UVec2::ZERO,
            Storage::Lone(_) => {}
        }
        Ok((region.size.min_element() > 0).then(|| (upload.storage.clone(), region)))
    }

    /// Frees images whose handles are gone. Checking a share of them each frame keeps the cost
    /// flat with tens of thousands alive, and still outpaces any rate of making new ones.
    pub(crate) fn sweep(&mut self) {
        let budget = SWEEP_PER_FRAME + 2 * std::mem::take(&mut self.added_since_sweep);
        for _ in 0..budget.min(self.sweep_order.len()) {
            let Some(form) = self.sweep_order.pop_front() else { break };
            if self.uploads[&form].image.upgrade().is_some() {
                self.sweep_order.push_back(form);
            } else {
                self.uploads.remove(&form);
            }
        }
    }
}

fn texels(image: &Image, part: Region, form: Form) -> Cow<'_, [u8]> {
    let mut rgba = Cow::Borrowed(image.rgba());
    if part.size != image.size() {
        let columns = part.corner.x as usize * 4..(part.corner.x + part.size.x) as usize * 4;
        let rows = image.rgba().chunks(image.width() as usize * 4).skip(part.corner.y as usize);
        rgba = rows
            .take(part.size.y as usize)
            .flat_map(|row| &row[columns.clone()])
            .copied()
            .collect();
    }
    if form.premultiply && rgba.as_chunks::<4>().0.iter().any(|texel| texel[3] != 255) {
        for [r, g, b, a] in rgba.to_mut().as_chunks_mut().0 {
            for channel in [r, g, b] {
                *channel = ((u16::from(*channel) * u16::from(*a) + 127) / 255) as u8;
            }
        }
    }
    rgba
}

fn upload(gpu: &Gpu, pages: &mut Pages, form: Form, size: UVec2, rgba: &[u8]) -> Storage {
    if !form.alone
        && Pages::suits(size)
        && let Some(slot) = pages.insert(gpu, size, rgba)
    {
        return Storage::Packed(slot);
    }
    let mut descriptor = texture_descriptor("koma texture", size, wgpu::TextureFormat::Rgba8Unorm);
    if form.mipmaps {
        descriptor.mip_level_count = size.max_element().ilog2() + 1;
    }
    let texture = gpu.device.create_texture(&descriptor);
    let (mut size, mut level, mut bytes) = (size, Cow::Borrowed(rgba), 0);
    for mip_level in 0..descriptor.mip_level_count {
        if mip_level > 0 {
            let (half_size, half) = halve(size, &level);
            (size, level) = (half_size, half.into());
        }
        let destination = wgpu::TexelCopyTextureInfo { mip_level, ..texture.as_image_copy() };
        gpu.write_texels(destination, size, &level);
        bytes += level.len() as u64;
    }
    let view = texture.create_view(&Default::default());
    Storage::Lone(Arc::new(Lone { view, _charge: gpu.charge(bytes) }))
}

/// The next mip level: each texel is the mean of those it covers, three of them on an odd edge.
fn halve(size: UVec2, rgba: &[u8]) -> (UVec2, Vec<u8>) {
    let half = (size / 2).max(UVec2::ONE);
    let texels = rgba.as_chunks::<4>().0;
    let span = |index: u32, from: u32, to: u32| index * from / to..(index + 1) * from / to;
    let mut halved = Vec::with_capacity(half.element_product() as usize * 4);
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
    (half, halved)
}
