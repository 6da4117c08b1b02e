//! The window's swapchain, and getting it back when it fails.

use std::sync::Arc;
use std::time::Duration;

use koma_gfx::Gfx;
use koma_gfx::raw::wgpu::{
    self, CompositeAlphaMode, CurrentSurfaceTexture, PresentMode, TextureFormat,
};
use koma_gfx::raw::{self, Output};
use koma_math::{Rect, UVec2, uvec2};

use super::system::{self, Instant};
use crate::window::Presentation;
use crate::{Error, Result, Window};

/// A window that is changing can refuse a few frames, which is no reason to end the game.
const PATIENCE: Duration = Duration::from_secs(3);
/// So that a stall between two refusals is not taken for a lasting failure.
const MIN_REFUSALS: u32 = 10;

/// What a swapchain is made for.
type Shape = (UVec2, Presentation);

#[derive(Debug)]
enum Acquired {
    Frame(wgpu::SurfaceTexture),
    /// The window is out of sight or has no size, or the display is asleep.
    NotNow,
    Refused(&'static str),
}

#[derive(Debug)]
pub(super) struct Surface {
    /// For the coming frame. First, so that it is dropped before its surface.
    next: Option<(Shape, Acquired)>,
    /// `None` after a loss, until a new one can be made.
    surface: Option<wgpu::Surface<'static>>,
    /// What the surface is set up for, or `None` if it must be set up again.
    configured: Option<Shape>,
    /// Since when every frame has been refused, and how many that is.
    refusals: Option<(Instant, u32)>,
    pub(super) instance: wgpu::Instance,
    window: Arc<winit::window::Window>,
}

impl Surface {
    pub(super) fn new(instance: wgpu::Instance, window: Arc<winit::window::Window>) -> Self {
        Self { next: None, surface: None, configured: None, refusals: None, instance, window }
    }

    /// Returns whether the frame was shown, and how long it waited for the display. A frame that
    /// cannot be shown is still drawn, since canvases and the screen keep their pixels.
    pub(super) fn present(
        &mut self,
        gfx: &mut Gfx,
        window: &Window,
        size: UVec2,
    ) -> Result<(bool, Duration)> {
        let (before, shape) = (Instant::now(), (size, window.presentation));
        let acquired = match window.is_hidden() || !gfx.is_drawing() {
            true => Acquired::NotNow,
            false => self
                .take_next(shape)
                .unwrap_or_else(|| self.acquire(gfx, shape, wgpu::Surface::get_current_texture)),
        };
        let waited = before.elapsed();
        let failure = self.count_refusal(&acquired, gfx);
        let Acquired::Frame(frame) = acquired else {
            gfx.end_frame()?;
            return failure.map_or(Ok((false, waited)), Err);
        };
        let fit = (size.as_vec2() / window.pixel_size().as_vec2()).min_element();
        let margin = (size.as_vec2() - window.pixel_size().as_vec2() * fit) / 2.0;
        let area =
            Rect::from((window.layout.area.min() * fit + margin, window.layout.area.size() * fit));
        let mut output = Output::new(&frame.texture);
        (output.area, output.filter, output.opacity) = (area, window.layout.filter, window.opacity);
        let drawn = raw::end_frame_to(gfx, &output);
        let before = Instant::now();
        raw::queue(gfx).present(frame);
        if window.presentation.vsync && system::ACQUIRES_AHEAD {
            // This is where the display holds the game back. Here, before input is read, the wait
            // does not age what the player did.
            self.next = Some((shape, self.acquire(gfx, shape, wgpu::Surface::get_current_texture)));
        }
        Ok(drawn.map(|()| (true, waited + before.elapsed()))?)
    }

    fn take_next(&mut self, shape: Shape) -> Option<Acquired> {
        let (asked_for, acquired) = self.next.take()?;
        if asked_for != shape {
            // Vulkan takes an image back only by showing it, or with its swapchain.
            self.configured = None;
        }
        (asked_for == shape && !matches!(acquired, Acquired::Refused(_))).then_some(acquired)
    }

