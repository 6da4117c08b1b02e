//! A wgpu pipeline of your own. It draws the sky in a pass between Koma's draws, and again into a float
//! texture that Koma draws as the lake.

use koma::gfx::raw::{self, wgpu};
use koma::prelude::*;

/// The time comes in as the instance index, in milliseconds, so the example needs no buffers.
const AURORA: &str = "
    struct Corner { @builtin(position) clip: vec4f, @location(0) place: vec3f }

    @vertex
    fn corner(@builtin(vertex_index) index: u32, @builtin(instance_index) millis: u32) -> Corner {
        let place = vec2f(f32(index & 1u), f32(index >> 1u)) * 4.0 - 1.0;
        return Corner(vec4f(place, 0.0, 1.0), vec3f(place, f32(millis) / 1000.0));
    }

    @fragment
    fn pixel(in: Corner) -> @location(0) vec4f {
        let time = in.place.z;
        var light = vec3f(0.0);
        for (var band = 1.0; band < 4.0; band += 1.0) {
            let x = in.place.x * (1.0 + band * 0.6) + band * 2.0;
            let above = in.place.y - band * 0.13 + 0.1 - sin(x + time * 0.4) * 0.17 - sin(x * 2.7 - time * 0.3) * 0.05;
            let rays = 0.8 + 0.2 * sin(x * 19.0 + sin(x * 7.0 + time) * 2.0);
            let color = mix(vec3f(0.1, 1.0, 0.6), vec3f(0.7, 0.2, 1.0), saturate(above * 2.6));
            light += color * smoothstep(-0.05, 0.04, above) * exp(-above * 5.0) * rays * 0.45;
        }
        return vec4f(light, 0.0);
    }";

const SKY: Rect = Rect::new(0.0, 0.0, 960.0, 400.0);
const LAKE: Rect = Rect::new(0.0, 400.0, 960.0, 140.0);

struct Mirror {
    view: wgpu::TextureView,
    pipeline: wgpu::RenderPipeline,
    sprite: Texture,
}

impl Mirror {
    fn new(gfx: &Gfx) -> koma::Result<Self> {
        let format = wgpu::TextureFormat::Rgba16Float;
        let texture = raw::device(gfx).create_texture(&wgpu::TextureDescriptor {
            label: Some("mirror"),
            size: wgpu::Extent3d { width: 240, height: 135, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
            texture_binding_view_dimension: Some(wgpu::TextureViewDimension::D2),
        });
        Ok(Self {
            view: texture.create_view(&Default::default()),
            pipeline: aurora_pipeline(gfx, format, 1),
            // The shader's light has no alpha, so as premultiplied colour it only adds.
            sprite: raw::texture(gfx, &texture)?.premultiply(false),
        })
    }

    fn render(&self, gfx: &Gfx, millis: u32) {
        let mut encoder = raw::device(gfx).create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.view,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT),
                    store: wgpu::StoreOp::Store,
                },
            })],
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.draw(0..3, millis..millis + 1);
        drop(pass);
        raw::queue(gfx).submit([encoder.finish()]);
    }
}

fn main() -> koma::Result<()> {
    let config = Config::new("Raw wgpu").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let tree = k.assets.load::<Texture>("tree.png");
    let pipeline = aurora_pipeline(&k.gfx, raw::target(&k.gfx).format(), raw::sample_count(&k.gfx));
    let mirror = Mirror::new(&k.gfx)?;

    while k.start_frame() {
        let mut random = Random::new(1);
        k.gfx.rect(k.gfx.bounds()).gradient(Color::hex(0x050718), Color::hex(0x15305a), Vec2::Y);
        for _ in 0..220 {
            k.gfx.circle(vec2(random.unit(), random.unit()) * k.gfx.size(), random.range(0.4..1.3));
        }

        let millis = k.time.elapsed_exact().as_millis() as u32;
        k.gfx.with(koma::gfx::Clip(SKY), |gfx| {
            raw::render_pass(gfx, |pass| {
                pass.set_pipeline(&pipeline);
                pass.draw(0..3, millis..millis + 1);
            });
        });

        mirror.render(&k.gfx, millis);
        k.gfx.rect(LAKE).gradient(Color::hex(0x15305a), Color::hex(0x050718), Vec2::Y);
        for row in 0..70_u8 {
            let (depth, strip) = (f32::from(row) / 70.0, LAKE.height / 70.0);
            let ripple = (depth * 60.0 - k.time.elapsed() * 2.0).sin() * (2.0 + depth * 14.0);
            let place = (ripple - 20.0, LAKE.y + depth * LAKE.height, 1000.0, strip);
            k.gfx
                .sprite_rect(&mirror.sprite, place)
                .source((0.0, 98.0 - depth * 85.0, 240.0, 1.0))
                .alpha(0.7);
        }
        for (shade, base, scale) in [(0x1d3a5e, 390.0, 0.3), (0x060d1c, 396.0, 0.36)] {
            for column in 0..34 {
                let place = vec2(column as f32 * 29.0 + random.range(-10.0..10.0), base);
                let size = scale * random.range(0.65..1.2);
                k.gfx.sprite(&tree, place).origin((0.5, 0.93)).scale(size).color(Color::hex(shade));
            }
        }
        k.end_frame()?;
    }
    Ok(())
}

fn aurora_pipeline(gfx: &Gfx, format: wgpu::TextureFormat, samples: u32) -> wgpu::RenderPipeline {
    let source = wgpu::ShaderSource::Wgsl(AURORA.into());
    let module = &raw::device(gfx)
        .create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let target = wgpu::ColorTargetState {
        blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
        ..format.into()
    };
    raw::device(gfx).create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("aurora"),
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(target)],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: wgpu::MultisampleState { count: samples, ..Default::default() },
        multiview_mask: None,
        cache: None,
    })
}
