//! From a `Texture` to the texels that a draw reads.

use std::sync::Arc;

use koma_assets::LoadState;
use koma_math::{Rect, UVec2, Vec2};

use super::{Frame, flags};
use crate::gpu::{Features, Lone, Need, SamplerKey, Storage, Target};
use crate::texture::{Pixels, Region, Trim};
use crate::{Channels, Filter, Gfx, GfxError, Texture, Wrap};

/// What a draw call samples. Holding it keeps a dropped or replaced texture alive for the frame.
#[derive(Clone, Debug)]
pub(crate) enum Binding {
    Pages,
    Lone(Arc<Lone>, SamplerKey),
    Canvas(Arc<Target>, SamplerKey),
}

impl Binding {
    pub(crate) fn view(&self) -> Option<(&wgpu::TextureView, SamplerKey)> {
        match self {
            Self::Pages => None,
            Self::Lone(lone, sampler) => Some((&lone.view, *sampler)),
            Self::Canvas(canvas, sampler) => Some((&canvas.view, *sampler)),
        }
    }
}

/// Where a texture is for the rest of this frame, unless its version changes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Resolved {
    /// The texels that belong to it.
    pub(crate) corner: Vec2,
    pub(crate) texels: Vec2,
    /// Its size as the game sees it.
    pub(crate) size: Vec2,
    pub(crate) flags: u32,
    pub(crate) binding: u32,
    pub(crate) features: Features,
    /// It stands in for a texture that failed, so source rectangles do not apply.
    pub(crate) placeholder: bool,
    /// For a trimmed atlas entry, the index of its offset among the frame's `trim_offsets`. Its
    /// texels then cover only part of its size.
    pub(crate) trim: Option<u32>,
}

impl Resolved {
    /// For a trimmed texture: the texture as if it were only its kept pixels, the part of those
    /// that `source` shows, and that part's place within `source`, from 0 to 1.
    pub(crate) fn kept_part(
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

impl Frame {
    pub(crate) fn bind(&mut self, binding: Binding) -> u32 {
        let key = match &binding {
            Binding::Pages => return 0,
            Binding::Lone(lone, sampler) => (Arc::as_ptr(lone).addr(), *sampler),
            Binding::Canvas(canvas, sampler) => (Arc::as_ptr(canvas).addr(), *sampler),
        };
        *self.binding_indices.entry(key).or_insert_with(|| {
            self.bindings.push(binding);
            self.bindings.len() as u32 - 1
        })
    }
}

impl Gfx {
    /// `None` if there is nothing to draw.
    #[cold]
    pub(super) fn resolve_anew(&mut self, texture: &Texture) -> Option<Resolved> {
        if self.frame.retaining.is_some() {
            // A batch is recorded once, so it cannot pick the texture up later.
            texture.wait().map_err(|error| self.fail(error.into())).ok()?;
        }
        if texture.version() == 0 {
            return None;
        }
        let repeats = self.frame.retaining.is_none()
            && Arc::ptr_eq(&self.scopes.setup().targets.first, &self.screen);
        match self.locate(texture, if repeats { Need::Soon } else { Need::Now }) {
            Ok(Some(resolved)) => return Some(resolved),
            Ok(None) if matches!(texture.state(), LoadState::Failed(_)) => {}
            Ok(None) => return None,
            Err(error @ (GfxError::TextureSize { .. } | GfxError::Atlas(_))) => {
                self.warnings.add(error)
            }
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
        let located =
            texture.map_or(Ok(None), |texture| self.locate(texture, Need::NowAndAlone))?;
        let located = match located {
            None => self.locate(&self.white.clone(), Need::NowAndAlone)?,
            located => located,
        };
        Ok(located.map_or(0, |resolved| resolved.binding))
    }

    pub(crate) fn locate(
        &mut self,
        texture: &Texture,
        need: Need,
    ) -> Result<Option<Resolved>, GfxError> {
        let sampler = SamplerKey {
            filter: texture.sampling.filter.unwrap_or(self.default_filter),
            mipmaps: texture.sampling.mipmaps.unwrap_or_default(),
            wrap: texture.sampling.wrap,
        };
        let flag_if = |condition: bool, flag: u32| if condition { flag } else { 0 };
        let mut flags = flags::SPRITE | flag_if(sampler.filter == Filter::Nearest, flags::NEAREST);
        let wraps = flag_if(sampler.wrap[0] != Wrap::Clamp, flags::WRAP_X)
            | flag_if(sampler.wrap[1] != Wrap::Clamp, flags::WRAP_Y);

        let (binding, region, density) = match &texture.pixels {
            Pixels::Entry(atlas, name) => {
                let Some(atlas) = atlas.get() else { return Ok(None) };
                let (on_page, Trim { offset, full_size }) = texture.on_page(&atlas, name)?;
                return Ok(self.locate(&on_page, need)?.map(|page| {
                    let trimmed = page.size != full_size && wraps == 0;
                    let trim = trimmed.then_some(self.frame.trim_offsets.len() as u32);
                    self.frame.trim_offsets.extend(trimmed.then_some(offset));
                    Resolved { trim, size: if trimmed { full_size } else { page.size }, ..page }
                }));
            }
            Pixels::Canvas(canvas) if !self.gpu.made(&canvas.owner) => {
                return Err(GfxError::OtherDevice("canvas"));
            }
            Pixels::Canvas(canvas) => {
                let region = texture.region_in(canvas.size);
                flags |= flag_if(canvas.channels == Channels::Red, flags::GREY);
                flags |= flag_if(region == Region::whole(canvas.size), wraps);
                (Binding::Canvas(canvas.clone(), sampler), region, canvas.density())
            }
            Pixels::Image(handle) => {
                match self.images.place((&self.gpu, &mut self.pages), (texture, handle), need)? {
                    None => return Ok(None),
                    Some((Storage::Lone(lone), region)) => {
                        flags |= wraps;
                        (Binding::Lone(lone, sampler), region, Vec2::ONE)
                    }
                    Some((Storage::Packed(slot), region)) => {
                        flags |= slot.page << flags::ARGUMENT_SHIFT;
                        if let Some(retaining) = &mut self.frame.retaining {
                            retaining.slots.push(slot);
                        }
                        (Binding::Pages, region, Vec2::ONE)
                    }
                }
            }
        };
        Ok(region.size.cmpgt(UVec2::ZERO).all().then(|| Resolved {
            corner: region.corner.as_vec2(),
            texels: region.size.as_vec2(),
            size: region.size.as_vec2() / density,
            flags,
            features: if matches!(binding, Binding::Pages) {
                Features::PAGED
            } else {
                Features::LONE
            },
            binding: self.frame.bind(binding),
            placeholder: false,
            trim: None,
        }))
    }
}
