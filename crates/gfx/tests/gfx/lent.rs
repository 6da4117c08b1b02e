//! A game's own wgpu textures as sprites.

use koma_gfx::raw::{self, wgpu};
use koma_gfx::{Effect, Filter, GfxError};
use wgpu::TextureFormat::*;
use wgpu::TextureUsages as Usages;

use crate::*;

fn descriptor(format: wgpu::TextureFormat, width: u32) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height: 1, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: Usages::TEXTURE_BINDING | Usages::COPY_DST,
        view_formats: &[],
        texture_binding_view_dimension: Some(wgpu::TextureViewDimension::D2),
    }
}

fn write(gfx: &Gfx, texture: &wgpu::Texture, bytes: &[u8]) {
    raw::queue(gfx).write_texture(
        texture.as_image_copy(),
        bytes,
        Default::default(),
        texture.size(),
    );
}

/// A number that is zero or not tiny, as a 16-bit float, rounded down.
fn half(value: f32) -> [u8; 2] {
    ((value.to_bits() >> 13).saturating_sub(112 << 10) as u16).to_le_bytes()
}

fn stored(format: wgpu::TextureFormat, [r, g, b, a]: Rgba) -> Vec<u8> {
    let floats = [r, g, b, a].map(|channel| f32::from(channel) / 255.0);
    match format {
        Bgra8Unorm => vec![b, g, r, a],
        R8Unorm => vec![r],
        R32Float => floats[0].to_le_bytes().into(),
        Rgba16Float => floats.map(half).concat(),
        Rgba32Float => floats.map(f32::to_le_bytes).concat(),
        _ => vec![r, g, b, a],
    }
}

/// On a device with no features, which cannot filter 32-bit floats.
fn on_a_plain_device(width: u32) -> Gfx {
    let adapter = raw::adapter(&gfx(1, 1)).clone();
    let required_limits = wgpu::Limits::downlevel_webgl2_defaults();
    let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
    raw::from_device(&adapter, &device, &queue, width, 1).unwrap()
}

#[test]
fn every_format_shows_its_stored_numbers_over_what_is_there() {
    let texel = |x: u32| [x as u8, 255 - x as u8, (x * 7) as u8, (x * 11) as u8 | 3];
    for mut gfx in [gfx(256, 1), on_a_plain_device(256)] {
        for format in
            [Rgba8Unorm, Bgra8Unorm, Rgba8UnormSrgb, Rgba16Float, Rgba32Float, R8Unorm, R32Float]
        {
            let own = raw::device(&gfx).create_texture(&descriptor(format, 256));
            write(&gfx, &own, &(0..256).flat_map(|x| stored(format, texel(x))).collect::<Vec<_>>());
            for premultiply in [true, false] {
                let sprite = raw::texture(&gfx, &own).unwrap().premultiply(premultiply);
                let image = frame(&mut gfx, |g| {
                    g.clear(Color::rgb8(40, 40, 40));
                    g.sprite_rect(&sprite, (0.0, 0.0, 256.0, 1.0));
                });
                assert_pixels(&image, 2, |x, _| {
                    let [r, g, b, a] = texel(x);
                    let alpha = f32::from(a) / 255.0;
                    let weight = if premultiply { alpha } else { 1.0 };
                    let over = |channel: u8| {
                        (f32::from(channel) * weight + 40.0 * (1.0 - alpha)).round() as u8
                    };
                    if format.components() == 1 {
                        [r, r, r, 255]
                    } else {
                        [over(r), over(g), over(b), 255]
                    }
                });
            }
        }
    }
}

#[test]
fn it_follows_the_texture_and_filters_with_no_fringe() {
    let mut gfx = gfx(3, 1);
    let own = raw::device(&gfx).create_texture(&descriptor(Rgba8UnormSrgb, 2));
    let sprite = raw::texture(&gfx, &own).unwrap().filter(Filter::Linear);
    for color in [RED, BLUE] {
        // The colour of a clear texel must not show.
        write(&gfx, &own, &[color, [0, 255, 0, 0]].concat());
        let image = frame(&mut gfx, |g| drop(g.sprite_rect(&sprite, g.bounds())));
        assert_pixels(&image, 1, |x, _| {
            let [r, g, b, _] = color.map(|channel| [channel, channel / 2, 0][x as usize]);
            [r, g, b, 255]
        });
    }
}

#[test]
fn an_effect_reads_floats_past_one() {
    let quarter = Effect::new("fn fragment(in: Fragment) -> vec4f { return vec4f(sample_texture(in.uv).rgb / 4.0, 1.0); }").unwrap();
    for mut gfx in [gfx(1, 1), on_a_plain_device(1)] {
        let own = raw::device(&gfx).create_texture(&descriptor(Rgba32Float, 1));
        write(&gfx, &own, &[4.0_f32, 2.0, 1.0, 1.0].map(f32::to_le_bytes).concat());
        let sprite = raw::texture(&gfx, &own).unwrap();
        let image = frame(&mut gfx, |g| g.with(&quarter, |g| drop(g.sprite(&sprite, (0.5, 0.5)))));
        assert_near(at(&image, 0, 0), [255, 128, 64, 255], 1);
    }
}

#[test]
fn what_cannot_be_sampled_is_refused_with_the_reason() {
    let (mut gfx, other) = (gfx(1, 1), gfx(1, 1));
    let plain = descriptor(Rgba8Unorm, 4);
    let layers = wgpu::Extent3d { depth_or_array_layers: 2, ..plain.size };
    let cases = [
        (wgpu::TextureDescriptor { usage: Usages::COPY_DST, ..plain.clone() }, "TEXTURE_BINDING"),
        (
            wgpu::TextureDescriptor {
                size: layers,
                texture_binding_view_dimension: Some(wgpu::TextureViewDimension::D2Array),
                ..plain.clone()
            },
            "one layer",
        ),
        (descriptor(Rgba8Uint, 4), "integers"),
    ];
    for (descriptor, reason) in cases {
        let error = raw::texture(&gfx, &raw::device(&gfx).create_texture(&descriptor)).unwrap_err();
        assert!(error.to_string().contains(reason), "{error}");
    }
    gfx.sprite(
        &raw::texture(&other, &raw::device(&other).create_texture(&plain)).unwrap(),
        (0.0, 0.0),
    );
    assert!(matches!(gfx.end_frame(), Err(GfxError::OtherDevice("texture"))));
}
