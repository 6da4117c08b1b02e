//! Shapes in 3D, for picking and visibility.

use glam::{Mat4, Vec3};

/// A solid ball.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sphere {
    /// The middle.
    pub center: Vec3,
    /// The distance from the middle to the surface.
    pub radius: f32,
}

impl Sphere {
    /// A sphere around a point.
    pub fn new(center: impl Into<Vec3>, radius: f32) -> Self {
        Self { center: center.into(), radius }
    }

    /// Whether the point is inside or on the surface.
    pub fn contains(self, point: impl Into<Vec3>) -> bool {
        self.center.distance(point.into()) <= self.radius
    }

    /// Whether it touches or overlaps another sphere.
    pub fn overlaps(self, other: Sphere) -> bool {
        self.center.distance(other.center) <= self.radius + other.radius
    }

    /// Whether it touches or overlaps a box.
    pub fn overlaps_box(self, other: Box3) -> bool {
        self.contains(other.closest_point(self.center))
    }
}

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Box3 {
    /// The corner with the smallest coordinates.
    pub min: Vec3,
    /// The corner with the largest coordinates.
    pub max: Vec3,
}

impl Box3 {
    /// The box between two opposite corners, in either order.
    pub fn from_corners(a: impl Into<Vec3>, b: impl Into<Vec3>) -> Self {
        let (a, b) = (a.into(), b.into());
        Self { min: a.min(b), max: a.max(b) }
    }

    /// A box around a point.
    pub fn from_center(center: impl Into<Vec3>, size: impl Into<Vec3>) -> Self {
        let (center, half) = (center.into(), size.into() * 0.5);
        Self::from_corners(center - half, center + half)
    }

    /// The middle.
    pub fn center(self) -> Vec3 {
        (self.min + self.max) * 0.5
    }

    /// The extent along each axis.
    pub fn size(self) -> Vec3 {
        self.max - self.min
    }

    /// Whether the point is inside or on the surface.
    pub fn contains(self, point: impl Into<Vec3>) -> bool {
        let point = point.into();
        self.closest_point(point) == point
    }

    /// Whether the two share some volume. Boxes that only touch do not overlap.
    pub fn overlaps(self, other: Box3) -> bool {
        self.min.cmplt(other.max).all() && other.min.cmplt(self.max).all()
    }

    /// The point inside or on the surface that is nearest to `point`.
    pub fn closest_point(self, point: impl Into<Vec3>) -> Vec3 {
        point.into().max(self.min).min(self.max)
    }
}

/// An endless flat surface with a front side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    normal: Vec3,
    offset: f32,
}

impl Plane {
    /// The plane through `point` whose front faces along `normal`.
    pub fn new(point: impl Into<Vec3>, normal: impl Into<Vec3>) -> Self {
        let normal = normal.into().normalize_or_zero();
        Self { normal, offset: -normal.dot(point.into()) }
    }

    /// The plane of a triangle, with the normal (b − a) × (c − a).
    pub fn from_triangle([a, b, c]: [Vec3; 3]) -> Self {
        Self::new(a, (b - a).cross(c - a))
    }

    /// The way that its front faces, with length 1.
    pub fn normal(self) -> Vec3 {
        self.normal
    }

    /// How far the point is in front of it; negative if it is behind.
    pub fn distance(self, point: impl Into<Vec3>) -> f32 {
        self.normal.dot(point.into()) + self.offset
    }

    /// Whether it cuts or touches a sphere.
    pub fn cuts_sphere(self, sphere: Sphere) -> bool {
        self.distance(sphere.center).abs() <= sphere.radius
    }

    /// Whether it cuts or touches a box.
    pub fn cuts_box(self, other: Box3) -> bool {
        self.distance(other.center()).abs() <= self.reach(other)
    }

    /// How far the box extends from its centre along the normal.
    fn reach(self, other: Box3) -> f32 {
        self.normal.abs().dot(other.size() * 0.5)
    }
}

/// A half-line. Its tests give the distance to the first hit, which is 0 from inside a solid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray3 {
    origin: Vec3,
    direction: Vec3,
}

impl Ray3 {
    /// A ray from `origin`. The length of `direction` does not matter.
    pub fn new(origin: impl Into<Vec3>, direction: impl Into<Vec3>) -> Self {
        Self { origin: origin.into(), direction: direction.into().normalize_or_zero() }
    }

    /// Where it starts.
    pub fn origin(self) -> Vec3 {
        self.origin
    }

    /// The way that it points, with length 1.
    pub fn direction(self) -> Vec3 {
        self.direction
    }

    /// The point this far along it.
    pub fn at(self, distance: f32) -> Vec3 {
        self.origin + self.direction * distance
    }

    /// The distance to a plane, from either side.
    pub fn hit_plane(self, plane: Plane) -> Option<f32> {
        let distance = -plane.distance(self.origin) / plane.normal.dot(self.direction);
        (distance >= 0.0 && distance.is_finite()).then_some(distance)
    }

    /// The distance to a sphere.
    pub fn hit_sphere(self, sphere: Sphere) -> Option<f32> {
        let nearest = (sphere.center - self.origin).dot(self.direction);
        let half_chord =
            (sphere.radius.powi(2) - self.at(nearest).distance_squared(sphere.center)).sqrt();
        (nearest + half_chord >= 0.0).then(|| (nearest - half_chord).max(0.0))
    }

    /// The distance to a box.
    pub fn hit_box(self, other: Box3) -> Option<f32> {
        let (mut enter, mut leave) = (0.0_f32, f32::INFINITY);
        for axis in 0..3 {
            let (start, step) = (self.origin[axis], self.direction[axis]);
            if step != 0.0 {
                let (a, b) = ((other.min[axis] - start) / step, (other.max[axis] - start) / step);
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            } else if !(other.min[axis]..=other.max[axis]).contains(&start) {
                return None;
            }
        }
        (enter <= leave).then_some(enter)
    }

    /// The distance to a triangle, from either side.
    pub fn hit_triangle(self, triangle: [Vec3; 3]) -> Option<f32> {
        let plane = Plane::from_triangle(triangle);
        let inside = |point: Vec3, side: usize| {
            let (from, to) = (triangle[side], triangle[(side + 1) % 3]);
            (to - from).cross(point - from).dot(plane.normal) >= 0.0
        };
        self.hit_plane(plane).filter(|&distance| (0..3).all(|side| inside(self.at(distance), side)))
    }
}

/// The space that a camera sees. Near its edges, a sphere or box just outside may count as seen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frustum {
    /// Each faces inward.
    planes: [Plane; 6],
}

impl Frustum {
    /// The frustum of a projection times a view matrix, with depth from 0 to 1 as in wgpu.
    pub fn new(clip_from_world: Mat4) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| clip_from_world.row(row));
        let planes = [w + x, w - x, w + y, w - y, z, w - z].map(|plane| {
            let plane = plane / plane.truncate().length();
            Plane { normal: plane.truncate(), offset: plane.w }
        });
        Self { planes }
    }

    /// Whether the point is in view.
    pub fn contains(&self, point: impl Into<Vec3>) -> bool {
        self.overlaps_sphere(Sphere::new(point, 0.0))
    }

    /// Whether any of a sphere is in view.
    pub fn overlaps_sphere(&self, sphere: Sphere) -> bool {
        self.planes.iter().all(|plane| plane.distance(sphere.center) >= -sphere.radius)
    }

    /// Whether any of a box is in view.
    pub fn overlaps_box(&self, other: Box3) -> bool {
        self.planes.iter().all(|plane| plane.distance(other.center()) >= -plane.reach(other))
    }
}
