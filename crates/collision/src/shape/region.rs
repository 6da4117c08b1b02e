//! The edge of several overlapping differences together, which is where the real surfaces are.

use std::f64::consts::TAU;

use koma_math::glam::DVec2;

use super::{Area, Difference};

/// A curve is taken as this many straight sides of a whole turn, which lie outside it by 0.5% at most.
const CURVE_SIDES: u8 = 32;

/// A convex set of offsets, as the lines that bound it.
pub(crate) struct Region {
    /// Each one's outward normal, and how far along that it lies.
    sides: Vec<(DVec2, f64)>,
    bounds: Area,
}

impl Region {
    pub(crate) fn new(difference: &Difference) -> Self {
        let Difference { points, radius } = difference;
        let faces = difference.edges().map(|(_, direction, _)| -direction.perp());
        let curve = (0..CURVE_SIDES).filter(|side| *radius > 0.0 && side % (CURVE_SIDES / 4) != 0);
        let curve =
            curve.map(|side| DVec2::from_angle(TAU * f64::from(side) / f64::from(CURVE_SIDES)));
        let mut sides = Vec::<(DVec2, f64)>::new();
        for normal in
            [DVec2::NEG_Y, DVec2::NEG_X, DVec2::X, DVec2::Y].into_iter().chain(faces).chain(curve)
        {
            if sides.iter().all(|side| side.0.distance_squared(normal) > 1e-18) {
                let reach = points.iter().map(|point| point.dot(normal)).fold(f64::MIN, f64::max);
                sides.push((normal, reach + radius));
            }
        }
        let bounds = points.iter().copied().map(Area::point).fold(Area::NONE, Area::union);
        Self { sides, bounds: bounds.grow(*radius) }
    }

    /// From where to where a line is within a margin of it.
    pub(crate) fn span(&self, point: DVec2, direction: DVec2, margin: f64) -> Option<(f64, f64)> {
        let (mut from, mut to) = (f64::NEG_INFINITY, f64::INFINITY);
        for &(normal, reach) in &self.sides {
            let (room, closing) = (reach + margin - normal.dot(point), normal.dot(direction));
            match closing {
                1e-12.. => to = to.min(room / closing),
                ..-1e-12 => from = from.max(room / closing),
                _ if room < -1e-3 * margin => return None,
                _ => {}
            }
        }
        (from <= to).then_some((from, to))
    }
}

/// The nearest point of each stretch of the regions' edge, `margin` out from it, that is within a
/// distance of the origin. The nearest comes first.
pub(crate) fn exits(regions: &[Region], margin: f64, distance: f64) -> Vec<DVec2> {
    let (mut exits, mut spans, mut rest) = (Vec::new(), Vec::new(), Vec::new());
    for region in regions {
        let near = region.bounds.grow(2.0 * margin);
        let others: Vec<_> = regions.iter().filter(|other| other.bounds.touches(near)).collect();
        for &(normal, reach) in
            region.sides.iter().filter(|side| (side.1 + margin).abs() <= distance)
        {
            let (nearest, direction) = (normal * (reach + margin), normal.perp());
            spans.clear();
            spans.extend(region.span(nearest, direction, margin));
            for other in &others {
                if spans.is_empty() {
                    break;
                }
                // With less of a margin, so that a gap that it just fits stays open.
                let Some((from, to)) = other.span(nearest, direction, 0.9 * margin) else {
                    continue;
                };
                let parts = spans
                    .drain(..)
                    .flat_map(|span| [(span.0, span.1.min(from)), (span.0.max(to), span.1)]);
                rest.extend(parts.filter(|span| span.0 <= span.1));
                std::mem::swap(&mut spans, &mut rest);
            }
            exits
                .extend(spans.iter().map(|span| nearest + direction * 0_f64.clamp(span.0, span.1)));
        }
    }
    exits.retain(|exit| exit.length() <= distance);
    exits.sort_by(|a, b| a.length().total_cmp(&b.length()));
    exits
}
