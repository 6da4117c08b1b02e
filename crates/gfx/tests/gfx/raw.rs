use koma_gfx::raw::{self, Output, wgpu};
use koma_gfx::{Backend, Effect, Filter, GfxConfig};
use koma_math::Rect;

use crate::*;

fn attachment(gfx: &Gfx, format: wgpu::TextureFormat) -> wgpu::Texture {
    use wgpu::TextureUsages as Usages;
    raw::device(gfx).create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: 8, height: 4, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: Usages::RENDER_ATTACHMENT | Usages::COPY_SRC | Usages::COPY_DST,
        view_formats: &[],
        texture_binding_view_dimension: None,
    })
}

/// The stored bytes of a texture, whatever its format says that they mean.
fn stored(gfx: &mut Gfx, texture: &wgpu::Texture) -> Image {
    let plain = attachment(gfx, texture.format().remove_srgb_suffix());
    let buffer = raw::device(gfx).create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: 1024,
        usage: wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(256), ..Default::default() };
    let bytes = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
    let mut encoder = raw::device(gfx).create_command_encoder(&Default::default());
    encoder.copy_texture_to_buffer(texture.as_image_copy(), bytes, texture.size());
    encoder.copy_buffer_to_texture(bytes, plain.as_image_copy(), texture.size());
    raw::queue(gfx).submit([encoder.finish()]);
    gfx.read_canvas(&raw::canvas(gfx, &plain).unwrap()).unwrap()
}

#[test]
fn the_backend_under_test_is_the_one_asked_for() {
    // A backend that does not exist on this system falls through to one that does.
    let absent = if cfg!(target_os = "macos") { Backend::Dx12 } else { Backend::Metal };
    let gfx = Gfx::with_config(1, 1, &GfxConfig::new().backend(absent)).unwrap();
    let allowed = wgpu::Backends::from_env().unwrap_or(wgpu::Backends::all());
    assert!(allowed.contains(raw::adapter(&gfx).get_info().backend.into()));
}

#[test]
fn the_frame_is_the_same_on_plain_and_srgb_outputs() {
    use wgpu::TextureFormat::{Bgra8Unorm, Rgba8Unorm, Rgba8UnormSrgb};
    let mut gfx = gfx(2, 2);
    let texel = |x: u32, y: u32| [128, x as u8 * 200 + 5, y as u8 * 30, 255];
    for format in [Rgba8Unorm, Bgra8Unorm, Rgba8UnormSrgb] {
        let window = attachment(&gfx, format);
        let mut output = Output::new(&window);
        (output.area, output.filter) = (Rect::new(2.0, 0.0, 4.0, 4.0), Filter::Nearest);
        gfx.sprite(&texture(2, 2, texel), (1.0, 1.0));
        raw::end_frame_to(&mut gfx, &output).unwrap();
        assert_pixels(&stored(&mut gfx, &window), 1, |x, y| {
            if (2..6).contains(&x) { texel(x / 2 - 1, y / 2) } else { BLACK }
        });

        output.opacity = 0.4;
        raw::end_frame_to(&mut gfx, &output).unwrap();
        assert_near(at(&stored(&mut gfx, &window), 2, 0), [128, 5, 0, 102], 2);
    }
}

#[test]
fn a_callers_pass_lands_between_komas_draws_and_within_the_clip() {
    let mut gfx = gfx(3, 1);
    let shader = "@vertex fn cover(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
            return vec4f(f32(i & 1u) * 4.0 - 1.0, f32(i >> 1u) * 4.0 - 1.0, 0.0, 1.0);
        }
        @fragment fn green() -> @location(0) vec4f { return vec4f(0.0, 1.0, 0.0, 1.0); }";
    let source = wgpu::ShaderSource::Wgsl(shader.into());
    let module = &raw::device(&gfx)
        .create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let pipeline = raw::device(&gfx).create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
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
            targets: &[Some(raw::target(&gfx).format().into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    });
    let image = frame(&mut gfx, |g| {
        g.rect(g.bounds()).color(Color::RED);
        for clip in [(1.0, 0.0, 9.0, 1.0), (0.0, 0.0, 0.0, 0.0)] {
            g.with(koma_gfx::Clip(clip), |g| {
                raw::render_pass(g, |pass| {
                    pass.set_pipeline(&pipeline);
                    pass.draw(0..3, 0..1);
                });
            });
        }
        g.pixel((2.0, 0.0)).color(Color::BLUE);
    });
    assert_pixels(&image, 0, |x, _| [RED, GREEN, BLUE][x as usize]);
}

