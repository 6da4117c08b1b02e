//! A game's own textures as sprites.
//!
//! Sprites are filtered and blended as premultiplied sRGB values. A texture that holds anything else, or
//! that the GPU cannot filter, is copied into that form in each submission that draws it.

use std::sync::{Arc, OnceLock};

use koma_math::uvec2;
use rustc_hash::FxHashMap;
use wgpu::{TextureFormat, TextureSampleType, TextureUsages};

use super::Gpu;
use super::gpu::{Charge, texture_descriptor};
use super::pipelines::{group_layout, texture_binding};
use super::present::{begin_cover, cover_pipeline};
use crate::GfxError;
use crate::record::{Lent, Lone, Store};

bitflags::bitflags! {
    /// `convert.wgsl` has the same list.
    #[derive(Clone, Copy)]
    struct Steps: u32 {
        const ENCODE_SRGB = 1;
        const PREMULTIPLY = 2;
    }
}

/// The backing of a lone texture that is the game's.
pub(super) struct Borrowed {
    source: wgpu::TextureView,
    /// `None` if it can be sampled as it is.
    conversion: Option<(Steps, TextureFormat)>,
    copy: OnceLock<(wgpu::TextureView, wgpu::BindGroup, Charge)>,
}

impl Borrowed {
    pub(super) fn view(&self) -> Option<&wgpu::TextureView> {
        self.conversion.map_or(Some(&self.source), |_| self.copy.get().map(|(view, ..)| view))
    }
}

pub(crate) fn lend(
    gpu: &Gpu,
    store: &Arc<Store>,
    texture: &wgpu::Texture,
) -> Result<Lent, GfxError> {
    let (format, refuse) = (texture.format(), |reason| Err(GfxError::BadTexture(reason)));
    if !texture.usage().contains(TextureUsages::TEXTURE_BINDING) {
        return refuse("its usage lacks TEXTURE_BINDING");
    }
    if texture.dimension() != wgpu::TextureDimension::D2
        || (texture.depth_or_array_layers(), texture.sample_count()) != (1, 1)
    {
        return refuse("it is not a 2D texture with one layer and one sample");
    }
    let Some(TextureSampleType::Float { filterable }) =
        format.sample_type(None, Some(gpu.device.features()))
    else {
        return refuse("it holds integers or depths; copy it to a texture of colours");
    };
    let is_wide = format.target_component_alignment() > Some(1)
        && (gpu.adapter.get_texture_format_features(TextureFormat::Rgba16Float).allowed_usages)
            .contains(TextureUsages::RENDER_ATTACHMENT);
    let copy_format = if is_wide { TextureFormat::Rgba16Float } else { TextureFormat::Rgba8Unorm };
    let source = texture.create_view(&Default::default());
    let [untouched, premultiplied] = [false, true].map(|premultiply| {
        let mut steps = Steps::empty();
        steps.set(Steps::ENCODE_SRGB, format.remove_srgb_suffix() != format);
        steps.set(Steps::PREMULTIPLY, premultiply && format.components() == 4);
        let conversion = (!steps.is_empty() || !filterable).then_some((steps, copy_format));
        let size = uvec2(texture.width(), texture.height());
        let lone = Lone::new(size, false, "a copy of the game's own texture".to_owned());
        lone.backing.get_or_init(|| Borrowed {
            source: source.clone(),
            conversion,
            copy: OnceLock::new(),
        });
        Arc::new(lone)
    });
    Ok(Lent { store: store.clone(), is_grey: format.components() == 1, untouched, premultiplied })
}

pub(super) struct Converter {
    module: wgpu::ShaderModule,
    layout: wgpu::BindGroupLayout,
    pipelines: FxHashMap<TextureFormat, wgpu::RenderPipeline>,
}

impl Converter {
    fn new(gpu: &Gpu) -> Self {
        Self {
            module: gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some("koma convert"),
                source: wgpu::ShaderSource::Wgsl(koma_shaders::CONVERT.into()),
            }),
            layout: group_layout(
                gpu,
                [(0, texture_binding(wgpu::TextureViewDimension::D2, false))],
            ),
            pipelines: FxHashMap::default(),
        }
    }

    /// Brings the texture's copy up to date, if it needs one.
    pub(super) fn refresh(
        converter: &mut Option<Self>,
        gpu: &Gpu,
        commands: &mut wgpu::CommandEncoder,
        (lone, borrowed): (&Lone, &Borrowed),
    ) -> Result<(), GfxError> {
        let Some((steps, format)) = borrowed.conversion else { return Ok(()) };
        let Self { module, layout, pipelines } = converter.get_or_insert_with(|| Self::new(gpu));
        let create = || {
            let mut descriptor = texture_descriptor("koma converted", lone.size, format);
            descriptor.usage |= TextureUsages::RENDER_ATTACHMENT;
            let view = gpu.device.create_texture(&descriptor).create_view(&Default::default());
            let group = gpu.bind(layout, [wgpu::BindingResource::TextureView(&borrowed.source)]);
            let bytes = lone.bytes() / 4 * u64::from(format.block_copy_size(None).unwrap_or(4));
            (view, group, gpu.charge(bytes))
        };
        let (view, group, _) = match borrowed.copy.get() {
            Some(copy) => copy,
            None => {
                gpu.allocate(&lone.name, create).map(|copy| borrowed.copy.get_or_init(|| copy))?
            }
        };
        let pipeline =
            pipelines.entry(format).or_insert_with(|| cover_pipeline(gpu, module, layout, format));
        let first = steps.bits() * 3;
        begin_cover(commands, view, pipeline, group).draw(first..first + 3, 0..1);
        Ok(())
    }
}
