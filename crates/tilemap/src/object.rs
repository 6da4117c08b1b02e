use std::f32::consts::TAU;

use koma_collision::Shape;
use koma_math::{Color, Rect, Vec2};

use crate::{Properties, Tile};

/// A drawn shape, as points that any transform can be applied to.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    pub(crate) points: Vec<Vec2>,
    pub(crate) is_closed: bool,
}

impl Outline {
    pub(crate) fn rect(rect: Rect) -> Self {
        Self { points: rect.corners().into(), is_closed: true }
    }

    /// A box whose corners have these radii: an ellipse or a capsule.
    pub(crate) fn rounded(size: Vec2, radii: Vec2) -> Self {
        let point = |step: u8| {
            let way = Vec2::from_angle((f32::from(step) + 0.5) * TAU / 32.0);
            size / 2.0 + way.signum() * (size / 2.0 - radii) + way * radii
        };
        Self { points: (0..32).map(point).collect(), is_closed: true }
    }

    pub(crate) fn map(&self, place: impl Fn(Vec2) -> Vec2) -> Self {
        Self { points: self.points.iter().copied().map(place).collect(), is_closed: self.is_closed }
    }

    pub(crate) fn shape(&self) -> Shape {
        let points = &self.points;
        let turns = || (0..points.len()).map(|index| turn(corner(points, index)));
        match points[..] {
            [point] => point.into(),
            _ if !self.is_closed => Shape::polyline(points.iter().copied()),
            _ if turns().all(|turn| turn >= 0.0) || turns().all(|turn| turn <= 0.0) => {
                Shape::polygon(points.iter().copied())
            }
            _ => Shape::group(triangles(points.clone())),
        }
    }
}

fn corner(points: &[Vec2], index: usize) -> [Vec2; 3] {
    [0, 1, 2].map(|step| points[(index + step) % points.len()])
}

fn turn([a, b, c]: [Vec2; 3]) -> f32 {
    (b - a).perp_dot(c - b)
}

/// Cuts off one corner at a time. What is left of an outline that crosses itself stays as lines.
fn triangles(mut points: Vec<Vec2>) -> Vec<Shape> {
    let winding = (0..points.len())
        .map(|index| turn([points[0], corner(&points, index)[0], corner(&points, index)[1]]))
        .sum::<f32>()
        .signum();
    let (mut pieces, mut index, mut misses) = (Vec::new(), 0, 0);
    while points.len() > 2 && misses < points.len() {
        let [a, b, c] = corner(&points, index);
        let is_within = |&point: &Vec2| {
            ![a, b, c].contains(&point)
                && [[a, b], [b, c], [c, a]]
                    .iter()
                    .all(|&[from, to]| turn([from, to, point]) * winding >= 0.0)
        };
        if turn([a, b, c]) * winding >= 0.0 && !points.iter().any(is_within) {
            pieces.push(Shape::polygon([a, b, c]));
            points.remove((index + 1) % points.len());
            misses = 0;
        } else {
            (index, misses) = (index + 1, misses + 1);
        }
    }
    pieces.push(Shape::polyline(points.iter().chain(points.first()).copied()));
    pieces
}

/// An object from Tiled or an entity from LDtk, in the coordinates of its layer.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MapObject {
    /// Its number in Tiled, by which properties refer to it.
    pub id: u32,
    /// Its name in Tiled, or its `iid` in LDtk.
    pub name: String,
    /// Its class in Tiled, or its identifier in LDtk.
    pub class: String,
    /// Where the editor has it, which is what it turns about.
    pub position: Vec2,
    /// Its clockwise turn in radians.
    pub rotation: f32,
    /// Whether its tile or text is drawn.
    pub visible: bool,
    /// Its opacity, from 0 to 1.
    pub alpha: f32,
    /// The tile that it shows.
    pub tile: Option<Tile>,
    /// The text that it shows.
    pub text: Option<String>,
    /// Its own values.
    pub properties: Properties,
    /// Where its tile or text goes, from its position and before its turn.
    pub(crate) area: Rect,
    pub(crate) text_style: (f32, Color),
    /// From its position, and already turned.
    pub(crate) outline: Outline,
}

impl MapObject {
    /// Its corners or the points of its line, such as for a patrol. An ellipse has 32.
    pub fn points(&self) -> impl Iterator<Item = Vec2> {
        self.outline.points.iter().map(|point| *point + self.position)
    }

    /// The rectangle that just holds it.
    pub fn bounds(&self) -> Rect {
        Rect::from_points(self.points()).unwrap_or((self.position, 0.0).into())
    }

    /// Its shape, for a collision world. A concave polygon is solid too.
    pub fn shape(&self) -> Shape {
        self.outline.map(|point| point + self.position).shape()
    }
}
