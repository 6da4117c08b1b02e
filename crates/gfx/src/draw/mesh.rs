use koma_math::{Color, Rect, Vec2, Vec3, Vec4};

use super::{Paint, Recorder, Resolved, paint_options};
#[cfg(doc)]
use crate::Gfx;
use crate::record::{MeshVertex, flags, pack_color};
use crate::shader::Features;
use crate::{GfxError, Texture};

/// A corner of a [`Mesh`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vertex {
    /// Where it is; z is 0 in 2D.
    pub position: Vec3,
    /// Its place in the texture, from (0, 0) at the top left to (1, 1).
    pub uv: Vec2,
    /// Its colour, which multiplies the texture's.
    pub color: Color,
    /// The way that the surface faces, for effects.
    pub normal: Vec3,
    /// The way that the texture's x runs on the surface, for effects.
    pub tangent: Vec3,
}

impl Vertex {
    /// A white vertex in 2D.
    pub fn new(position: impl Into<Vec2>) -> Self {
        Self::new_3d(position.into().extend(0.0))
    }

    /// A white vertex in 3D.
    pub fn new_3d(position: impl Into<Vec3>) -> Self {
        let position = position.into();
        Self { position, uv: Vec2::ZERO, color: Color::WHITE, normal: Vec3::Z, tangent: Vec3::X }
    }

    /// The same vertex at this place in the texture.
    #[must_use]
    pub fn uv(self, uv: impl Into<Vec2>) -> Self {
        Self { uv: uv.into(), ..self }
    }

    /// The same vertex with this colour.
    #[must_use]
    pub fn color(self, color: Color) -> Self {
        Self { color, ..self }
    }

    /// The same vertex with this normal.
    #[must_use]
    pub fn normal(self, normal: impl Into<Vec3>) -> Self {
        Self { normal: normal.into(), ..self }
    }
}

/// Triangles with a colour and a texture coordinate at each corner, drawn with [`Gfx::mesh`].
///
/// ```
/// # use koma_gfx::{Mesh, Vertex};
/// # use koma_math::Color;
/// let rainbow = Mesh::triangles([
///     Vertex::new((50.0, 0.0)).color(Color::RED),
///     Vertex::new((100.0, 80.0)).color(Color::LIME),
///     Vertex::new((0.0, 80.0)).color(Color::BLUE),
/// ])?;
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
}

pub(super) const QUAD_INDICES: [u32; 6] = [0, 1, 2, 2, 1, 3];

impl Mesh {
    /// A mesh in which each three indices make a triangle.
    ///
    /// # Errors
    /// If the indices do not come in threes, or one is out of range.
    pub fn new(
        vertices: impl Into<Vec<Vertex>>,
        indices: impl Into<Vec<u32>>,
    ) -> Result<Self, GfxError> {
        let (vertices, indices) = (vertices.into(), indices.into());
        whole_groups("indices", 3, indices.len())?;
        match indices.iter().find(|&&index| index as usize >= vertices.len()) {
            Some(&index) => Err(GfxError::MeshIndex { index, vertices: vertices.len() }),
            None => Ok(Self { vertices, indices }),
        }
    }

    /// A mesh in which each three vertices make a triangle.
    ///
    /// # Errors
    /// If they do not come in threes.
    pub fn triangles(vertices: impl Into<Vec<Vertex>>) -> Result<Self, GfxError> {
        let vertices = vertices.into();
        let count = whole_groups("vertices", 3, vertices.len())?;
        Ok(Self { vertices, indices: (0..count * 3).collect() })
    }

    /// A mesh in which each four vertices make a quad: top left, top right, bottom left, bottom
    /// right.
    ///
    /// # Errors
    /// If they do not come in fours.
    pub fn quads(vertices: impl Into<Vec<Vertex>>) -> Result<Self, GfxError> {
        let vertices = vertices.into();
        let quads = 0..whole_groups("vertices", 4, vertices.len())?;
        let indices = quads.flat_map(|quad| QUAD_INDICES.map(|corner| quad * 4 + corner)).collect();
        Ok(Self { vertices, indices })
    }

    /// Its vertices.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// Its vertices, to move or recolour between draws.
    pub fn vertices_mut(&mut self) -> &mut [Vertex] {
        &mut self.vertices
    }
}

fn whole_groups(what: &'static str, group: usize, count: usize) -> Result<u32, GfxError> {
    match count % group {
        0 => Ok((count / group) as u32),
        _ => Err(GfxError::MeshCount { what, group, count }),
    }
}

impl Recorder {
    pub(crate) fn mesh<'a>(&'a mut self, mesh: &'a Mesh) -> MeshDraw<'a> {
        MeshDraw { paint: Paint::new(self), recorder: self, mesh: Some(mesh), texture: None }
    }

    /// `source` is the part of the texture that the coordinates span.
    pub(super) fn push_vertices(
        &mut self,
        (vertices, indices): (&[Vertex], &[u32]),
        texture: Option<(Resolved, Option<Rect>)>,
        paint: &Paint,
    ) {
        let (source, flags, binding, features) = match texture {
            Some((texture, source)) => {
                (texture.texels_of(source).0, texture.flags, texture.binding, texture.features)
            }
            None => (Vec4::new(0.0, 0.0, 1.0, 1.0), flags::FLAT, 0, Features::EXTRAS),
        };
        let (transform, ink) = (self.scopes.local.transform, paint.ink(self));
        let direction = |vector: Vec3| {
            let turned = transform.transform_vector2(vector.truncate()).extend(vector.z);
            (turned.normalize_or_zero() * 127.0)
                .extend(0.0)
                .to_array()
                .map(|part| part.round() as i8)
        };
        let packed = vertices.iter().map(|vertex| MeshVertex {
            position: transform
                .transform_point2(vertex.position.truncate())
                .extend(vertex.position.z)
                .into(),
            uv: vertex.uv.into(),
            source: source.into(),
            color: pack_color(Vec4::from(vertex.color) * ink),
            flags,
            normal: direction(vertex.normal),
            tangent: direction(vertex.tangent),
        });
        self.push_mesh(packed, indices, paint.run_key(binding), features);
    }
}

/// The options of [`Gfx::mesh`]. The draw is made when this is dropped.
#[derive(Debug)]
pub struct MeshDraw<'a> {
    recorder: &'a mut Recorder,
    /// `None` while its texture is loading.
    mesh: Option<&'a Mesh>,
    texture: Option<Resolved>,
    paint: Paint,
}

impl MeshDraw<'_> {
    paint_options!();

    /// The texture that the vertices' `uv` refer to.
    pub fn texture(mut self, texture: &Texture) -> Self {
        self.texture = self.recorder.resolve(texture);
        self.mesh = self.texture.and(self.mesh);
        self
    }
}

impl Drop for MeshDraw<'_> {
    fn drop(&mut self) {
        if let Some(mesh) = self.mesh.filter(|mesh| !mesh.indices.is_empty()) {
            let texture = self.texture.map(|texture| (texture, None));
            self.recorder.push_vertices((&mesh.vertices, &mesh.indices), texture, &self.paint);
        }
    }
}
