//! A low-resolution world under a camera that moves by less than its pixels.

use koma_math::{Rect, UVec2, Vec2};

use super::Saved;
use super::states::sealed::Sealed;
use crate::draw::Recorder;
use crate::record::{Target, TargetSpec};
use crate::{Camera, Canvas, Channels, Filter};

/// A canvas's sides are multiples of this, so that a zoom seldom needs a new one.
const SIZE_STEP: f32 = 32.0;

/// Draws what a camera sees at one texel for each unit of the world, and shows that through the camera.
///
/// Everything in it lands on one grid of large pixels, rotated sprites and shapes too, yet the camera moves,
/// zooms and turns as smoothly as the target's own pixels allow. Inside, as on a canvas, all other state is
/// back at its default, and it starts transparent.
///
/// ```
/// # use koma_gfx::{Camera, Gfx, Pixelated};
/// # let mut gfx = Gfx::new(640, 360)?;
/// let camera = Camera::centered_on((10.3, 4.6)).zoom(4.0);
/// gfx.with(Pixelated(&camera), |gfx| {
///     gfx.rect((0.0, 0.0, 16.0, 16.0)).rotation(0.4);
/// });
/// # gfx.end_frame()?;
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pixelated<'a>(pub &'a Camera);

/// The scopes of that kind which are open, and their canvases.
#[derive(Default)]
pub(crate) struct Scenes {
    open: Vec<Scene>,
    /// Each with whether this frame has used it. Drawing to one again would end the pass that showed it.
    canvases: Vec<(Canvas, bool)>,
}

struct Scene {
    outside: Saved,
    camera: Camera,
    canvas: Canvas,
    /// The part of the world that the canvas holds.
    area: Rect,
}

impl Scenes {
    pub(crate) fn end_frame(&mut self) {
        self.canvases.retain_mut(|(_, is_used)| std::mem::take(is_used));
    }
}

impl Sealed for Pixelated<'_> {
    fn apply(self, recorder: &mut Recorder) {
        let target = recorder.scopes.setup().targets.first.clone();
        let mut camera = self.0.snap(false);
        let view = camera.view(target.logical_size);
        let pixels_per_unit = view.screen_from_world().x_axis.length() * target.density().x;
        // With no room between texels, a fraction of one would only blur them.
        camera.snap = pixels_per_unit < 1.5 && camera.rotation == 0.0;
        // Far out, texels are doubled so that there are no more of them than the target can show.
        let texel = pixels_per_unit.recip().log2().floor().exp2().max(1.0);
        let seen = view.visible_rect();
        let corner = ((seen.min() / texel).floor() - 2.0) * texel;
        let size = ((seen.size() / texel + 5.0) / SIZE_STEP).ceil() * SIZE_STEP;
        let fits =
            corner.is_finite() && size.cmple(Vec2::splat(recorder.store.size_limit() as f32)).all();
        if !fits || recorder.is_retaining {
            return self.0.apply(recorder);
        }

        let canvas = recorder.scene_canvas(size.as_uvec2());
        let scene = Scene {
            outside: recorder.save(),
            camera,
            canvas: canvas.clone(),
            area: (corner, size * texel).into(),
        };
        recorder.scenes.open.push(scene);
        canvas.apply(recorder);
        recorder.clear(koma_math::Color::TRANSPARENT);
        let mut inner = Camera::new().zoom(texel.recip()).snap(true);
        inner.position = corner;
        inner.apply(recorder);
    }
}

impl Recorder {
    fn scene_canvas(&mut self, size: UVec2) -> Canvas {
        let canvases = &mut self.scenes.canvases;
        let free =
            canvases.iter().position(|(canvas, is_used)| !is_used && canvas.pixel_size() == size);
        let index = free.unwrap_or_else(|| {
            let spec = TargetSpec {
                size,
                logical_size: size.as_vec2(),
                channels: Channels::Rgba,
                samples: 1,
            };
            canvases
                .push((Canvas::of(Target::canvas(&self.store, spec), Some(Filter::Crisp)), false));
            canvases.len() - 1
        });
        canvases[index].1 = true;
        canvases[index].0.clone()
    }

    /// Ends the scenes that began within so many setups, and draws each in the state from before it.
    pub(super) fn show_scenes(&mut self, setups: usize) {
        while let Some(scene) = self.scenes.open.pop_if(|scene| scene.outside.depths[0] >= setups) {
            self.restore(&scene.outside);
            self.with(&scene.camera, |recorder| {
                _ = recorder.sprite_rect(&scene.canvas, scene.area)
            });
        }
    }
}
