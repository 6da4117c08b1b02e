//! The way down to wgpu, for engines and for passes of your own.
//!
//! wgpu's types are part of this module's API, so it follows wgpu's breaking changes.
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

use std::fmt::Debug;
use std::sync::Arc;

use koma_math::{Rect, Vec2, uvec2};
pub use wgpu;
use wgpu::rwh::{HasDisplayHandle, HasWindowHandle};
use wgpu::{TextureFormat, TextureUsages};

use crate::gpu::{self, Gpu, Opened, Target, TargetSpec};
use crate::{Canvas, Channels, Filter, Gfx, GfxConfig, GfxError};

/// Any window that wgpu can draw to.
pub trait WindowHandle: HasWindowHandle + HasDisplayHandle + Debug + Send + Sync {}

impl<T: HasWindowHandle + HasDisplayHandle + Debug + Send + Sync> WindowHandle for T {}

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
    gpu::open(config, Some((&window, size)), |Opened { instance, gpu, screen_format }| {
        Ok((Gfx::on(gpu, size, screen_format, config)?, instance))
    })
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
    let gpu = Gpu::new(adapter.clone(), device.clone(), queue.clone());
    Gfx::on(gpu, uvec2(width, height), TextureFormat::Rgba8Unorm, &GfxConfig::new())
}

/// The adapter in use.
pub fn adapter(gfx: &Gfx) -> &wgpu::Adapter {
    &gfx.gpu.adapter
}

/// The device in use.
pub fn device(gfx: &Gfx) -> &wgpu::Device {
    &gfx.gpu.device
}

/// The queue in use. Call [`flush`] before submitting work that must follow Koma's draws.
pub fn queue(gfx: &Gfx) -> &wgpu::Queue {
    &gfx.gpu.queue
}

/// Submits what has been drawn so far. Layers do not sort across this point.
pub fn flush(gfx: &mut Gfx) {
    gfx.flush();
}

/// The texture being drawn to: the screen's, which changes on a resize, or the scope's canvas's.
/// Its colours are premultiplied sRGB values, and the screen's may be in BGRA order.
pub fn target(gfx: &Gfx) -> &wgpu::Texture {
    &gfx.scopes.setup().targets.first.texture
}

/// The sample count that pipelines for [`render_pass`] need.
pub fn sample_count(gfx: &Gfx) -> u32 {
    gfx.scopes.setup().targets.first.samples
}

/// The texture behind a canvas.
pub fn canvas_texture(canvas: &Canvas) -> &wgpu::Texture {
    &canvas.target.texture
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
    Ok(Canvas::of(Target::around(&gfx.gpu, texture.clone(), spec), None))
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
/// It has one colour attachment, with the format of [`target`], and no depth.
pub fn render_pass<R>(gfx: &mut Gfx, draw: impl FnOnce(&mut wgpu::RenderPass<'_>) -> R) -> R {
    gfx.flush();
    let mut encoder = gfx.gpu.encoder();
    let result = draw(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("koma raw pass"),
        color_attachments: &[Some(gfx.scopes.setup().targets.first.attachment(None))],
        ..Default::default()
    }));
    gfx.gpu.submit_throttled(encoder);
    result
}

/// Where [`end_frame_to`] shows the screen.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output<'a> {
    /// Usually a surface's texture. An sRGB format gives the same picture as a plain one. With the
    /// screen's own size and format, and `COPY_DST`, it is filled by a plain copy.
    pub texture: &'a wgpu::Texture,
    /// Where the screen goes, in the texture's pixels. The rest is black.
    pub area: Rect,
    /// How the screen is scaled to `area`.
    pub filter: Filter,
    /// Multiplies all four channels.
    pub opacity: f32,
}

impl<'a> Output<'a> {
    /// Fills the whole texture.
    pub fn new(texture: &'a wgpu::Texture) -> Self {
        let size = uvec2(texture.width(), texture.height()).as_vec2();
        Self { texture, area: (Vec2::ZERO, size).into(), filter: Filter::Linear, opacity: 1.0 }
    }
}

/// [`Gfx::end_frame`], with the screen copied to `output` in the same submission.
///
/// # Errors
/// As `end_frame`, or if the texture is not a plain 2D render attachment.
pub fn end_frame_to(gfx: &mut Gfx, output: &Output<'_>) -> Result<(), GfxError> {
    let usable = check_attachment(output.texture);
    gfx.end_frame_to(usable.is_ok().then_some(output)).and(usable)
}