    /// An error once frames have been refused for long enough, and again after each such stretch.
    fn count_refusal(&mut self, acquired: &Acquired, gfx: &Gfx) -> Option<Error> {
        let before = self.refusals.take();
        let Acquired::Refused(cause) = *acquired else { return None };
        let (since, count) = before.unwrap_or((Instant::now(), 0));
        if count < MIN_REFUSALS || since.elapsed() < PATIENCE {
            self.refusals = Some((since, count + 1));
            return None;
        }
        let info = raw::adapter(gfx).get_info();
        let other_backend = match info.backend {
            wgpu::Backend::Vulkan if cfg!(windows) => ", or set WGPU_BACKEND=dx12",
            wgpu::Backend::Vulkan => ", or set WGPU_BACKEND=gl",
            wgpu::Backend::Gl | wgpu::Backend::Dx12 => ", or set WGPU_BACKEND=vulkan",
            _ => "",
        };
        Some(Error::NotShown {
            cause: format!("{} on {:?} {cause}", info.name, info.backend),
            remedy: format!(
                "Start the game again. If it recurs, update the graphics driver{other_backend}"
            ),
        })
    }

    /// Tries each remedy at most once, so a surface that stays broken only costs this frame.
    fn acquire(
        &mut self,
        gfx: &Gfx,
        (mut size, presentation): Shape,
        mut ask: impl FnMut(&wgpu::Surface<'static>) -> CurrentSurfaceTexture,
    ) -> Acquired {
        for _ in 0..3 {
            if size.min_element() == 0 {
                return Acquired::NotNow;
            }
            let Some(surface) = self.ready(gfx, size, presentation) else {
                return Acquired::Refused("refuses a swapchain");
            };
            match ask(surface) {
                CurrentSurfaceTexture::Success(frame) => return Acquired::Frame(frame),
                CurrentSurfaceTexture::Suboptimal(frame) => {
                    self.configured = None;
                    return Acquired::Frame(frame);
                }
                CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => {
                    return Acquired::NotNow;
                }
                CurrentSurfaceTexture::Outdated | CurrentSurfaceTexture::Validation => {
                    self.configured = None
                }
                CurrentSurfaceTexture::Lost => self.surface = None,
            }
            // The window may have changed again since its events were read.
            size = uvec2(self.window.inner_size().width, self.window.inner_size().height);
        }
        Acquired::Refused("keeps losing its swapchain")
    }

    fn ready(
        &mut self,
        gfx: &Gfx,
        size: UVec2,
        presentation: Presentation,
    ) -> Option<&wgpu::Surface<'static>> {
        if self.surface.is_none() {
            (self.surface, self.configured) =
                (self.instance.create_surface(self.window.clone()).ok(), None);
        }
        // It stays out until it is set up, and is not put back if that fails.
        let surface = self.surface.take()?;
        if self.configured != Some((size, presentation)) {
            let config = configuration(
                &surface.get_capabilities(raw::adapter(gfx)),
                size.min(UVec2::splat(gfx.max_texture_size())),
                presentation,
                raw::adapter(gfx).get_info().device_type == wgpu::DeviceType::Cpu,
            )?;
            configure(&surface, &config, gfx)?;
            self.configured = Some((size, presentation));
        }
        Some(self.surface.insert(surface))
    }
}

/// `None` if it failed.
fn configure(
    surface: &wgpu::Surface<'_>,
    config: &wgpu::SurfaceConfiguration,
    gfx: &Gfx,
) -> Option<()> {
    // A browser's answers only later, and a failure shows when a frame is asked for.
    if raw::adapter(gfx).get_info().backend == wgpu::Backend::BrowserWebGpu {
        surface.configure(raw::device(gfx), config);
        return Some(());
    }
    let scope = raw::device(gfx).push_error_scope(wgpu::ErrorFilter::Validation);
    surface.configure(raw::device(gfx), config);
    if let Some(error) = pollster::block_on(scope.pop()) {
        log::debug!(target: "koma", "the surface could not be configured: {error}");
        return None;
    }
    // A lost device fails with no error, and wgpu panics if asked for a frame from a surface
    // that was never set up.
    raw::queue(gfx).submit([]).map(drop)
}

fn configuration(
    capabilities: &wgpu::SurfaceCapabilities,
    size: UVec2,
    presentation: Presentation,
    is_software: bool,
) -> Option<wgpu::SurfaceConfiguration> {
    use TextureFormat::{Bgra8Unorm, Bgra8UnormSrgb, Rgba8Unorm, Rgba8UnormSrgb};
    // The frame is already sRGB, so a format that stores it untouched is the cheapest. The renderer
    // chose the screen's format in the same order.
    let formats = [Rgba8Unorm, Bgra8Unorm, Bgra8UnormSrgb, Rgba8UnormSrgb];
    let format = formats.iter().find(|format| capabilities.formats.contains(format));
    let see_through = [
        CompositeAlphaMode::PreMultiplied,
        CompositeAlphaMode::PostMultiplied,
        CompositeAlphaMode::Inherit,
    ];
    let alpha_mode = see_through
        .into_iter()
        .find(|mode| presentation.transparent && capabilities.alpha_modes.contains(mode));
    // A copy is much quicker than a shader in software. A real GPU prefers a plain attachment.
    let copy =
        if is_software { wgpu::TextureUsages::COPY_DST } else { wgpu::TextureUsages::empty() };
    Some(wgpu::SurfaceConfiguration {
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | (capabilities.usages & copy),
        format: *format.or(capabilities.formats.first())?,
        color_space: wgpu::SurfaceColorSpace::Auto,
        width: size.x,
        height: size.y,
        // Every surface has Fifo, and the automatic mode falls back to it.
        present_mode: if presentation.vsync { PresentMode::Fifo } else { PresentMode::AutoNoVsync },
        desired_maximum_frame_latency: presentation.queue_depth,
        alpha_mode: alpha_mode.unwrap_or(CompositeAlphaMode::Auto),
        view_formats: Vec::new(),
    })
}

#[cfg(all(test, target_os = "linux"))]
#[path = "../../../../tests/support/display.rs"]
mod display;

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use koma_math::Color;