#[test]
fn it_draws_on_a_callers_device_and_texture_within_the_lowest_limits() {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
        // Older validation layers reject the debugging information that wgpu would add to shaders.
        flags: wgpu::InstanceFlags::empty(),
        ..wgpu::InstanceDescriptor::new_without_display_handle_from_env()
    });
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let required_limits = wgpu::Limits::downlevel_webgl2_defaults();
    let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();

    let mut gfx = raw::from_device(&adapter, &device, &queue, 1, 1).unwrap();
    let target = attachment(&gfx, wgpu::TextureFormat::Bgra8Unorm);
    gfx.with((&raw::canvas(&gfx, &target).unwrap(), &Effect::outline(Color::BLUE)), |g| {
        g.sprite(&solid(WHITE), (2.0, 2.0)).corner_colors([Color::RED]);
        g.ellipse((6.0, 2.0), (2.0, 900.0)).color(Color::LIME);
    });
    gfx.end_frame().unwrap();
    assert_eq!(gfx.warnings(), [""; 0]);
    assert_pixels(&stored(&mut gfx, &target), 1, |x, _| [RED, GREEN][x as usize / 4]);
}

#[test]
fn a_screen_that_is_drawn_straight_into_a_window_still_keeps_its_pixels() {
    let mut random = koma_math::Random::new(1);
    for msaa in [1, 4] {
        let [mut shown, mut plain] =
            [(); 2].map(|()| Gfx::with_config(8, 4, &GfxConfig::new().msaa(msaa)).unwrap());
        let window = attachment(&shown, wgpu::TextureFormat::Rgba8Unorm);
        let (art, canvases) = (solid(RED), [&shown, &plain].map(|gfx| gfx.canvas(4, 4).unwrap()));
        for round in 0..12 {
            // So many frames that start with a clear make up for one that did not.
            for index in 0..123 {
                let (clears, place, color) = (
                    index > 0 || round % 3 > 0,
                    random.point_in((0.0, 0.0, 8.0, 4.0)),
                    random.color(),
                );
                art.image().unwrap().edit(|image| image.set_pixel(index % 4, 1, color)).unwrap();
                for (gfx, canvas) in [&mut shown, &mut plain].into_iter().zip(&canvases) {
                    if index == 0 && round % 2 == 0 {
                        gfx.upload(&art).unwrap();
                    }
                    if clears {
                        gfx.clear(color);
                    }
                    gfx.with(canvas, |g| drop(g.circle(place, 2.0).color(color).alpha(0.5)));
                    gfx.sprite(canvas, (2.0, 2.0));
                    gfx.sprite(&art, place);
                    gfx.sprite(&solid(BLUE), (7.0, 4.0));
                }
                raw::end_frame_to(&mut shown, &Output::new(&window)).unwrap();
                plain.end_frame().unwrap();
                if index == 0 && !clears {
                    assert!(
                        shown.stats().screen_copies == 1
                            && shown.screenshot().unwrap() == plain.screenshot().unwrap()
                    );
                }
            }
            assert_eq!(shown.stats().screen_copies, 0);
            match round % 3 {
                0 => assert!(shown.screenshot().unwrap() == plain.screenshot().unwrap()),
                1 => assert!(stored(&mut shown, &window) == plain.screenshot().unwrap()),
                _ => {}
            }
        }
    }
}

#[test]
fn a_crisp_output_mixes_texels_only_in_the_pixel_that_they_share() {
    let mut gfx = gfx(3, 1);
    let window = attachment(&gfx, wgpu::TextureFormat::Rgba8Unorm);
    gfx.pixel((1.0, 0.0));
    let mut output = Output::new(&window);
    output.filter = Filter::Crisp;
    raw::end_frame_to(&mut gfx, &output).unwrap();
    assert_pixels(&stored(&mut gfx, &window), 2, |x, _| {
        grey([0.0, 0.0, 1.0 / 3.0, 1.0, 1.0, 1.0 / 3.0, 0.0, 0.0][x as usize])
    });
}
