//! The way down to wgpu, for engines and for passes of your own.
//!
//! wgpu's types are part of this module's API, so it follows wgpu's breaking changes.
//!
//! These calls open the GPU even while [drawing is off](Gfx::set_drawing). If there is none, they give
//! the objects of a device that accepts every command and runs none.
//!
//! ```
//! use koma_gfx::{Gfx, raw};
//!
//! let mut gfx = Gfx::new(64, 64)?;
//! gfx.circle((32.0, 32.0), 20.0);
//! raw::render_pass(&mut gfx, |pass| {
//!     // Set a pipeline made on `raw::device(&gfx)` and draw: it lands over the circle.
//!     pass.insert_debug_marker("my pass");
//! });
//! gfx.end_frame()?;
//! # Ok::<(), koma_gfx::GfxError>(())
//! ```

use std::sync::Arc;

use koma_math::uvec2;
pub use wgpu;
use wgpu::{TextureFormat, TextureUsages};

use super::render::{self, Device, Renderer};
pub use super::render::{Output, WindowHandle};
use crate::record::{Target, TargetSpec};
use crate::texture::Pixels;
use crate::{Canvas, Channels, Gfx, GfxConfig, GfxError, Texture};

fn renderer(gfx: &Gfx) -> &Renderer {
    gfx.device.open_or_stand_in()
}

/// A renderer on a GPU that can draw to `window`, and the instance to make its surface with. Each
/// GPU is tried with a swapchain of this size, so the window must not have one yet.
///
/// # Errors
/// If no backend works, or a side is zero or past the GPU's limit.
pub fn for_window(
    window: Arc<dyn WindowHandle>,
    width: u32,
    height: u32,
    config: &GfxConfig,
) -> Result<(Gfx, wgpu::Instance), GfxError> {
    let size = uvec2(width, height);
    render::open(config, Some((&window, size)), |opened, instance| {
        Ok((Gfx::on(Device::on(opened, config)?, size, config)?, instance.clone()))
    })
}

/// A renderer with a screen of its own on the device of `gfx`, as for a second window. The two share
/// textures, glyphs, canvases and batches. Of `config`, only multisampling and drawing apply.
///
/// # Errors
/// If a side is zero or past the GPU's limit, or the GPU has no memory for it.
pub fn beside(gfx: &Gfx, width: u32, height: u32, config: &GfxConfig) -> Result<Gfx, GfxError> {
    Gfx::on(gfx.device.clone(), uvec2(width, height), config)
}

/// A renderer on your own device, which needs no features and only WebGL2's limits. The device's
/// error and loss handlers stay yours.
///
/// # Errors
/// If a side is zero or past the device's limit.
pub fn from_device(
    adapter: &wgpu::Adapter,
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    width: u32,
    height: u32,
) -> Result<Gfx, GfxError> {
    Gfx::on(Device::around(adapter, device, queue)?, uvec2(width, height), &GfxConfig::new())
}

/// The adapter in use.
pub fn adapter(gfx: &Gfx) -> &wgpu::Adapter {
    &renderer(gfx).gpu.adapter
}

/// The device in use.
pub fn device(gfx: &Gfx) -> &wgpu::Device {
    &renderer(gfx).gpu.device
}

/// The queue in use. Call [`flush`] before submitting work that must follow Koma's draws.
pub fn queue(gfx: &Gfx) -> &wgpu::Queue {
    &renderer(gfx).gpu.queue
}

/// Submits what has been drawn so far. Layers do not sort across this point.
pub fn flush(gfx: &mut Gfx) {
    gfx.flush();
}

/// The texture being drawn to: the screen's, which changes on a resize, or the scope's canvas's.
/// Its colours are premultiplied sRGB values, and the screen's may be in BGRA order.
pub fn target(gfx: &Gfx) -> &wgpu::Texture {
    exposed(&gfx.recorder.setup().targets.first)
}

/// The sample count that pipelines for [`render_pass`] need.
pub fn sample_count(gfx: &Gfx) -> u32 {
    renderer(gfx).back_regardless(&gfx.recorder.setup().targets.first).samples
}

/// The texture behind a canvas.
pub fn canvas_texture(canvas: &Canvas) -> &wgpu::Texture {
    exposed(&canvas.target)
}

