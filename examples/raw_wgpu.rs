//! A wgpu pipeline of your own, drawn between Koma's draws.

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

fn main() -> koma::Result<()> {
    let config = Config::new("Raw wgpu").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let tree = k.assets.load::<Texture>("tree.png");
    let pipeline = aurora_pipeline(&k.gfx);

    while k.start_frame() {
        let mut random = Random::new(1);
        k.gfx.rect(k.gfx.bounds()).gradient(Color::hex(0x050718), Color::hex(0x15305a), Vec2::Y);
        for _ in 0..220 {
            k.gfx.circle(vec2(random.unit(), random.unit()) * k.gfx.size(), random.range(0.4..1.3));
        }

        let millis = k.time.elapsed_exact().as_millis() as u32;
        raw::render_pass(&mut k.gfx, |pass| {
            pass.set_pipeline(&pipeline);
            pass.draw(0..3, millis..millis + 1);
        });

        for (shade, base, scale) in [(0x1d3a5e, 545.0, 0.5), (0x060d1c, 585.0, 0.75)] {
            for column in 0..34 {
                let place = vec2(column as f32 * 29.0 + random.range(-10.0..10.0), base);
                let size = scale * random.range(0.65..1.2);
                k.gfx.sprite(&tree, place).origin((0.5, 0.85)).scale(size).color(Color::hex(shade));
            }
        }
        k.end_frame()?;
    }
    Ok(())
}

fn aurora_pipeline(gfx: &Gfx) -> wgpu::RenderPipeline {
    let source = wgpu::ShaderSource::Wgsl(AURORA.into());
    let module = &raw::device(gfx)
        .create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let target = wgpu::ColorTargetState {
        blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
        ..raw::target(gfx).format().into()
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
        multisample: wgpu::MultisampleState { count: raw::sample_count(gfx), ..Default::default() },
        multiview_mask: None,
        cache: None,
    })
}
