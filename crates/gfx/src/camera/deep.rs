use koma_math::glam::camera::rh::{proj::directx::perspective, view::look_at_mat4};
use koma_math::{Frustum, Mat4, Ray3, Rect, Vec2, Vec3, vec2};

/// A perspective camera, in a right-handed world with y up. Draws under it are depth-tested.
///
/// ```
/// # use koma_gfx::{Camera3d, Gfx};
/// # use koma_math::{Plane, Vec3};
/// # let gfx = Gfx::new(640, 360)?;
/// let camera = Camera3d::looking_at((0.0, 5.0, 10.0), Vec3::ZERO);
/// let ray = camera.view(gfx.size()).ray((320.0, 180.0));
/// let distance = ray.hit_plane(Plane::new(Vec3::ZERO, Vec3::Y)).unwrap();
/// assert!(ray.at(distance).length() < 0.01);
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera3d {
    /// Where the eye is.
    pub position: Vec3,
    /// The point that it looks at.
    pub target: Vec3,
    /// Which way is up on screen; +y by default.
    pub up: Vec3,
    /// The vertical field of view in radians; 45° by default.
    pub fov: f32,
    /// The least distance that is drawn; 0.1 by default.
    pub near: f32,
    /// The greatest distance that is drawn; 10,000 by default.
    pub far: f32,
    /// The part of the target that it draws to, or `None` for all of it. It sets the aspect ratio.
    pub viewport: Option<Rect>,
}

impl Camera3d {
    /// A camera at `position` that looks at `target`.
    pub fn looking_at(position: impl Into<Vec3>, target: impl Into<Vec3>) -> Self {
        let (position, target, fov) = (position.into(), target.into(), 45_f32.to_radians());
        Self { position, target, up: Vec3::Y, fov, near: 0.1, far: 10_000.0, viewport: None }
    }

    /// The same camera with this vertical field of view.
    #[must_use]
    pub fn fov(self, radians: f32) -> Self {
        Self { fov: radians, ..self }
    }

    /// The same camera drawing to this part of the target.
    #[must_use]
    pub fn viewport(self, viewport: impl Into<Rect>) -> Self {
        Self { viewport: Some(viewport.into()), ..self }
    }

    /// The way that it looks, with length 1.
    pub fn direction(&self) -> Vec3 {
        (self.target - self.position).normalize_or(Vec3::NEG_Z)
    }

    /// The directions that are right and up on screen. Looking along `up`, the top is toward −z.
    pub(crate) fn screen_axes(&self) -> (Vec3, Vec3) {
        let forward = self.direction();
        let right = [self.up, Vec3::NEG_Z, Vec3::Y]
            .into_iter()
            .find_map(|up| forward.cross(up).try_normalize());
        let right = right.unwrap_or(Vec3::X);
        (right, right.cross(forward))
    }

    /// What it sees on a target of this size, which is usually `gfx.size()`.
    pub fn view(&self, target_size: impl Into<Vec2>) -> View3d {
        let viewport = self.viewport.unwrap_or((Vec2::ZERO, target_size.into()).into());
        let projection =
            perspective(self.fov, viewport.width / viewport.height, self.near, self.far);
        let view =
            look_at_mat4(self.position, self.position + self.direction(), self.screen_axes().1);
        View3d { projection, view, viewport, eye: self.position, near: self.near, far: self.far }
    }

    /// The projection, squeezed into the viewport, and the view matrix.
    pub(crate) fn matrices(&self, target_size: Vec2) -> (Mat4, Mat4) {
        let View3d { projection, view, viewport, .. } = self.view(target_size);
        let center = (viewport.center() / target_size * 2.0 - 1.0) * vec2(1.0, -1.0);
        let squeeze = Mat4::from_translation(center.extend(0.0))
            * Mat4::from_scale((viewport.size() / target_size).extend(1.0));
        (squeeze * projection, view)
    }
}

/// The mapping between a 3D world and a target, from [`Camera3d::view`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View3d {
    projection: Mat4,
    view: Mat4,
    viewport: Rect,
    eye: Vec3,
    near: f32,
    far: f32,
}

impl View3d {
    /// The part of the target that is drawn to.
    pub fn viewport(&self) -> Rect {
        self.viewport
    }

    /// The projection times the view matrix, for wgpu's clip space over the viewport.
    pub fn clip_from_world(&self) -> Mat4 {
        self.projection * self.view
    }

    /// Where a point appears on the target, or `None` if it is behind the eye.
    pub fn to_screen(&self, point: impl Into<Vec3>) -> Option<Vec2> {
        let clip = self.clip_from_world() * point.into().extend(1.0);
        let across = vec2(clip.x, -clip.y) / clip.w;
        (clip.w > 0.0).then(|| self.viewport.center() + across * self.viewport.size() * 0.5)
    }

    /// The point of the world under a point of the target, at a depth-buffer value from 0 (the
    /// near plane) to 1 (the far plane).
    pub fn to_world(&self, point: impl Into<Vec2>, depth: f32) -> Vec3 {
        let distance = self.near * self.far / (self.far * (1.0 - depth) + self.near * depth);
        self.eye + self.toward(point.into()) * distance
    }

    /// The ray from the eye through a point of the target, for picking.
    pub fn ray(&self, point: impl Into<Vec2>) -> Ray3 {
        Ray3::new(self.eye, self.toward(point.into()))
    }

    /// The space that is in view.
    pub fn frustum(&self) -> Frustum {
        Frustum::new(self.clip_from_world())
    }

    /// The step toward a point of the target that goes one unit deeper into the view.
    fn toward(&self, point: Vec2) -> Vec3 {
        let across = (point - self.viewport.center()) / self.viewport.size() * vec2(2.0, -2.0);
        let slopes = across / vec2(self.projection.x_axis.x, self.projection.y_axis.y);
        self.view.inverse().transform_vector3(slopes.extend(-1.0))
    }
}