fn exposed(target: &Target) -> &wgpu::Texture {
    let device = Device::of(target);
    if !target.is_exposed() {
        target.expose();
        device.open_or_stand_in().restore_screen();
    }
    &device.open_or_stand_in().back_regardless(target).texture
}

/// Your own texture as one to draw. Each draw shows what it holds when Koma next submits, so [`flush`]
/// before you change it in the middle of a frame.
///
/// Any format of colours will do, and its stored numbers are shown: sRGB bytes as they are, floats from 0
/// to 1, and one channel as grey. Its alpha is taken as straight, as an image's is. That costs a copy in
/// each frame that draws it; [`Texture::premultiply`] with `false` saves that, unless the format is sRGB
/// or one that the device cannot filter. Mipmaps are used only if there is no copy.
///
/// # Errors
/// Unless it is a 2D texture of colours, with one layer, one sample and the usage `TEXTURE_BINDING`.
pub fn texture(gfx: &Gfx, texture: &wgpu::Texture) -> Result<Texture, GfxError> {
    let lent = render::lend(&renderer(gfx).gpu, gfx.device.store(), texture)?;
    Ok(Texture::of(Pixels::Lent(Arc::new(lent))))
}

/// A canvas on your own texture, to draw straight into it. To draw it as a sprite it also needs
/// `TEXTURE_BINDING`, and to read it back `COPY_SRC`.
///
/// # Errors
/// Unless it is a single-sampled 2D render attachment with one layer and one mip level, in
/// `Rgba8Unorm`, `Bgra8Unorm` or `R8Unorm`. For any other format, use [`end_frame_to`].
pub fn canvas(gfx: &Gfx, texture: &wgpu::Texture) -> Result<Canvas, GfxError> {
    let channels = match texture.format() {
        TextureFormat::Rgba8Unorm | TextureFormat::Bgra8Unorm => Channels::Rgba,
        TextureFormat::R8Unorm => Channels::Red,
        _ => {
            return Err(GfxError::BadTarget("the format is not Rgba8Unorm, Bgra8Unorm or R8Unorm"));
        }
    };
    check_attachment(texture)?;
    let size = uvec2(texture.width(), texture.height());
    let spec = TargetSpec { size, logical_size: size.as_vec2(), channels, samples: 1 };
    let target = Target::canvas(gfx.device.store(), spec);
    target.expose();
    renderer(gfx).adopt(&target, texture);
    Ok(Canvas::of(target, None))
}

fn check_attachment(texture: &wgpu::Texture) -> Result<(), GfxError> {
    let counts =
        [texture.depth_or_array_layers(), texture.mip_level_count(), texture.sample_count()];
    let plain = counts == [1; 3] && texture.dimension() == wgpu::TextureDimension::D2;
    if plain && texture.usage().contains(TextureUsages::RENDER_ATTACHMENT) {
        return Ok(());
    }
    Err(GfxError::BadTarget("it is not a 2D render attachment with one layer, level and sample"))
}

/// Runs your own render pass on the current target: after the draws so far, and before later ones.
/// It has one colour attachment, with the format of [`target`], and no depth. Its scissor rectangle
/// starts as the scope's [`Clip`](crate::Clip) and viewport. While drawing is off it is not run on the GPU.
pub fn render_pass<R>(gfx: &mut Gfx, draw: impl FnOnce(&mut wgpu::RenderPass<'_>) -> R) -> R {
    let runs = gfx.flush() && gfx.is_drawing;
    let (renderer, setup) = (renderer(gfx), gfx.recorder.setup());
    setup.targets.first.expose();
    let mut encoder = renderer.gpu.encoder();
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("koma raw pass"),
        color_attachments: &[Some(
            renderer.back_regardless(&setup.targets.first).attachment(None, None),
        )],
        ..Default::default()
    });
    let [x, y, width, height] = gfx.recorder.scissor();
    pass.set_scissor_rect(x, y, width, height);
    let result = draw(&mut pass);
    drop(pass);
    if runs {
        renderer.gpu.submit_throttled(encoder);
    }
    result
}

/// [`Gfx::end_frame`], with the screen shown in `output` in the same submission.
///
/// # Errors
/// As `end_frame`, or if the texture is not a plain 2D render attachment.
pub fn end_frame_to(gfx: &mut Gfx, output: &Output<'_>) -> Result<(), GfxError> {
    let usable = check_attachment(output.texture);
    gfx.end_frame_to(usable.is_ok().then_some(output)).and(usable)
}
