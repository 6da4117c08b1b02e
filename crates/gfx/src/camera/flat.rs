use koma_math::{Affine2, Rect, Vec2, vec2};

use super::View;

/// Which part of a 2D world is seen, and where on the target.
///
/// ```
/// # use koma_gfx::{Camera, Gfx};
/// # use koma_math::vec2;
/// # let mut gfx = Gfx::new(640, 360)?;
/// # let (hero, delta) = (vec2(900.0, 500.0), 1.0 / 60.0);
/// let mut camera = Camera::centered_on(hero).zoom(2.0).bounds((0.0, 0.0, 4000.0, 1000.0));
/// // Each frame:
/// camera.follow(hero, 0.1, delta);
/// gfx.with(&camera, |gfx| {
///     gfx.circle(hero, 8.0);
/// });
/// assert_eq!(camera.view(gfx.size()).to_world((320.0, 180.0)), hero);
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// The point of the world that is shown at the anchor.
    pub position: Vec2,
    /// The point of the viewport that it zooms and turns about: (0, 0) is the top left and
    /// (0.5, 0.5) the centre.
    pub anchor: Vec2,
    /// How many times larger things look.
    pub zoom: f32,
    /// Its clockwise turn in radians. The world appears to turn the other way.
    pub rotation: f32,
    /// The part of the target that it draws to, or `None` for all of it.
    pub viewport: Option<Rect>,
    /// A part of the world that the view is held inside, or centred on if the view is larger.
    pub bounds: Option<Rect>,
    /// Whether the view moves only by whole logical pixels, so that pixel art does not shimmer. Its
    /// position stays exact, so following stays smooth. Sprites are rounded as it is, so one that it is
    /// centred on stands still.
    pub snap: bool,
    /// The size of world that fits the viewport at zoom 1.
    fitted: Option<Vec2>,
    shake: Shake,
    shakes_within_bounds: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Shake {
    pixels: f32,
    seconds: f32,
    age: f32,
}

impl Shake {
    fn strength(self) -> f32 {
        if self.age < self.seconds {
            self.pixels * (1.0 - self.age / self.seconds).powi(2)
        } else {
            0.0
        }
    }

    /// Waves of unrelated periods: it looks random, yet is smooth and the same in every run.
    fn offset(self) -> Vec2 {
        let wave =
            |slow: f32, fast: f32| 0.6 * (self.age * slow).sin() + 0.4 * (self.age * fast).sin();
        vec2(wave(71.0, 127.0), wave(-59.0, 109.0)) * self.strength()
    }
}

impl Camera {
    /// The default view: one unit is one pixel, from the top left.
    pub fn new() -> Self {
        Self {
            position: Vec2::ZERO,
            anchor: Vec2::ZERO,
            zoom: 1.0,
            rotation: 0.0,
            viewport: None,
            bounds: None,
            snap: false,
            fitted: None,
            shake: Shake::default(),
            shakes_within_bounds: false,
        }
    }

    /// A camera with `position` in the middle of its viewport.
    pub fn centered_on(position: impl Into<Vec2>) -> Self {
        Self { position: position.into(), anchor: Vec2::splat(0.5), ..Self::new() }
    }

    /// A camera that shows all of `region` as large as fits, whatever the viewport's size.
    pub fn showing(region: impl Into<Rect>) -> Self {
        let region = region.into();
        Self { fitted: Some(region.size()), ..Self::centered_on(region.center()) }
    }

    /// The same camera with this zoom.
    #[must_use]
    pub fn zoom(self, zoom: f32) -> Self {
        Self { zoom, ..self }
    }

    /// The same camera with this rotation.
    #[must_use]
    pub fn rotation(self, radians: f32) -> Self {
        Self { rotation: radians, ..self }
    }

    /// The same camera drawing to this part of the target, as in a split screen.
    #[must_use]
    pub fn viewport(self, viewport: impl Into<Rect>) -> Self {
        Self { viewport: Some(viewport.into()), ..self }
    }

    /// The same camera held inside this part of the world.
    #[must_use]
    pub fn bounds(self, bounds: impl Into<Rect>) -> Self {
        Self { bounds: Some(bounds.into()), ..self }
    }

    /// The same camera moving only by whole logical pixels, or not.
    #[must_use]
    pub fn snap(self, snap: bool) -> Self {
        Self { snap, ..self }
    }

    /// The same camera, whose shakes stay inside its bounds too, or not. By default they may show what is
    /// past them.
    #[must_use]
    pub fn shake_within_bounds(self, within: bool) -> Self {
        Self { shakes_within_bounds: within, ..self }
    }

    /// Moves toward `target`, closing half the gap every `half_life` seconds at any frame rate.
    pub fn follow(&mut self, target: impl Into<Vec2>, half_life: f32, delta: f32) {
        let left = if half_life > 0.0 { (-delta / half_life).exp2() } else { 0.0 };
        let position = target.into().lerp(self.position, left);
        if position.is_finite() {
            self.position = position;
        }
    }

    /// Starts a shake of up to `pixels` that dies away over `seconds`, unless a stronger one is
    /// under way. [`update`](Self::update) moves it on.
    pub fn shake(&mut self, pixels: f32, seconds: f32) {
        if pixels.is_finite() && pixels >= self.shake.strength() {
            self.shake = Shake { pixels, seconds, age: 0.0 };
        }
    }

    /// Moves a shake on by `delta` seconds.
    pub fn update(&mut self, delta: f32) {
        self.shake.age = (self.shake.age + delta.max(0.0)).min(self.shake.seconds);
    }

    /// What it sees on a target of this size, which is usually `gfx.size()`.
    pub fn view(&self, target_size: impl Into<Vec2>) -> View {
        let viewport = self.viewport.unwrap_or((Vec2::ZERO, target_size.into()).into());
        let zoom =
            self.zoom * self.fitted.map_or(1.0, |size| (viewport.size() / size).min_element());
        let anchor = viewport.min() + self.anchor * viewport.size();
        let lens = Affine2::from_scale_angle_translation(Vec2::splat(zoom), -self.rotation, anchor);

        let held = |position: Vec2| {
            self.bounds.map_or(position, |bounds| {
                let seen = viewport.transformed(lens.inverse());
                let (lowest, highest) = (bounds.min() - seen.min(), bounds.max() - seen.max());
                Vec2::select(
                    lowest.cmple(highest),
                    position.max(lowest).min(highest),
                    (lowest + highest) * 0.5,
                )
            })
        };
        let (mut position, mut shake) = (held(self.position), self.shake.offset());
        if self.shakes_within_bounds && shake != Vec2::ZERO {
            (position, shake) = (held(position - lens.matrix2.inverse() * shake), Vec2::ZERO);
        }
        let parts = [anchor + shake, lens.transform_vector2(position)];
        let [anchor, focus] = if self.snap { parts.map(snapped) } else { parts };
        let screen_from_world = Affine2 { translation: anchor - focus, ..lens };
        View::new(screen_from_world, viewport)
    }
}

impl Default for Camera {
    fn default() -> Self {
        Self::new()
    }
}

/// How a snapping camera rounds itself and its sprites. A half goes up, give or take a rounding error.
#[inline]
pub(crate) fn snapped(pixels: Vec2) -> Vec2 {
    (pixels + 0.51).floor()
}
