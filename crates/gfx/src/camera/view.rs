use koma_math::{Affine2, Circle, Rect, Vec2};

/// The mapping between a 2D world and a target, from [`Camera::view`](crate::Camera::view) or
/// [`Gfx::view`](crate::Gfx::view). Its visibility tests are exact under rotation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    screen_from_world: Affine2,
    viewport: Rect,
}

impl View {
    pub(crate) fn new(screen_from_world: Affine2, viewport: Rect) -> Self {
        Self { screen_from_world, viewport }
    }

    pub(crate) fn through(self, transform: Affine2) -> Self {
        Self::new(self.screen_from_world * transform, self.viewport)
    }

    /// The transform from the world to the target's logical pixels.
    pub fn screen_from_world(&self) -> Affine2 {
        self.screen_from_world
    }

    /// The part of the target that is drawn to.
    pub fn viewport(&self) -> Rect {
        self.viewport
    }

    /// Where a point of the world appears on the target.
    pub fn to_screen(&self, point: impl Into<Vec2>) -> Vec2 {
        self.screen_from_world.transform_point2(point.into())
    }

    /// The point of the world under a point of the target, such as the mouse.
    pub fn to_world(&self, point: impl Into<Vec2>) -> Vec2 {
        self.screen_from_world.inverse().transform_point2(point.into())
    }

    /// The smallest rectangle of the world that holds all that is seen.
    pub fn visible_rect(&self) -> Rect {
        self.viewport.transformed(self.screen_from_world.inverse())
    }

    /// Whether a point of the world is in view.
    pub fn sees_point(&self, point: impl Into<Vec2>) -> bool {
        self.viewport.contains(self.to_screen(point))
    }

    /// Whether any of a rectangle is in view.
    pub fn sees_rect(&self, rect: impl Into<Rect>) -> bool {
        // Two parallelograms are apart only if a side of one of them parts them.
        let rect = rect.into();
        self.visible_rect().overlaps(rect)
            && self.viewport.overlaps(rect.transformed(self.screen_from_world))
    }

    /// Whether any of a circle is in view.
    pub fn sees_circle(&self, circle: Circle) -> bool {
        let corners = self.viewport.corners().map(|corner| self.to_world(corner));
        let touches_side = |side: usize| {
            let (start, along) = (corners[side], corners[(side + 1) % 4] - corners[side]);
            let share = (circle.center - start).dot(along) / along.length_squared();
            circle.contains(start + along * share.clamp(0.0, 1.0))
        };
        self.sees_point(circle.center) || (0..4).any(touches_side)
    }

    /// Whether any of a line segment is in view.
    pub fn sees_line(&self, from: impl Into<Vec2>, to: impl Into<Vec2>) -> bool {
        let (from, to) = (self.to_screen(from), self.to_screen(to));
        let reaches =
            from.min(to).cmple(self.viewport.max()) & from.max(to).cmpge(self.viewport.min());
        let sides = self.viewport.corners().map(|corner| (to - from).perp_dot(corner - from));
        reaches.all()
            && sides.iter().any(|&side| side <= 0.0)
            && sides.iter().any(|&side| side >= 0.0)
    }
}
