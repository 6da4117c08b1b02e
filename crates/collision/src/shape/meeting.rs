//! Overlaps and sweeps between two whole shapes.

use std::ops::ControlFlow;

use koma_math::glam::DVec2;
use koma_math::{IVec2, Vec2};

use super::convex::{EPSILON, meeting_point};
use super::part::Origin;
use super::{Area, Difference, Kind, Part, Shape};

/// The deepest contact is chosen from this many, so that covering a whole map stays quick.
const MAX_CONTACTS: u32 = 4096;

/// Where two shapes overlap.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// The middle of where they meet. If either is a point, it is that point.
    pub point: Vec2,
    /// The way for the first shape to go to get out of the second, of length 1.
    pub normal: Vec2,
    /// How far it has to go. Between shapes of several parts, this is for the deepest two.
    pub depth: f32,
    /// The cell, if one of them is a tile grid.
    pub tile: Option<IVec2>,
}

/// Where a moving shape first meets another.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Impact {
    /// How much of the motion came first, from 0 to 1.
    pub fraction: f32,
    /// Where they meet.
    pub point: Vec2,
    /// The way that the surface that was hit faces, of length 1.
    pub normal: Vec2,
    /// The cell, if a tile grid was hit.
    pub tile: Option<IVec2>,
}

/// An `Impact` with its numbers still exact.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cast {
    pub(crate) fraction: f64,
    pub(crate) normal: DVec2,
    pub(crate) impact: Impact,
    pub(crate) is_one_way: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Sweep {
    pub(crate) motion: DVec2,
    /// The gap that counts as a hit.
    pub(crate) margin: f64,
    /// A fraction of the motion. A hit past it may be missed, or not be the first.
    pub(crate) until: f64,
}

/// Fractions of a motion from 0 to 1, in stretches that start doubling in length at `start`. One that would
/// be longer than `longest` takes all the rest.
pub(crate) fn doubling(
    start: f64,
    first: f64,
    longest: f64,
) -> impl Iterator<Item = (f64, f64)> + Clone {
    let end = move |length: f64| {
        if length > 0.0 && length <= longest { (start + length).min(1.0) } else { 1.0 }
    };
    let stretches =
        std::iter::successors(Some((0.0, end(first), first)), move |&(_, to, length)| {
            (to < 1.0).then(|| (to, end(2.0 * length), 2.0 * length))
        });
    stretches.map(|(from, to, _)| (from, to))
}

/// A mask of 0 is no filter.
pub(crate) fn accepts(mask: u32, flags: u32) -> bool {
    mask == 0 || mask & flags != 0
}

impl Shape {
    /// Whether two shapes overlap. Touching counts, except between rectangles. A point hits another
    /// within 1 on each axis, and a line within 0.5.
    pub fn overlaps(&self, other: impl Into<Shape>) -> bool {
        self.contact(other).is_some()
    }

    /// Where they overlap, if they do.
    pub fn contact(&self, other: impl Into<Shape>) -> Option<Contact> {
        Placed::new(self).contact(&Placed::new(&other.into()))
    }

    /// Where it first meets another as it moves in a straight line; for a point, that is a ray cast.
    /// Overlapping at the start is an impact at 0. Only a point is stopped by brushing along an edge.
    pub fn sweep(&self, motion: impl Into<Vec2>, other: impl Into<Shape>) -> Option<Impact> {
        Placed::new(self)
            .sweep(motion.into().as_dvec2(), 1.0, &Placed::new(&other.into()))
            .map(|cast| cast.impact)
    }

    /// Its bounds, with a point's tolerance.
    #[inline]
    pub(crate) fn reach(&self) -> Area {
        self.area().grow(if matches!(self.kind, Kind::Circle(_) | Kind::Rect) { 0.0 } else { 1.0 })
    }
}

/// A shape as a body has it.
#[derive(Clone, Copy)]
pub(crate) struct Placed<'a> {
    pub(crate) shape: &'a Shape,
    pub(crate) shift: DVec2,
    pub(crate) origin: Origin,
    /// Which of the other's parts it meets.
    pub(crate) mask: u32,
}

