use koma_math::{IntoSize, Quat, Rect, UVec2, Vec2, Vec3, vec2};

use super::mesh::QUAD_INDICES;
use super::scope::Lens;
use super::{Paint, Recorder, Resolved, Vertex, paint_options};
#[cfg(doc)]
use crate::Gfx;
use crate::Texture;

impl Recorder {
    pub(crate) fn sprite_3d(
        &mut self,
        texture: &Texture,
        position: impl Into<Vec3>,
    ) -> Sprite3dDraw<'_> {
        Sprite3dDraw {
            texture: self.resolve(texture),
            paint: Paint::new(self),
            recorder: self,
            position: position.into(),
            size: None,
            origin: Vec2::splat(0.5),
            rotation: Quat::IDENTITY,
            lean: 0.0,
            facing: Facing::Fixed,
            source: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Facing {
    Fixed,
    Camera,
    CameraUpright,
}

/// The options of [`Gfx::sprite_3d`]. The draw is made when this is dropped.
#[derive(Debug)]
pub struct Sprite3dDraw<'a> {
    recorder: &'a mut Recorder,
    texture: Option<Resolved>,
    position: Vec3,
    size: Option<Vec2>,
    origin: Vec2,
    rotation: Quat,
    lean: f32,
    facing: Facing,
    source: Option<Rect>,
    paint: Paint,
}

impl Sprite3dDraw<'_> {
    paint_options!();

    /// The size in world units. A negative side mirrors.
    pub fn size(mut self, size: impl IntoSize) -> Self {
        self.size = Some(size.into_size());
        self
    }

    /// The point that sits on the position: (0.5, 1) stands it on the ground.
    pub fn origin(mut self, origin: impl Into<Vec2>) -> Self {
        self.origin = origin.into();
        self
    }

    /// Turns it about its origin. On a billboard, the axes are the screen's.
    pub fn rotation(mut self, rotation: Quat) -> Self {
        self.rotation = rotation;
        self
    }

    /// Shifts its bottom edge this far toward its front, for floors and ramps.
    pub fn lean(mut self, distance: f32) -> Self {
        self.lean = distance;
        self
    }

    /// Keeps it flat to the screen, as particles need.
    pub fn billboard(mut self) -> Self {
        self.facing = Facing::Camera;
        self
    }

    /// Turns it to the camera about the up axis only, as trees and characters need.
    pub fn upright_billboard(mut self) -> Self {
        self.facing = Facing::CameraUpright;
        self
    }

    /// The part of the texture to show, in its pixels.
    pub fn source(mut self, source: impl Into<Rect>) -> Self {
        self.source = Some(source.into());
        self
    }

    /// Shows one cell of a sheet, as [`SpriteDraw::cell`](crate::SpriteDraw::cell) does.
    pub fn cell(mut self, index: u32, grid: impl Into<UVec2>) -> Self {
        self.source = self.texture.map(|texture| texture.cell(index, grid.into()));
        self
    }

    /// The directions of its right side and its top, before rotation.
    fn axes(&self) -> (Vec3, Vec3) {
        let setup = self.recorder.scopes.setup();
        let (Lens::Deep(camera), true) = (setup.lens, self.facing != Facing::Fixed) else {
            return (Vec3::X, Vec3::Y);
        };
        let (right, screen_up) = camera.screen_axes();
        let up = if self.facing == Facing::Camera { screen_up } else { camera.up };
        let local_from_world = setup.world.inverse();
        [right, up].map(|axis| local_from_world.transform_vector3(axis).normalize_or_zero()).into()
    }
}

impl Drop for Sprite3dDraw<'_> {
    fn drop(&mut self) {
        let Some(texture) = self.texture else { return };
        let whole = Rect::from((Vec2::ZERO, texture.size));
        let asked = self.source.filter(|_| !texture.placeholder).unwrap_or(whole);
        let size = self.size.unwrap_or(vec2((asked.width / asked.height).abs(), 1.0));
        let (texture, asked, part) =
            match texture.trim.map(|_| texture.kept_part(&self.recorder.frame, Some(asked))) {
                None => (texture, asked, Rect::new(0.0, 0.0, 1.0, 1.0)),
                Some(Some(kept)) => kept,
                Some(None) => return,
            };
        // Only a source inside the texture can bound the sampling; any other spans all of it.
        let bounding = Some(asked).filter(|asked| {
            !asked.is_empty() && whole.contains(asked.min()) && whole.contains(asked.max())
        });

        let (right, up) = self.axes();
        let place = |local: Vec3| {
            let turned = self.rotation * local;
            right * turned.x + up * turned.y + right.cross(up) * turned.z
        };
        let (across, down) = (place(Vec3::X * size.x), place(Vec3::new(0.0, -size.y, 0.0)));
        let (top_left, down) = (
            self.position - across * self.origin.x - down * self.origin.y,
            down + place(Vec3::Z * self.lean),
        );
        let vertices = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|corner| Vertex {
            uv: if bounding.is_some() {
                corner
            } else {
                (asked.min() + asked.size() * corner) / texture.size
            },
            normal: down.cross(across),
            tangent: across,
            ..Vertex::new_3d(
                top_left
                    + across * (part.x + part.width * corner.x)
                    + down * (part.y + part.height * corner.y),
            )
        });
        self.recorder.push_vertices(
            (&vertices, &QUAD_INDICES),
            Some((texture, bounding)),
            &self.paint,
        );
    }
}
