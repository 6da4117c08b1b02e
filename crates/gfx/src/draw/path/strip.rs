//! The quick way for a line whose segments meet in mitres and cannot overlap: one record for each.

use koma_math::Vec2;

use super::outline::is_convex;
use super::{Cap, Join, Pen};
use crate::draw::{Paint, Recorder};
use crate::record::{Quad, flags, pack_color};
use crate::shader::Features;

/// How far a mitre may stand out from the join that was asked for, in pixels.
const TOLERANCE: f32 = 0.05;
/// Further out, floats place a corner too coarsely.
const MAX_PIXELS: f32 = 65_536.0;

/// A corner between two segments.
#[derive(Clone, Copy)]
struct Miter {
    /// To the edge of a line that is two thick.
    offset: Vec2,
    /// How far that runs along either segment.
    slant: f32,
}

impl Miter {
    /// Past a right angle its slant is infinite.
    #[inline]
    fn between(before: Vec2, after: Vec2) -> Self {
        let cosine = before.dot(after);
        let offset = (before + after).perp() * (1.0 + cosine).recip();
        Self { offset, slant: if cosine > -0.01 { offset.dot(after).abs() } else { f32::INFINITY } }
    }
}

impl Recorder {
    /// Returns false, having added nothing, if the line needs the general way.
    #[inline]
    pub(super) fn push_strip(&mut self, is_closed: bool, pen: &Pen, paint: &Paint) -> bool {
        let (setup, transform) = (self.scopes.setup(), self.scopes.local.transform);
        let (Some(pixels_from_world), corners @ [first, .., last]) =
            (setup.pixels_from_world(), &self.scratch.path.corners[..])
        else {
            return false;
        };
        let (x_axis, y_axis) = (transform.matrix2.x_axis, transform.matrix2.y_axis);
        let handedness = x_axis.perp_dot(y_axis).signum();
        let (half_width, pixel) =
            (pen.thickness * 0.5 * x_axis.length(), pixels_from_world.x_axis.length().recip());
        let is_even =
            (x_axis.perp() * handedness).distance_squared(y_axis) < x_axis.length_squared() * 1e-8;
        let is_near = |at: &Vec2| {
            (*pixels_from_world * transform).transform_point2(*at).abs().max_element() < MAX_PIXELS
        };
        if !(is_even && half_width > 0.0 && half_width < pixel * MAX_PIXELS && is_near(first))
            || (is_closed && !is_convex(corners))
        {
            return false;
        }
        let reach = half_width + setup.edge_margin() * pixel;
        let max_slant = if pen.join == Join::Miter {
            f32::MAX
        } else {
            (TOLERANCE * pixel / half_width).sqrt()
        };
        // If every segment makes headway along it, the line cannot come back to itself.
        let axis = transform.transform_vector2(*last - *first);
        let caps = match pen.cap {
            Cap::Butt => 0,
            Cap::Square => flags::LONG_CAPS,
            Cap::Round => flags::LONG_CAPS | flags::ROUND_CAPS,
        };
        let color = pack_color(paint.ink(self));
        if !self.join_run(paint, None, Features::STRIPS) {
            return true;
        }

        let (corners, quads) = (&self.scratch.path.corners, &mut self.frame.geometry.quads);
        let (start, count) = (quads.len(), corners.len() - usize::from(!is_closed));
        let at = |index: usize| {
            transform.transform_point2(
                corners[if index < corners.len() { index } else { index - corners.len() }],
            )
        };
        let leg = |from: Vec2, to: Vec2| {
            let length = from.distance(to);
            ((to - from) * length.recip(), length)
        };
        let (mut from, mut to) = (at(0), at(1));
        let (mut along, mut length) = leg(from, to);
        let mut near =
            Miter::between(if is_closed { leg(at(count - 1), from).0 } else { along }, along);
        let mut fits = true;
        quads.extend((0..count).map(|index| {
            let is_last = index + 1 == count && !is_closed;
            let next = if is_last { to } else { at(index + 2) };
            let (next_along, next_length) = if is_last { (along, length) } else { leg(to, next) };
            let far = Miter::between(along, next_along);
            fits &= (reach * (near.slant + far.slant) <= length)
                & (far.slant <= max_slant)
                & (is_closed | (along.dot(axis) > 0.0))
                & (length < pixel * MAX_PIXELS);
            let ends = if index == 0 && !is_closed { flags::FIRST } else { 0 }
                | if is_last { flags::LAST } else { 0 };
            let offset = far.offset * handedness;
            let data = [offset.x, offset.y, half_width, length + half_width * 2.0 + pixel * 16.0]
                .map(f32::to_bits);
            let quad = Quad::new(
                [from, to, near.offset * handedness],
                data,
                color,
                flags::STRIP | caps | ends,
            );
            (from, to, along, length, near) = (to, next, next_along, next_length, far);
            quad
        }));
        if !fits {
            quads.truncate(start);
        }
        fits
    }
}
