//! From a `Texture` to the texels that a draw reads.

use std::sync::Arc;

use koma_assets::{Handle, Image, LoadState};
use koma_math::{Rect, UVec2, Vec2};

use super::Recorder;
use crate::record::{Binding, Form, Frame, Need, Region, Storage, flags};
use crate::shader::Features;
use crate::state::SamplerKey;
use crate::texture::{Pixels, Trim};
use crate::{Channels, Filter, GfxError, Texture, Wrap};

/// Where a texture is for the rest of this frame, unless its version changes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Resolved {
    /// The texels that belong to it.
    pub(super) corner: Vec2,
    pub(super) texels: Vec2,
    /// Its size as the game sees it.
    pub(super) size: Vec2,
    pub(super) flags: u32,
    pub(super) binding: u32,
    pub(super) features: Features,
    /// It stands in for a texture that failed, so source rectangles do not apply.
    pub(super) placeholder: bool,
    /// For a trimmed atlas entry, the index of its offset among the frame's `trim_offsets`. Its
    /// texels then cover only part of its size.
    pub(super) trim: Option<u32>,
}

impl Resolved {
    /// For a trimmed texture: the texture as if it were only its kept pixels, the part of those
    /// that `source` shows, and that part's place within `source`, from 0 to 1.
    pub(super) fn kept_part(
        &self,
        frame: &Frame,
        source: Option<Rect>,
    ) -> Option<(Self, Rect, Rect)> {
        let offset = self.trim.map_or(Vec2::ZERO, |index| frame.trim_offsets[index as usize]);
        let source = source.unwrap_or((Vec2::ZERO, self.size).into());
        let shown =
            Rect::from_corners(source.min(), source.max()).intersection((offset, self.texels))?;
        let place = Rect::from((
            (shown.min() - source.min()) / source.size(),
            shown.size() / source.size(),
        ));
        Some((Self { size: self.texels, trim: None, ..*self }, shown.translate(-offset), place))
    }
}

impl Recorder {
    /// `None` if there is nothing to draw.
    #[cold]
    pub(super) fn resolve_anew(&mut self, texture: &Texture) -> Option<Resolved> {
        if self.is_retaining {
            // A batch is recorded once, so it cannot pick the texture up later.
            texture.wait().map_err(|error| self.fail(error.into())).ok()?;
        }
        if texture.version() == 0 {
            return None;
        }
        let repeats = !self.is_retaining && self.scopes.setup().targets.first.is_screen;
        match self.locate(texture, if repeats { Need::Soon } else { Need::Now }, false) {
            Ok(Some(resolved)) => return Some(resolved),
            Ok(None) if matches!(texture.state(), LoadState::Failed(_)) => {}
            Ok(None) => return None,
            Err(error @ (GfxError::TextureSize { .. } | GfxError::Atlas(_))) => self.warn(&error),
            Err(error) => self.fail(error),
        }
        if texture.key == self.placeholder.key {
            return None;
        }
        let placeholder = self.resolve(&self.placeholder.clone())?;
        Some(Resolved { placeholder: true, ..placeholder })
    }

    /// Binds a texture by itself for an effect. One that is unset or not loaded reads as white.
    pub(super) fn bind_alone(&mut self, texture: Option<&Texture>) -> Result<u32, GfxError> {
        let located = texture.map_or(Ok(None), |texture| self.locate(texture, Need::Now, true))?;
        let located = match located {
            None => self.locate(&self.white.clone(), Need::Now, true)?,
            located => located,
        };
        Ok(located.map_or(0, |resolved| resolved.binding))
    }

    /// Gives a texture its place now, and returns what must be sent to the GPU for it.
    pub(crate) fn place(&mut self, texture: &Texture) -> Result<Option<Binding>, GfxError> {
        Ok(self.find(texture, Need::Now, false)?.map(|(binding, _)| binding))
    }

    fn locate(
        &mut self,
        texture: &Texture,
        need: Need,
        alone: bool,
    ) -> Result<Option<Resolved>, GfxError> {
        let found = self.find(texture, need, alone)?;
        Ok(found.map(|(binding, found)| Resolved { binding: self.frame.bind(binding), ..found }))
    }

