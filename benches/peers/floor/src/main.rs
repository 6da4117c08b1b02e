//! The least that wgpu can be asked to do for `sprites` and `circles`: 16 bytes an item, and one
//! draw call straight to the window.

#[allow(dead_code)]
#[path = "../../../../examples/stress/scene.rs"]
#[allow(dead_code, reason = "it draws only the simplest scenes")]
mod scene;

use std::sync::Arc;
use std::time::Duration;

use scene::{Run, Scene};
use wgpu::util::DeviceExt;
use winit::event_loop::EventLoop;
use winit::platform::pump_events::EventLoopExtPumpEvents;
use winit::window::Window;

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Bgra8Unorm;

#[expect(deprecated, reason = "winit's closure API is the short way to one window")]
fn main() {
    let mut run = Run::from_arguments();
    let mut events = EventLoop::new().unwrap();
    let size = winit::dpi::PhysicalSize::new(scene::WIDTH, scene::HEIGHT);
    let window =
        Arc::new(events.create_window(Window::default_attributes().with_inner_size(size)).unwrap());
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let surface = instance.create_surface(window).unwrap();
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let mut config = surface.get_default_config(&adapter, size.width, size.height).unwrap();
    (config.format, config.present_mode) = (FORMAT, wgpu::PresentMode::AutoNoVsync);
    surface.configure(&device, &config);

    let is_circles = run.scene == Scene::Circles;
    let pipeline = pipeline(&device, if is_circles { "circle" } else { "sprite" });
    let disc = (!is_circles).then(|| disc(&device, &queue, &pipeline));
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: run.items().count().max(1) as u64 * 16,
        usage: wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    let mut records: Vec<[u32; 4]> = Vec::new();
    loop {
        events.pump_events(Some(Duration::ZERO), |_, _| ());
        records.clear();
        records.extend(run.items().map(|item| {
            let ([red, green, blue], angle) =
                (item.tint, if is_circles { 0.0 } else { item.angle });
            [
                item.x.to_bits(),
                item.y.to_bits(),
                angle.to_bits(),
                u32::from_le_bytes([red, green, blue, 255]),
            ]
        }));
        queue.write_buffer(&buffer, 0, bytemuck::cast_slice(&records));
        let (wgpu::CurrentSurfaceTexture::Success(frame)
        | wgpu::CurrentSurfaceTexture::Suboptimal(frame)) = surface.get_current_texture()
        else {
            panic!("the surface gave no frame");
        };
        let mut encoder = device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &frame.texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
                    store: wgpu::StoreOp::Store,
                },
            })],
            ..Default::default()
        });
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, disc.as_ref(), &[]);
        pass.set_vertex_buffer(0, buffer.slice(..));
        pass.draw(0..4, 0..records.len() as u32);
        drop(pass);
        queue.submit([encoder.finish()]);
        queue.present(frame);
        if !run.end_frame() {
            break;
        }
    }
}

fn pipeline(device: &wgpu::Device, fragment: &str) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::include_wgsl!("floor.wgsl"));
    let record = wgpu::VertexBufferLayout {
        array_stride: 16,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Unorm8x4],
    };
    let target =
        wgpu::ColorTargetState { blend: Some(wgpu::BlendState::ALPHA_BLENDING), ..FORMAT.into() };
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[Some(record)],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(fragment),
            compilation_options: Default::default(),
            targets: &[Some(target)],
        }),
        primitive: wgpu::PrimitiveState {
            topology: wgpu::PrimitiveTopology::TriangleStrip,
            ..Default::default()
        },
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

fn disc(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    pipeline: &wgpu::RenderPipeline,
) -> wgpu::BindGroup {
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: 16, height: 16, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
        texture_binding_view_dimension: None,
    };
    let texture =
        device.create_texture_with_data(queue, &descriptor, Default::default(), &scene::disc(16));
    let filter = wgpu::FilterMode::Linear;
    let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
        mag_filter: filter,
        min_filter: filter,
        ..Default::default()
    });
    device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &[
            wgpu::BindGroupEntry {
                binding: 0,
                resource: wgpu::BindingResource::TextureView(
                    &texture.create_view(&Default::default()),
                ),
            },
            wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(&sampler) },
        ],
    })
}
