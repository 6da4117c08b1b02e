//! The state behind scopes, in three tiers. `Local` is applied on the CPU and is free to change. A
//! clip or an effect is cheap, and small draws can carry it. A `Setup` is the GPU's state, so changing it ends a
//! batch.

use std::sync::Arc;

use koma_math::{Affine2, Color, Mat4, Rect, Vec2, Vec4, glam};

use crate::record::{Scissor, Target, Targets};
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
    #[inline]
    pub(crate) fn snaps(&self) -> bool {
        matches!(self, Self::Flat(camera) if camera.snap)
    }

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

    pub(crate) raster: Raster,
    /// Applied on the GPU, to colours that a retained batch has already uploaded.
    pub(crate) batch_tint: Color,
    /// The index and count of post-processing passes; both 0 in ordinary draws.
    pub(crate) post_pass: [u32; 2],
    /// Follows from the above. In 3D it is only the viewport.
    pub(crate) view: View,
    /// The part of the viewport that is on the target, in its logical pixels.
    area: Rect,
    density: Vec2,
    /// `None` in 3D.
    flat: Option<Flat>,
}

#[derive(Clone, Copy, Debug)]
struct Flat {
    pixels_from_world: Affine2,
    world_from_screen: Affine2,
    /// What culling keeps if there is no clip.
    visible: Rect,
}

impl Setup {
    pub(crate) fn new(targets: Targets) -> Self {
        let mut setup = Self {
            view: Camera::new().view(targets.first.logical_size),
            targets,
            lens: Lens::Flat(Camera::new()),
            world: Mat4::IDENTITY,
            raster: Raster::default(),
            batch_tint: Color::WHITE,
            post_pass: [0; 2],
            area: Rect::default(),
            density: Vec2::ONE,
            flat: None,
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
        self.area =
            Rect::from((Vec2::ZERO, size)).intersection(self.view.viewport()).unwrap_or_default();
        self.density = self.targets.first.density();
        self.flat =
            (matches!(self.lens, Lens::Flat(_)) && self.world == Mat4::IDENTITY).then(|| {
                let world_from_screen = self.view.screen_from_world().inverse();
                Flat {
                    pixels_from_world: Affine2::from_scale(self.density)
                        * self.view.screen_from_world(),
                    world_from_screen,
                    visible: self.area.grow(2.0).transformed(world_from_screen),
                }
            });
    }

    /// Maps the world to the target's own pixels; `None` in 3D.
    #[inline]
    pub(crate) fn pixels_from_world(&self) -> Option<&Affine2> {
        self.flat.as_ref().map(|flat| &flat.pixels_from_world)
    }

    /// How many pixels a smooth edge's quad reaches past it.
    pub(crate) fn edge_margin(&self) -> f32 {
        // With multisampling, the whole of an edge pixel must lie inside the quad.
        if self.targets.first.samples > 1 { 1.25 } else { 0.55 }
    }
}

#[derive(Debug)]
pub(crate) struct Scopes {
    pub(crate) local: Local,
    /// In the target's logical pixels.
    pub(super) clip: Option<Rect>,
    base: Setup,
    nested: Vec<Setup>,
    base_effect: Option<Effect>,
    effects: Vec<Option<Effect>>,
}

impl Scopes {
    pub(crate) fn new(screen: Arc<Target>) -> Self {
        Self {
            local: Local::DEFAULT,
            base: Setup::new(Targets::one(screen)),
            nested: Vec::new(),
            clip: None,
            base_effect: None,
            effects: Vec::new(),
        }
    }

    /// Starts over from where another stack has got to.
    pub(crate) fn continue_from(&mut self, other: &Self) {
        (self.local, self.base) = (other.local, other.setup().clone());
        (self.clip, self.base_effect) = (other.clip, other.effect().cloned());
        self.nested.clear();
        self.effects.clear();
    }

    #[inline]
    pub(crate) fn setup(&self) -> &Setup {
        self.nested.last().unwrap_or(&self.base)
    }

    #[inline]
    pub(crate) fn effect(&self) -> Option<&Effect> {
        self.effects.last().unwrap_or(&self.base_effect).as_ref()
    }

    /// Of setups, and of effects.
    #[inline]
    pub(super) fn depths(&self) -> [usize; 2] {
        [self.nested.len(), self.effects.len()]
    }

    #[inline]
    pub(super) fn push_effect(&mut self, effect: Option<Effect>) {
        self.effects.push(effect);
    }

    pub(super) fn push(&mut self, change: impl FnOnce(&mut Setup)) {
        let mut setup = self.setup().clone();
        change(&mut setup);
        setup.derive();
        self.nested.push(setup);
    }

    #[inline]
    pub(super) fn truncate(&mut self, [setups, effects]: [usize; 2]) {
        self.nested.truncate(setups);
        self.effects.truncate(effects);
    }

    /// A scope may span frames, and so outlive the screen that it began on.
    pub(crate) fn replace_screen(&mut self, screen: &Arc<Target>) {
        let old = self.base.targets.clone();
        for setup in self.nested.iter_mut().chain([&mut self.base]).filter(|s| s.targets == old) {
            setup.targets = Targets::one(screen.clone());
            setup.derive();
        }
    }

    /// The viewport cut by the clip, in the target's logical pixels.
    #[inline]
    pub(crate) fn drawable_area(&self) -> Rect {
        let area = self.setup().area;
        self.clip.map_or(area, |clip| area.intersection(clip).unwrap_or_default())
    }

    /// The same in the target's own pixels.
    #[inline]
    pub(crate) fn scissor(&self) -> Scissor {
        let (setup, area) = (self.setup(), self.drawable_area());
        let corners = Vec4::from((area.min() * setup.density, area.max() * setup.density));
        Scissor::rounded(corners, setup.targets.first.size)
    }

    /// What culling keeps of the world, a little more than can be seen. `None` in 3D.
    #[inline]
    pub(crate) fn visible(&self) -> Option<Rect> {
        let flat = self.setup().flat.as_ref()?;
        Some(match self.clip {
            None => flat.visible,
            Some(_) => self.drawable_area().grow(2.0).transformed(flat.world_from_screen),
        })
    }

    /// Maps the scope's coordinates to the target's own pixels; `None` in 3D.
    #[inline]
    pub(crate) fn pixels_from_local(&self) -> Option<Affine2> {
        Some(*self.setup().pixels_from_world()? * self.local.transform)
    }

    /// How many of the target's pixels one unit covers, as a mean over both axes.
    pub(crate) fn pixels_per_unit(&self) -> f32 {
        let transform = self.pixels_from_local().unwrap_or(self.local.transform);
        transform.matrix2.determinant().abs().sqrt()
    }
}
