//! What a game can ask of the lights and walls that were last named, with no GPU.

use std::f32::consts::TAU;

use koma_math::{Color, Rect, Vec2, Vec4, vec2};

use crate::Lights;
use crate::grid::Edge;
use crate::light::{Source, amount};
use crate::surface::USUAL_MASK;

/// The sides that the rim of what is visible is given.
const RIM_SIDES: u32 = 64;
/// How far to each side of a corner a ray is sent, in radians.
const GRAZE: f32 = 2e-5;

/// How far along a ray it meets an edge, in lengths of `ray`.
fn meeting(from: Vec2, ray: Vec2, [a, b]: Edge) -> Option<f32> {
    // Two edges that share a corner agree on which side of the ray that is, so nothing slips between them.
    let (side_a, side_b) = (ray.perp_dot(a - from), ray.perp_dot(b - from));
    let along = ((side_a > 0.0) != (side_b > 0.0)).then(|| {
        (a - from).lerp(b - from, side_a / (side_a - side_b)).dot(ray) / ray.length_squared()
    });
    along.filter(|along| *along >= 0.0)
}

/// The share of a lamp that an edge hides from a point. `lit.wgsl` has the same, with its reasons.
fn hidden(point: Vec2, lamp: Vec2, radius: f32, edge: Edge) -> f32 {
    let (ray, distance) = ((lamp - point).normalize_or_zero(), lamp.distance(point));
    let [a, b] = edge.map(|end| vec2((end - point).dot(ray) / distance, ray.perp_dot(end - point)));
    if a.x.max(b.x) <= 0.0 || a.x.min(b.x) >= 1.0 {
        return 0.0;
    }
    let [from, to] = [a, b].map(|end| {
        let depth = end.x.clamp(0.0, 1.0);
        let aside =
            if depth == end.x { end.y } else { a.y + (b.y - a.y) * (depth - a.x) / (b.x - a.x) };
        (aside / (radius * depth).max(1e-3)).clamp(-1.0, 1.0)
    });
    amount(from - to) / 2.0
}

impl Lights {
    /// Whether no wall lies between two points.
    pub fn can_see(&self, from: impl Into<Vec2>, to: impl Into<Vec2>) -> bool {
        let (from, to, mut is_clear) = (from.into(), to.into(), true);
        self.named.edges_near(Rect::from_corners(from, to), |edge| {
            is_clear &= meeting(from, to - from, edge).is_none_or(|along| along > 1.0)
        });
        is_clear
    }

    /// The outline of all that can be seen from a point within a distance, clockwise: for `Gfx::polygon` to
    /// draw, or `Shape::polygon` to test against.
    pub fn visible_from(&self, eye: impl Into<Vec2>, reach: f32) -> Vec<Vec2> {
        let (eye, reach, mut edges) = (eye.into(), amount(reach), Vec::new());
        self.named.edges_near(Rect::from_center(eye, 2.0 * reach), |edge| edges.push(edge));
        let mut angles: Vec<f32> =
            (0..RIM_SIDES).map(|side| side as f32 * TAU / RIM_SIDES as f32).collect();
        for (index, &[a, b]) in edges.iter().enumerate() {
            let (along, nearest) = ((b - a).normalize(), (eye - a).dot((b - a).normalize()));
            let half_chord = (reach * reach - along.perp_dot(eye - a).powi(2)).sqrt();
            let on_rim = [nearest - half_chord, nearest + half_chord]
                .into_iter()
                .filter(|&at| at > 0.0 && at < a.distance(b));
            let crossings = edges[..index]
                .iter()
                .filter_map(|&other| meeting(a, b - a, other))
                .filter(|&at| at > 0.0 && at < 1.0);
            let turns = on_rim.map(|at| a + along * at).chain(crossings.map(|at| a.lerp(b, at)));
            angles.extend(turns.map(|point| (point - eye).to_angle()));
            angles.extend(
                [a, b]
                    .into_iter()
                    .flat_map(|end| [-GRAZE, GRAZE].map(|aside| (end - eye).to_angle() + aside)),
            );
        }
        angles.iter_mut().for_each(|angle| *angle = angle.rem_euclid(TAU));
        angles.sort_by(f32::total_cmp);
        angles.dedup();
        let ends = angles.into_iter().map(Vec2::from_angle).map(|ray| {
            eye + ray
                * edges.iter().filter_map(|&edge| meeting(eye, ray, edge)).fold(reach, f32::min)
        });
        ends.filter(|end| end.is_finite()).collect()
    }

    /// The light on a flat, unmasked surface at a point, which can pass 1. Lights' textures are left out.
    pub fn light_at(&self, point: impl Into<Vec2>) -> Color {
        let point = point.into();
        let sources = self.named.sources.iter().filter(|source| source.mask & USUAL_MASK != 0);
        let sum = sources.fold(Vec4::from(self.ambient).truncate(), |sum, source| {
            sum + source.power() * self.share_of(source, point)
        });
        Color::rgb(sum.x, sum.y, sum.z)
    }

    fn share_of(&self, source: &Source, point: Vec2) -> f32 {
        let (lamp, [outer, inner]) = (source.seen_from(point), source.cosines());
        let share = match source.position {
            Some(_) if lamp.distance(point) < source.reach => {
                let beam = (((point - lamp).normalize_or(source.direction).dot(source.direction)
                    - outer)
                    / (inner - outer))
                    .clamp(0.0, 1.0);
                (1.0 - lamp.distance(point) / source.reach).powf(source.falloff)
                    * beam
                    * beam
                    * (3.0 - 2.0 * beam)
            }
            Some(_) => return 0.0,
            None => 1.0,
        };
        let mut shadow = 0.0;
        if source.has_shadows {
            let area = Rect::from_corners(point, lamp).grow(source.radius + 1e-3);
            self.named.edges_near(area, |edge| shadow += hidden(point, lamp, source.radius, edge));
        }
        share * amount(1.0 - shadow)
    }
}
