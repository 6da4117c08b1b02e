//! The state behind scopes, in two tiers. `Local` is applied on the CPU and is free to change;
//! a `Setup` is the GPU's state, so changing it ends a batch.

use std::sync::Arc;

use koma_math::{Affine2, Color, Mat4, Rect, Vec2, glam};

use crate::record::{Target, Targets};
use crate::state::Raster;
use crate::{Blend, Camera, Camera3d, Effect, View};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Local {
    pub(crate) transform: Affine2,
    pub(crate) tint: Color,
    pub(crate) layer: f32,
    pub(crate) blend: Blend,
    pub(crate) cull: bool,
    pub(crate) snap: bool,
    pub(crate) antialias: bool,
    /// Whether a transform, culling or snapping may be on, so that plain draws test one flag.
    pub(crate) adjusts_quads: bool,
}

impl Local {
    pub(crate) const DEFAULT: Self = Self {
        transform: Affine2::IDENTITY,
        tint: Color::WHITE,
        layer: 0.0,
        blend: Blend::Alpha,
        cull: false,
        snap: false,
        antialias: true,
        adjusts_quads: false,
    };
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Lens {
    Flat(Camera),
    Deep(Camera3d),
}

impl Lens {
    /// The projection and view matrices.
    pub(crate) fn matrices(&self, target_size: Vec2) -> (Mat4, Mat4) {
        match self {
            Self::Flat(camera) => {
                // Depth is 0.5 at z = 0, and a larger z is nearer.
                let (Vec2 { x: right, y: bottom }, reach) = (target_size, 10_000.0);
                let projection = glam::camera::rh::proj::directx::orthographic(
                    0.0, right, bottom, 0.0, -reach, reach,
                );
                (projection, flat_matrix(camera.view(target_size).screen_from_world()))
            }
            Self::Deep(camera) => camera.matrices(target_size),
        }
    }
}

pub(crate) fn flat_matrix(transform: Affine2) -> Mat4 {
    let [x_axis, y_axis, translation] = transform.to_cols_array_2d().map(Vec2::from);
    Mat4 {
        x_axis: x_axis.extend(0.0).extend(0.0),
        y_axis: y_axis.extend(0.0).extend(0.0),
        w_axis: translation.extend(0.0).extend(1.0),
        ..Mat4::IDENTITY
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Setup {
    pub(crate) targets: Targets,
    pub(crate) lens: Lens,
    pub(crate) world: Mat4,
    /// In the target's logical pixels.
    pub(crate) clip: Option<Rect>,
    pub(crate) effect: Option<Effect>,
    pub(crate) raster: Raster,
    /// Applied on the GPU, to colours that a retained batch has already uploaded.
    pub(crate) batch_tint: Color,
    /// The index and count of post-processing passes; both 0 in ordinary draws.
    pub(crate) post_pass: [u32; 2],
    /// Follows from the above. In 3D it is only the viewport.
    pub(crate) view: View,
    /// What culling keeps, a little more than can be seen. `None` in 3D.
    pub(crate) visible: Option<Rect>,
}

impl Setup {
    pub(crate) fn new(targets: Targets) -> Self {
        let mut setup = Self {
            view: Camera::new().view(targets.first.logical_size),
            targets,
            lens: Lens::Flat(Camera::new()),
            world: Mat4::IDENTITY,
            clip: None,
            effect: None,
            raster: Raster::default(),
            batch_tint: Color::WHITE,
            post_pass: [0; 2],
            visible: None,
        };
        setup.derive();
        setup
    }

    fn derive(&mut self) {
        let size = self.targets.first.logical_size;
        self.view = match self.lens {
            Lens::Flat(camera) => camera.view(size),
            Lens::Deep(camera) => View::new(Affine2::IDENTITY, camera.view(size).viewport()),
        };
        let flat = matches!(self.lens, Lens::Flat(_)) && self.world == Mat4::IDENTITY;
        let seen = self.drawable_area().grow(2.0);
        self.visible = flat.then(|| seen.transformed(self.view.screen_from_world().inverse()));
    }

    /// The viewport cut by the clip, in the target's logical pixels.
    pub(crate) fn drawable_area(&self) -> Rect {
        let whole = Rect::from((Vec2::ZERO, self.targets.first.logical_size));
        let area = whole.intersection(self.view.viewport());
        area.and_then(|area| area.intersection(self.clip.unwrap_or(area))).unwrap_or_default()
    }

    /// The same as a corner and a size in the target's own pixels.
    pub(crate) fn scissor(&self) -> [u32; 4] {
        let (target, area) = (&self.targets.first, self.drawable_area());
        let [min, max] = [area.min(), area.max()]
            .map(|corner| (corner * target.density()).round().as_uvec2().min(target.size));
        let size = max.saturating_sub(min);
        [min.x, min.y, size.x, size.y]
    }
}

#[derive(Debug)]
pub(crate) struct Scopes {
    pub(crate) local: Local,
    base: Setup,
    nested: Vec<Setup>,
}

impl Scopes {
    pub(crate) fn new(screen: Arc<Target>) -> Self {
        Self { local: Local::DEFAULT, base: Setup::new(Targets::one(screen)), nested: Vec::new() }
    }

    /// Starts over from where another stack has got to.
    pub(crate) fn continue_from(&mut self, other: &Self) {
        (self.local, self.base) = (other.local, other.setup().clone());
        self.nested.clear();
    }

    #[inline]
    pub(crate) fn setup(&self) -> &Setup {
        self.nested.last().unwrap_or(&self.base)
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.nested.len()
    }

    pub(super) fn push(&mut self, change: impl FnOnce(&mut Setup)) {
        let mut setup = self.setup().clone();
        change(&mut setup);
        setup.derive();
        self.nested.push(setup);
    }

    pub(super) fn truncate(&mut self, depth: usize) {
        self.nested.truncate(depth);
    }

    /// A scope may span frames, and so outlive the screen that it began on.
    pub(crate) fn replace_screen(&mut self, screen: &Arc<Target>) {
        let old = self.base.targets.clone();
        for setup in self.nested.iter_mut().chain([&mut self.base]).filter(|s| s.targets == old) {
            setup.targets = Targets::one(screen.clone());
            setup.derive();
        }
    }

    /// Maps the scope's coordinates to the target's own pixels; `None` in 3D.
    pub(crate) fn pixels_from_local(&self) -> Option<Affine2> {
        let setup = self.setup();
        let density = Affine2::from_scale(setup.targets.first.density());
        setup.visible.map(|_| density * setup.view.screen_from_world() * self.local.transform)
    }

    /// How many of the target's pixels one unit covers, as a mean over both axes.
    pub(crate) fn pixels_per_unit(&self) -> f32 {
        let transform = self.pixels_from_local().unwrap_or(self.local.transform);
        transform.matrix2.determinant().abs().sqrt()
    }
}