    use super::CurrentSurfaceTexture::{Lost, Occluded, Outdated, Timeout};
    use super::{Acquired, display};
    use crate::{Config, Koma};

    #[test]
    fn frames_resume_after_each_kind_of_surface_failure() {
        display::run(&[], |display| {
            let mut k = Koma::new(Config::new("faults").size(100, 100)).unwrap();
            let cases = [
                (vec![Outdated], true, Color::RED),
                (vec![Lost, Outdated], true, Color::LIME),
                (vec![Timeout], false, Color::BLUE),
                (vec![Occluded], false, Color::GOLD),
                (vec![Lost, Lost, Lost], false, Color::CYAN),
            ];
            for (mut failures, recovers_at_once, color) in cases {
                let surface = &mut k.platform.as_mut().unwrap().surface;
                (surface.next, surface.configured) = (None, None);
                let acquired = surface.acquire(
                    &k.gfx,
                    (k.window.pixel_size(), k.window.presentation),
                    |real| failures.pop().unwrap_or_else(|| real.get_current_texture()),
                );
                assert_eq!(matches!(acquired, Acquired::Frame(_)), recovers_at_once);
                if let Acquired::Frame(frame) = acquired {
                    koma_gfx::raw::queue(&k.gfx).present(frame);
                }
                display::until("the next frame to show", || {
                    k.start_frame();
                    k.gfx.clear(color);
                    k.end_frame().unwrap();
                    display.window_pixel("faults", 50, 50) == color.to_rgba8()
                });
            }
        });
    }
}