    /// With `alone` it is not packed, since an effect cannot sample a page.
    fn find(
        &mut self,
        texture: &Texture,
        need: Need,
        alone: bool,
    ) -> Result<Option<(Binding, Resolved)>, GfxError> {
        let sampler = SamplerKey {
            filter: texture.sampling.filter.unwrap_or(self.default_filter),
            mipmaps: texture.sampling.mipmaps.unwrap_or_default(),
            wrap: texture.sampling.wrap,
        };
        let wraps = flag_if(sampler.wrap[0] != Wrap::Clamp, flags::WRAP_X)
            | flag_if(sampler.wrap[1] != Wrap::Clamp, flags::WRAP_Y);
        // A part of these cannot be cut out, and a sampler wraps only a whole texture.
        let part_of = |size: UVec2, is_grey: bool| {
            let region = texture.region_in(size);
            (region, flag_if(is_grey, flags::GREY) | flag_if(region == Region::whole(size), wraps))
        };

        let (binding, (region, flags), density) = match &texture.pixels {
            Pixels::Entry(atlas, name) => {
                let Some(atlas) = atlas.get() else { return Ok(None) };
                let (on_page, Trim { offset, full_size }) = texture.on_page(&atlas, name)?;
                return Ok(self.find(&on_page, need, alone)?.map(|(binding, page)| {
                    let trimmed = page.size != full_size && wraps == 0;
                    let trim = trimmed.then_some(self.frame.trim_offsets.len() as u32);
                    self.frame.trim_offsets.extend(trimmed.then_some(offset));
                    let size = if trimmed { full_size } else { page.size };
                    (binding, Resolved { trim, size, ..page })
                }));
            }
            Pixels::Canvas(canvas) if !Arc::ptr_eq(&canvas.store, &self.store) => {
                return Err(GfxError::OtherDevice("canvas"));
            }
            Pixels::Canvas(canvas) => (
                Binding::Canvas(canvas.clone(), sampler),
                part_of(canvas.size, canvas.channels == Channels::Red),
                canvas.density(),
            ),
            Pixels::Lent(lent) if !Arc::ptr_eq(&lent.store, &self.store) => {
                return Err(GfxError::OtherDevice("texture"));
            }
            Pixels::Lent(lent) => {
                let lone = if texture.premultiply { &lent.premultiplied } else { &lent.untouched };
                (Binding::Lone(lone.clone(), sampler), part_of(lone.size, lent.is_grey), Vec2::ONE)
            }
            Pixels::Image(handle) => {
                let alone = alone || wraps != 0;
                let found = self.find_image((texture, handle), sampler, need, alone)?;
                let Some((binding, region, flags)) = found else { return Ok(None) };
                (binding, (region, flags | wraps), Vec2::ONE)
            }
        };
        let is_lone = !matches!(binding, Binding::Pages);
        let has_mipmaps = matches!(&binding, Binding::Lone(lone, _) if lone.levels > 1);
        let mut features = if is_lone { Features::LONE } else { Features::PAGED };
        features.set(Features::MIPMAPS, has_mipmaps);
        features.set(Features::CRISP, sampler.filter == Filter::Crisp);
        let resolved = Resolved {
            corner: region.corner.as_vec2(),
            texels: region.size.as_vec2(),
            size: region.size.as_vec2() / density,
            flags: flags
                | flags::SPRITE
                | flag_if(sampler.filter == Filter::Nearest, flags::NEAREST)
                | flag_if(sampler.filter == Filter::Crisp, flags::CRISP)
                | flag_if(is_lone, flags::NO_PAGE)
                | flag_if(has_mipmaps, flags::MIPMAPS)
                | flag_if(has_mipmaps && sampler.mipmaps != Filter::Nearest, flags::BLENDS_LEVELS),
            features,
            ..Resolved::default()
        };
        Ok((region.size.min_element() > 0).then_some((binding, resolved)))
    }

    /// What holds the image, the texture's texels in that, and the flags that name its page.
    fn find_image(
        &mut self,
        (texture, handle): (&Texture, &Handle<Image>),
        sampler: SamplerKey,
        need: Need,
        alone: bool,
    ) -> Result<Option<(Binding, Region, u32)>, GfxError> {
        let (premultiply, mipmaps) = (texture.premultiply, texture.sampling.mipmaps.is_some());
        let alone = alone || mipmaps;
        let form = Form { premultiply, mipmaps, alone, cut: texture.region.filter(|_| alone) };
        let Some(resident) = self.store.image(handle, form, need)? else { return Ok(None) };
        let Region { corner, size } = texture.region_in(resident.image_size);
        let (binding, corner, flags) = match &resident.storage {
            Storage::Packed(slot) => {
                (Binding::Pages, slot.corner + corner, slot.page << flags::ARGUMENT_SHIFT)
            }
            Storage::Lone(lone) => {
                (Binding::Lone(lone.clone(), sampler), if alone { UVec2::ZERO } else { corner }, 0)
            }
        };
        self.frame.pins.push(resident);
        Ok(Some((binding, Region { corner, size }, flags)))
    }
}

fn flag_if(condition: bool, flag: u32) -> u32 {
    if condition { flag } else { 0 }
}
