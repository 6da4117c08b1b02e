mod area;
mod convex;
mod meeting;
mod palette;
mod part;
mod region;
mod tiles;

use std::fmt::Debug;
use std::sync::Arc;

use koma_math::glam::DVec2;
use koma_math::{Circle, Rect, Segment, Vec2};

pub(crate) use self::area::Area;
pub(crate) use self::convex::Difference;
pub(crate) use self::meeting::{Cast, Placed, Sweep, accepts, doubling};
pub use self::meeting::{Contact, Impact};
pub use self::part::Part;
pub(crate) use self::region::{Region, exits};
pub use self::tiles::{Solid, TileError, TileGrid};

/// A shape of the game's own, such as terrain from a formula. It only has to describe itself in
/// built-in shapes, and then it works with every other shape, with rays and with sliding.
pub trait CustomShape: Debug + Send + Sync {
    /// A finite rectangle around it, in its own coordinates. It is asked once.
    fn bounds(&self) -> Rect;

    /// Gives every piece of it that touches an area within its bounds. More do no harm.
    fn pieces(&self, area: Rect, give: &mut dyn FnMut(&Shape));
}

#[derive(Clone, Debug)]
enum Kind {
    Point,
    Circle(f64),
    /// It fills its bounds.
    Rect,
    /// A convex outline, and a radius around it.
    Hull(Arc<[DVec2]>, f64),
    Group(Arc<[Shape]>),
    Tiles(Arc<TileGrid>),
    Custom(Arc<dyn CustomShape>),
}

/// A solid form at a position. Clones are cheap.
///
/// A `Vec2`, `Circle`, `Rect`, `Segment` or [`TileGrid`] converts into one. The position of the first
/// three is their centre. For the rest it is the origin of the coordinates that they were given in,
/// which starts at zero. A shape with a NaN or an infinity in it hits nothing.
///
/// ```
/// # use koma_collision::Shape;
/// # use koma_math::{Circle, vec2};
/// let ship = Shape::polygon([(20.0, 0.0), (-10.0, 10.0), (-10.0, -10.0)]).at((100.0, 0.0));
/// let contact = ship.contact(Circle::new((124.0, 0.0), 5.0)).unwrap();
/// assert_eq!((contact.normal, contact.depth), (vec2(-1.0, 0.0), 1.0));
/// ```
#[derive(Clone, Debug)]
pub struct Shape {
    position: Vec2,
    /// Its bounds about its position.
    local: Area,
    kind: Kind,
}

impl Shape {
    fn new(position: Vec2, local: Area, kind: Kind) -> Self {
        Self { position, local: if local.is_valid() { local } else { Area::NONE }, kind }
    }

    fn hull(points: Vec<DVec2>, radius: f64) -> Self {
        let is_finite = points.iter().all(|point| point.is_finite());
        let points = if is_finite { convex::hull(points) } else { Vec::new() };
        let bounds = points.iter().copied().map(Area::point).fold(Area::NONE, Area::union);
        Self::new(Vec2::ZERO, bounds.grow(radius), Kind::Hull(points.into(), radius))
    }

    /// The convex polygon around some points, in any order. Make a concave one as a
    /// [`group`](Self::group).
    pub fn polygon(points: impl IntoIterator<Item = impl Into<Vec2>>) -> Self {
        Self::hull(points.into_iter().map(|point| point.into().as_dvec2()).collect(), 0.0)
    }

    /// Everything within a radius of a line.
    pub fn capsule(from: impl Into<Vec2>, to: impl Into<Vec2>, radius: f32) -> Self {
        Self::hull(vec![from.into().as_dvec2(), to.into().as_dvec2()], radius.abs().into())
    }

    /// Lines from each point to the next.
    pub fn polyline(points: impl IntoIterator<Item = impl Into<Vec2>>) -> Self {
        let points: Vec<Vec2> = points.into_iter().map(Into::into).collect();
        Self::group(points.windows(2).map(|ends| Segment::new(ends[0], ends[1])))
    }

    /// Several shapes as one, such as a list of segments. A test looks at the bounds of each, so add
    /// thousands to a world one by one.
    pub fn group(shapes: impl IntoIterator<Item = impl Into<Shape>>) -> Self {
        let shapes: Arc<[Shape]> = shapes
            .into_iter()
            .map(Into::into)
            .filter(|shape: &Shape| shape.area().is_valid())
            .collect();
        Self::new(
            Vec2::ZERO,
            shapes.iter().map(Self::area).fold(Area::NONE, Area::union),
            Kind::Group(shapes),
        )
    }

