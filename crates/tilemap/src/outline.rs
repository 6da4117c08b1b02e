use std::f32::consts::TAU;

use koma_collision::Shape;
use koma_math::{Rect, Vec2};

/// A line through points, such as a shape that was drawn on a tile. An ellipse has 32.
///
/// ```
/// # use koma_tilemap::{Grid, TileKind, TileMap};
/// let mut map = TileMap::new();
/// let rock = map.add_kind(TileKind::new(&koma_gfx::Texture::white(), 16.0));
/// let ground = map.add_layer("ground", Grid::orthogonal(16.0));
/// (0..10).for_each(|x| ground.set_tile((x, 5), rock));
/// assert_eq!(map.outline("ground")?[0].points.len(), 4);
/// # Ok::<(), koma_tilemap::MapError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// Its corners, in order. A closed one does not repeat the first.
    pub points: Vec<Vec2>,
    /// Whether the last point joins the first.
    pub is_closed: bool,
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

    /// It as a shape for a collision world. A closed one is solid inside, even if concave.
    pub fn shape(&self) -> Shape {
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
    if points.len() > 2 || pieces.is_empty() {
        pieces.push(Shape::polyline(points.iter().chain(points.first()).copied()));
    }
    pieces
}