impl<'a> Placed<'a> {
    pub(crate) fn new(shape: &'a Shape) -> Self {
        Self { shape, shift: DVec2::ZERO, origin: Origin::default(), mask: 0 }
    }

    pub(crate) fn area(&self) -> Area {
        self.shape.area().shift(self.shift)
    }

    /// Visits each pair of parts, its own first, whose bounds are within a distance.
    pub(crate) fn part_pairs(
        &self,
        other: &Self,
        distance: f64,
        mut visit: impl FnMut(&Part<'_>, &Part<'_>) -> ControlFlow<()>,
    ) {
        let _ =
            self.shape.visit(self.shift, other.area().grow(distance), self.origin, &mut |own| {
                other.shape.visit(other.shift, own.area.grow(distance), other.origin, &mut |part| {
                    let is_wanted = accepts(self.mask, part.origin.flags)
                        && accepts(other.mask, own.origin.flags);
                    if is_wanted { visit(own, part) } else { ControlFlow::Continue(()) }
                })
            });
    }

    pub(crate) fn contact(&self, other: &Self) -> Option<Contact> {
        if let (Kind::Circle(own), Kind::Circle(radius)) = (&self.shape.kind, &other.shape.kind) {
            // Crowds are mostly circles, which need none of the machinery below.
            let center = other.shape.position.as_dvec2() + other.shift;
            let apart = self.shape.position.as_dvec2() + self.shift - center;
            let (depth, normal) = (own + radius - apart.length(), apart.normalize_or(DVec2::NEG_Y));
            let is_hit = depth >= -EPSILON
                && depth.is_finite()
                && accepts(self.mask, other.origin.flags)
                && accepts(other.mask, self.origin.flags);
            return is_hit.then(|| Contact {
                point: (center + normal * radius).as_vec2(),
                normal: normal.as_vec2(),
                depth: depth.max(0.0) as f32,
                tile: None,
            });
        }
        let (mut deepest, mut count) = (None::<Contact>, 0);
        self.part_pairs(other, 1.0, |own, part| {
            if let Some(contact) = part_contact(own, part) {
                deepest =
                    deepest.filter(|deepest| deepest.depth >= contact.depth).or(Some(contact));
                count += 1;
            }
            if count < MAX_CONTACTS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        deepest
    }

    pub(crate) fn sweep(&self, motion: DVec2, until: f64, other: &Self) -> Option<Cast> {
        let blocks =
            |_: &Part<'_>, gap: f64, normal: DVec2| gap < -EPSILON || normal.dot(motion) < 0.0;
        self.cast(Sweep { motion, margin: 0.0, until }, other, &blocks)
    }

    /// The first time that the gap is down to the margin, among the parts that `blocks` accepts. It is
    /// given the other's part, the gap at the start, and the normal.
    pub(crate) fn cast(
        &self,
        Sweep { motion, margin, until }: Sweep,
        other: &Placed<'_>,
        blocks: &dyn Fn(&Part<'_>, f64, DVec2) -> bool,
    ) -> Option<Cast> {
        let mut first = None::<Cast>;
        let near = other.area().union(other.area().shift(-motion)).grow(margin + EPSILON);
        let _ = self.shape.visit(self.shift, near, self.origin, &mut |own| {
            let start = own.area.grow(margin + 4.0 * EPSILON);
            for (from, to) in other.stretches(start, motion) {
                if first.map_or(until, |first| first.fraction.min(until)) < from {
                    break;
                }
                other.shape.visit(
                    other.shift,
                    start.swept(motion, from, to),
                    other.origin,
                    &mut |part| {
                        let is_in_the_way = start.crossing(motion, part.area).is_some();
                        let cast = (is_in_the_way && accepts(self.mask, part.origin.flags))
                            .then(|| part_cast(own, part, motion, margin, blocks))
                            .flatten();
                        first = cast
                            .filter(|cast| first.is_none_or(|first| cast.fraction < first.fraction))
                            .or(first);
                        if first.is_some_and(|first| first.fraction == 0.0) {
                            ControlFlow::Break(())
                        } else {
                            ControlFlow::Continue(())
                        }
                    },
                )?;
            }
            ControlFlow::Continue(())
        });
        first
    }

    /// Splits a motion where it crosses a shape of many parts, so that the near ones are visited first. On
    /// a grid, a diagonal then visits only the tiles beside it.
    fn stretches(&self, start: Area, motion: DVec2) -> impl Iterator<Item = (f64, f64)> {
        let has_parts =
            matches!(self.shape.kind, Kind::Group(_) | Kind::Tiles(_) | Kind::Custom(_));
        let grid = self.shape.tiles();
        let area = grid.map_or(self.area(), |grid| {
            grid.cells_area().shift(self.shape.position.as_dvec2() + self.shift)
        });
        let (from, to) = start.crossing(motion, area).filter(|_| has_parts).unwrap_or((1.0, 1.0));
        let pitch = start.size()
            + grid.map_or(DVec2::splat(64.0), |grid| 4.0 * grid.cell_size().as_dvec2());
        let length = (pitch / motion.abs()).min_element().max((to - from) * 1e-7);
        let steps = ((to - from) / length).ceil().max(1.0) as u32;
        let mark = move |step: u32| match step {
            0 => 0.0,
            _ if step == steps => 1.0,
            _ => from + length * f64::from(step),
        };
        let even = grid.map(|_| (0..steps).map(move |step| (mark(step), mark(step + 1))));
        let growing = grid.is_none().then(|| doubling(from, length, to - from));
        even.into_iter()
            .flatten()
            .chain(growing.into_iter().flatten())
            .filter(move |_| motion.is_finite())
    }
}

fn part_contact(a: &Part<'_>, b: &Part<'_>) -> Option<Contact> {
    let is_line = |part: &Part<'_>| part.points.len() <= 2 && part.radius == 0.0 && !part.is_rect;
    let tolerance = match (a.is_point, b.is_point) {
        // Their bounds are within 1 on each axis.
        (true, true) => f64::INFINITY,
        (true, _) | (_, true) if is_line(a) && is_line(b) => 0.5 + EPSILON,
        _ if a.is_rect && b.is_rect => -EPSILON,
        _ => EPSILON,
    };
    let (gap, normal) = Difference::new(a, b).gap();
    (gap <= tolerance).then(|| Contact {
        point: [a, b]
            .into_iter()
            .find(|part| part.is_point)
            .map_or_else(|| meeting_point(a, b, normal), |part| part.offset)
            .as_vec2(),
        normal: normal.as_vec2(),
        depth: (-gap).max(0.0) as f32,
        tile: b.origin.tile.or(a.origin.tile),
    })
}

fn part_cast(
    mover: &Part<'_>,
    obstacle: &Part<'_>,
    motion: DVec2,
    margin: f64,
    blocks: &dyn Fn(&Part<'_>, f64, DVec2) -> bool,
) -> Option<Cast> {
    let (difference, length) = (Difference::new(mover, obstacle), motion.length());
    let (gap, normal) = difference.gap();
    // A ray has to stop at the seam between two tiles, where it only brushes each.
    let margin = if mover.is_point { margin.max(2.0 * EPSILON) } else { margin };
    let (fraction, normal) = if gap <= margin + EPSILON {
        (0.0, normal)
    } else {
        let (distance, normal) = difference.cast(motion.try_normalize()?, margin)?;
        (distance.max(0.0) / length, normal)
    };
    (fraction <= 1.0 && blocks(obstacle, gap, normal)).then(|| {
        let moved = Part { offset: mover.offset + motion * fraction, ..*mover };
        let point =
            if mover.is_point { moved.offset } else { meeting_point(&moved, obstacle, normal) };
        let impact = Impact {
            fraction: fraction as f32,
            point: point.as_vec2(),
            normal: normal.as_vec2(),
            tile: obstacle.origin.tile,
        };
        Cast { fraction, normal, impact, is_one_way: obstacle.origin.one_way }
    })
}