    /// A shape of the game's own.
    pub fn custom(shape: impl CustomShape + 'static) -> Self {
        Self::new(Vec2::ZERO, shape.bounds().into(), Kind::Custom(Arc::new(shape)))
    }

    /// The same shape at another position.
    #[must_use]
    pub fn at(self, position: impl Into<Vec2>) -> Self {
        Self { position: position.into(), ..self }
    }

    /// The same shape, turned clockwise about its position. Tile grids and custom shapes do not turn.
    #[must_use]
    pub fn rotated(&self, radians: f32) -> Self {
        let turn = |point: DVec2| DVec2::from_angle(radians.into()).rotate(point);
        let turned =
            match &self.kind {
                Kind::Rect => Self::hull(self.local.corners().map(turn).into(), 0.0),
                Kind::Hull(points, radius) => {
                    Self::hull(points.iter().copied().map(turn).collect(), *radius)
                }
                Kind::Group(shapes) => Self::group(shapes.iter().map(|shape| {
                    shape.rotated(radians).at(turn(shape.position.as_dvec2()).as_vec2())
                })),
                _ => self.clone(),
            };
        turned.at(self.position)
    }

    /// Where it is.
    pub fn position(&self) -> Vec2 {
        self.position
    }

    /// The rectangle that just holds it.
    pub fn bounds(&self) -> Rect {
        Some(self.area())
            .filter(|area| area.is_valid())
            .map_or((self.position, 0.0).into(), Area::rect)
    }

    /// Its grid, if it is one.
    pub fn tiles(&self) -> Option<&TileGrid> {
        if let Kind::Tiles(grid) = &self.kind { Some(grid) } else { None }
    }

    pub(crate) fn tiles_mut(&mut self) -> Option<&mut TileGrid> {
        if let Kind::Tiles(grid) = &mut self.kind { Some(Arc::make_mut(grid)) } else { None }
    }

    /// Takes up a change to its grid's border or offset.
    pub(crate) fn refresh(&mut self) {
        self.local = self.tiles().map_or(self.local, TileGrid::area);
    }

    pub(crate) fn set_position(&mut self, position: Vec2) {
        self.position = position;
    }

    #[inline]
    pub(crate) fn area(&self) -> Area {
        self.local.shift(self.position.as_dvec2())
    }

    /// The radius of a circle about the middle of its bounds that holds it.
    pub(crate) fn radius(&self) -> f64 {
        if let Kind::Circle(radius) = self.kind { radius } else { self.local.size().length() / 2.0 }
    }

    /// A rectangle, circle or capsule that is smaller all round; any other shape as it is.
    pub(crate) fn shrunk(&self, amount: f64) -> Self {
        let kind = match &self.kind {
            Kind::Circle(radius) if *radius > amount => Kind::Circle(radius - amount),
            Kind::Hull(points, radius) if *radius > amount => {
                Kind::Hull(points.clone(), radius - amount)
            }
            Kind::Rect if self.local.size().min_element() > 2.0 * amount => Kind::Rect,
            _ => return self.clone(),
        };
        Self::new(self.position, self.local.grow(-amount), kind)
    }
}

impl From<Vec2> for Shape {
    fn from(point: Vec2) -> Self {
        Self::new(point, Area::point(DVec2::ZERO), Kind::Point)
    }
}

impl From<(f32, f32)> for Shape {
    fn from(point: (f32, f32)) -> Self {
        Vec2::from(point).into()
    }
}

impl From<Circle> for Shape {
    fn from(circle: Circle) -> Self {
        let radius = circle.radius.abs().into();
        Self::new(circle.center, Area::point(DVec2::ZERO).grow(radius), Kind::Circle(radius))
    }
}

impl From<Rect> for Shape {
    fn from(rect: Rect) -> Self {
        Self::new(rect.center(), Area::from(rect).shift(-rect.center().as_dvec2()), Kind::Rect)
    }
}

impl From<Segment> for Shape {
    fn from(segment: Segment) -> Self {
        Self::capsule(segment.from, segment.to, 0.0)
    }
}

impl From<TileGrid> for Shape {
    fn from(grid: TileGrid) -> Self {
        Self::new(Vec2::ZERO, grid.area(), Kind::Tiles(Arc::new(grid)))
    }
}

impl From<&Shape> for Shape {
    fn from(shape: &Shape) -> Self {
        shape.clone()
    }
}
