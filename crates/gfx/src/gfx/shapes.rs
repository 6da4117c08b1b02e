//! The calls that draw shapes, lines, paths and meshes.

use koma_math::{Color, IntoSize, Rect, Vec2};

use super::Gfx;
use crate::{LineDraw, Mesh, MeshDraw, Path, PathDraw, ShapeDraw};

impl Gfx {
    /// Draws a filled rectangle. Options chain on the call.
    ///
    /// ```
    /// # use koma_gfx::Gfx;
    /// # use koma_math::{Color, Vec2};
    /// # let mut gfx = Gfx::new(64, 64)?;
    /// let button = (8.0, 8.0, 48.0, 20.0);
    /// gfx.rect(button).radius(6.0).gradient(Color::SKY_BLUE, Color::NAVY, Vec2::Y);
    /// gfx.rect(button).radius(6.0).border(2.0);
    /// # Ok::<(), koma_gfx::GfxError>(())
    /// ```
    #[inline(always)]
    pub fn rect(&mut self, rect: impl Into<Rect>) -> ShapeDraw<'_> {
        self.recorder.rect(rect)
    }

    /// Draws a filled circle.
    #[inline(always)]
    pub fn circle(&mut self, center: impl Into<Vec2>, radius: f32) -> ShapeDraw<'_> {
        self.recorder.circle(center, radius)
    }

    /// Draws a filled ellipse with a radius for each axis.
    #[inline]
    pub fn ellipse(&mut self, center: impl Into<Vec2>, radii: impl IntoSize) -> ShapeDraw<'_> {
        self.recorder.ellipse(center, radii)
    }

    /// Draws a slice of a circle between two angles, clockwise from the x axis. With
    /// [`outline`](ShapeDraw::outline) it is the curve alone, as in a progress ring.
    #[inline]
    pub fn arc(
        &mut self,
        center: impl Into<Vec2>,
        radius: f32,
        from: f32,
        to: f32,
    ) -> ShapeDraw<'_> {
        self.recorder.arc(center, radius, from, to)
    }

    /// Fills the one logical pixel that `position` lies in.
    #[inline]
    pub fn pixel(&mut self, position: impl Into<Vec2>) -> ShapeDraw<'_> {
        self.recorder.pixel(position)
    }

    /// Draws a line, 1 thick by default and centred on the segment. For joined segments, use
    /// [`polyline`](Self::polyline).
    #[inline]
    pub fn line(&mut self, from: impl Into<Vec2>, to: impl Into<Vec2>) -> LineDraw<'_> {
        self.recorder.line(from, to)
    }

    /// Draws a hairline between each pair of points, each point with its own colour.
    #[inline]
    pub fn hairlines<P: Into<Vec2>>(&mut self, points: impl IntoIterator<Item = (P, Color)>) {
        self.recorder.hairlines(points);
    }

    /// Draws a hairline through all the points, each with its own colour.
    #[inline]
    pub fn hairline_strip<P: Into<Vec2>>(&mut self, points: impl IntoIterator<Item = (P, Color)>) {
        self.recorder.hairline_strip(points);
    }

    /// Fills a path. Its edges are sent on every call, so put fixed ones with thousands in a
    /// [`Batch`](crate::Batch).
    #[inline]
    pub fn path(&mut self, path: &Path) -> PathDraw<'_> {
        self.recorder.path(path)
    }

    /// Fills a polygon, which may be concave or cross itself.
    #[inline]
    pub fn polygon(&mut self, points: impl IntoIterator<Item = impl Into<Vec2>>) -> PathDraw<'_> {
        self.recorder.polygon(points)
    }

    /// Fills a triangle. For a colour at each corner, use a [`Mesh`](crate::Mesh).
    #[inline]
    pub fn triangle(
        &mut self,
        a: impl Into<Vec2>,
        b: impl Into<Vec2>,
        c: impl Into<Vec2>,
    ) -> PathDraw<'_> {
        self.recorder.triangle(a, b, c)
    }

    /// Draws a line through the points, 1 thick by default. Where it is translucent, corners and
    /// crossings blend once.
    #[inline]
    pub fn polyline(&mut self, points: impl IntoIterator<Item = impl Into<Vec2>>) -> PathDraw<'_> {
        self.recorder.polyline(points)
    }

    /// Draws a mesh. Its edges are smooth only with multisampling. It is uploaded on every call,
    /// so put large fixed ones in a [`Batch`](crate::Batch).
    #[inline]
    pub fn mesh<'a>(&'a mut self, mesh: &'a Mesh) -> MeshDraw<'a> {
        self.recorder.mesh(mesh)
    }
}
