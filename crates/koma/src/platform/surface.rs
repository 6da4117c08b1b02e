//! The window's swapchain, and getting it back when it fails.

use std::sync::Arc;
use std::time::{Duration, Instant};

use koma_gfx::Gfx;
use koma_gfx::raw::wgpu::{
    self, CompositeAlphaMode, CurrentSurfaceTexture, PresentMode, TextureFormat,
};
use koma_gfx::raw::{self, Output};
use koma_math::{Rect, UVec2, uvec2};

use crate::window::Presentation;
use crate::{Error, Result, Window};

#[derive(Debug)]
pub(super) struct Surface {
    /// `None` after a loss, until a new one can be made.
    surface: Option<wgpu::Surface<'static>>,
    /// What the surface is set up for, or `None` if it must be set up again.
    configured: Option<(UVec2, Presentation)>,
    instance: wgpu::Instance,
    window: Arc<winit::window::Window>,
}

impl Surface {
    pub(super) fn new(
        instance: wgpu::Instance,
        window: Arc<winit::window::Window>,
        gfx: &Gfx,
    ) -> Result<Self> {
        let surface = instance
            .create_surface(window.clone())
            .map_err(|error| Error::Window(error.to_string()))?;
        if !raw::adapter(gfx).is_surface_supported(&surface) {
            return Err(Error::Window("the graphics adapter cannot draw to it".to_owned()));
        }
        Ok(Self { surface: Some(surface), configured: None, instance, window })
    }

    /// Returns whether the frame was shown, and how long it waited for the display. A frame that
    /// cannot be shown is still drawn, since canvases and the screen keep their pixels.
    pub(super) fn present(
        &mut self,
        gfx: &mut Gfx,
        window: &Window,
        size: UVec2,
    ) -> Result<(bool, Duration)> {
        let before = Instant::now();
        let acquired = if window.is_hidden() || size.min_element() == 0 {
            None
        } else {
            self.acquire(gfx, (size, window.presentation), wgpu::Surface::get_current_texture)
        };
        let waited = before.elapsed();
        let Some(frame) = acquired else {
            return Ok(gfx.end_frame().map(|()| (false, waited))?);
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
        Ok(drawn.map(|()| (true, waited + before.elapsed()))?)
    }

    /// Tries each remedy at most once, so a surface that stays broken only costs this frame.
    fn acquire(
        &mut self,
        gfx: &Gfx,
        (mut size, presentation): (UVec2, Presentation),
        mut ask: impl FnMut(&wgpu::Surface<'static>) -> CurrentSurfaceTexture,
    ) -> Option<wgpu::SurfaceTexture> {
        for _ in 0..3 {
            match ask(self.ready(gfx, size, presentation)?) {
                CurrentSurfaceTexture::Success(frame) => return Some(frame),
                CurrentSurfaceTexture::Suboptimal(frame) => {
                    self.configured = None;
                    return Some(frame);
                }
                CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => return None,
                CurrentSurfaceTexture::Outdated | CurrentSurfaceTexture::Validation => {
                    self.configured = None
                }
                CurrentSurfaceTexture::Lost => self.surface = None,
            }
            // The window may have changed again since its events were read.
            size = uvec2(self.window.inner_size().width, self.window.inner_size().height);
        }
        None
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
        let surface = self.surface.as_ref().filter(|_| size.min_element() > 0)?;
        if self.configured != Some((size, presentation)) {
            let capabilities = surface.get_capabilities(raw::adapter(gfx));
            let config = configuration(
                &capabilities,
                size.min(UVec2::splat(gfx.max_texture_size())),
                presentation,
            )?;
            // A window that is changing can refuse, which is no reason to end the game.
            let scope = raw::device(gfx).push_error_scope(wgpu::ErrorFilter::Validation);
            surface.configure(raw::device(gfx), &config);
            if let Some(error) = pollster::block_on(scope.pop()) {
                log::debug!(target: "koma", "the surface could not be configured: {error}");
                (self.surface, self.configured) = (None, None);
                return None;
            }
            self.configured = Some((size, presentation));
        }
        self.surface.as_ref()
    }
}

fn configuration(
    capabilities: &wgpu::SurfaceCapabilities,
    size: UVec2,
    presentation: Presentation,
) -> Option<wgpu::SurfaceConfiguration> {
    use TextureFormat::{Bgra8Unorm, Bgra8UnormSrgb, Rgba8Unorm, Rgba8UnormSrgb};
    // The frame is already sRGB, so a format that stores it untouched is the cheapest.
    let formats = [Bgra8Unorm, Rgba8Unorm, Bgra8UnormSrgb, Rgba8UnormSrgb];
    let format = formats.iter().find(|format| capabilities.formats.contains(format));
    let see_through = [
        CompositeAlphaMode::PreMultiplied,
        CompositeAlphaMode::PostMultiplied,
        CompositeAlphaMode::Inherit,
    ];
    let alpha_mode = see_through
        .into_iter()
        .find(|mode| presentation.transparent && capabilities.alpha_modes.contains(mode));
    Some(wgpu::SurfaceConfiguration {
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT
            | (capabilities.usages & wgpu::TextureUsages::COPY_DST),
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
    use super::display;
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
                let surface = &mut k.desktop.as_mut().unwrap().surface;
                let frame = surface.acquire(
                    &k.gfx,
                    (k.window.pixel_size(), k.window.presentation),
                    |real| failures.pop().unwrap_or_else(|| real.get_current_texture()),
                );
                assert_eq!(frame.is_some(), recovers_at_once);
                frame.into_iter().for_each(|frame| koma_gfx::raw::queue(&k.gfx).present(frame));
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
