//! The outline of a line: along its left side, round its end, and back along the other.
//!
//! The outline may overlap itself, but winds only one way, so filling it gives the line.

use std::f64::consts::PI;

use koma_math::glam::DVec2;

use super::flatten::{Fineness, MITER_LIMIT, Point};
use super::outline::Outline;
use super::{Cap, Dash, Join};

const MAX_ARC_LINES: f64 = 2048.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pen {
    pub(crate) thickness: f32,
    pub(crate) cap: Cap,
    pub(crate) join: Join,
    pub(crate) dash: Dash,
}

impl Pen {
    pub(crate) const THIN: Self =
        Self { thickness: 1.0, cap: Cap::Butt, join: Join::Miter, dash: Dash::NONE };
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Leg {
    from: Point,
    along: DVec2,
    length: f64,
}

pub(super) struct Stroker<'a> {
    pub(super) pen: &'a Pen,
    pub(super) fineness: &'a Fineness,
    pub(super) legs: &'a mut Vec<Leg>,
    pub(super) outline: &'a mut Outline,
}

impl Stroker<'_> {
    /// `heading` is the way that a line with no length faces.
    pub(super) fn add(&mut self, points: &[Point], is_closed: bool, heading: DVec2) {
        let Some((&first, rest)) = points.split_first() else { return };
        let mut last = first;
        self.legs.clear();
        for next in rest.iter().chain(is_closed.then_some(&first)) {
            let length = last.at.distance(next.at);
            if length > self.fineness.tolerance * 1e-4 {
                self.legs.push(Leg { from: last, along: (next.at - last.at) / length, length });
                last = *next;
            } else {
                last.is_smooth &= next.is_smooth;
            }
        }
        let is_closed = is_closed && !self.legs.is_empty();
        if self.legs.is_empty() {
            self.legs.push(Leg { from: first, along: heading, length: 0.0 });
        }
        let count = self.legs.len();
        let back = |leg: Leg| Leg { along: -leg.along, ..leg };
        if is_closed {
            for index in 0..count {
                self.join(
                    self.legs[index].from,
                    self.legs[(index + count - 1) % count],
                    self.legs[index],
                );
            }
            self.outline.close();
        } else {
            (1..count).for_each(|index| {
                self.join(self.legs[index].from, self.legs[index - 1], self.legs[index])
            });
            self.cap(last.at, self.legs[count - 1].along);
        }
        for index in (usize::from(!is_closed)..count).rev() {
            self.join(
                self.legs[index].from,
                back(self.legs[index]),
                back(self.legs[(index + count - 1) % count]),
            );
        }
        if !is_closed {
            self.cap(first.at, -self.legs[0].along);
        }
        self.outline.close();
    }

    #[inline]
    fn join(&mut self, point: Point, before: Leg, after: Leg) {
        let Fineness { half_width, tolerance, .. } = *self.fineness;
        let [from, to] = [before, after].map(|leg| leg.along.perp() * -half_width);
        let (sine, cosine) = (before.along.perp_dot(after.along), before.along.dot(after.along));
        // Of half the turn.
        let tangent = sine / (1.0 + cosine);
        let is_inside = sine < 0.0;
        let is_mitred = match (cosine > -0.999, is_inside) {
            (false, _) => false,
            (true, true) => -tangent * half_width * 2.0 <= before.length.min(after.length),
            (true, false) if self.pen.join == Join::Miter && !point.is_smooth => {
                1.0 + tangent * tangent <= MITER_LIMIT * MITER_LIMIT
            }
            (true, false) => tangent * tangent * half_width < tolerance,
        };
        if is_mitred {
            return self.outline.line_to(point.at + (from + to) / (1.0 + cosine));
        }
        self.outline.line_to(point.at + from);
        if is_inside {
            // By way of the corner, each leg keeps the whole of its rectangle.
            self.outline.line_to(point.at);
        } else if point.is_smooth || self.pen.join == Join::Round {
            self.arc(point.at, from, sine.abs().atan2(cosine));
        }
        self.outline.line_to(point.at + to);
    }

    fn cap(&mut self, end: DVec2, along: DVec2) {
        let forward = along * self.fineness.half_width;
        let end = if self.pen.cap == Cap::Square { end + forward } else { end };
        self.outline.line_to(end - forward.perp());
        if self.pen.cap == Cap::Round {
            self.arc(end, -forward.perp(), PI);
        }
        self.outline.line_to(end + forward.perp());
    }

    /// The points between the ends of a clockwise arc.
    fn arc(&mut self, center: DVec2, from: DVec2, angle: f64) {
        let longest =
            (8.0 * self.fineness.tolerance / self.fineness.half_width).sqrt().min(PI / 4.0);
        let count = (angle / longest).ceil().clamp(1.0, MAX_ARC_LINES);
        let step = angle / count;
        // Set out a little, so that the lines enclose as much as the arc does.
        let (turn, mut spoke) = (DVec2::from_angle(step), from * (1.0 + step * step / 12.0));
        for _ in 1..count as u32 {
            spoke = turn.rotate(spoke);
            self.outline.line_to(center + spoke);
        }
    }
}
