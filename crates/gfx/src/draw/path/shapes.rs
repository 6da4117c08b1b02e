//! Lines and shapes that are drawn as paths: dashed ones, and those whose coverage cannot be told from the
//! distance to their edge.

use std::f32::consts::{FRAC_PI_2, PI};

use koma_math::{Affine2, Vec2, vec2};

use super::fill::{Figure, Job};
use super::{Cap, Dash, FillRule, Join, Pen, Segment};
use crate::draw::shape::{Gradient, Shape};
use crate::draw::{Paint, Recorder};
use crate::record::flags;

/// A curve of a smaller radius, in pixels, is no edge to speak of.
const MIN_RADIUS: f32 = 2.0;
/// The most that one axis may be stretched against the other.
const MAX_STRETCH: f32 = 2.0;

impl Recorder {
    #[inline(never)]
    pub(in crate::draw) fn push_dashed_line(
        &mut self,
        ends: [Vec2; 2],
        pen: Pen,
        gradient: Option<Gradient>,
        paint: Paint,
    ) {
        self.scratch.path.set_corners(ends);
        self.push_path(&Job {
            figure: Figure::Corners { is_closed: false },
            pen: Some(pen),
            fill_rule: FillRule::NonZero,
            gradient: gradient.map(|Gradient { from, to, .. }| (from, to, ends[1] - ends[0])),
            paint,
            placement: Affine2::IDENTITY,
        });
    }

    #[inline(never)]
    pub(in crate::draw) fn push_as_path(
        &mut self,
        [corner, across, down]: [Vec2; 3],
        shape: Shape,
        paint: Paint,
        has_extras: bool,
    ) -> bool {
        let extras = has_extras.then_some(&self.scratch.extras);
        let dash = extras
            .map(|extras| extras.dash)
            .filter(|dash| dash.is_set() && shape.outline.is_some());
        let placement = Affine2::from_cols(
            across / shape.size.x,
            down / shape.size.y,
            corner + (across + down) * 0.5,
        );
        // A path has none of these, nor a `uv` for an effect.
        let is_plain = || {
            !(self.scopes.local.snap
                || self.effect().is_some()
                || extras.is_some_and(|extras| extras.snap || extras.corners.is_some()))
                && shape.gradient.is_none_or(|gradient| gradient.angle.is_some())
                && paint.smooth_edges(self)
        };
        if dash.is_none() && !(self.is_awkward(&shape, &placement) && is_plain()) {
            return false;
        }

        let segments = &mut self.scratch.path.segments;
        segments.clear();
        let (half, spread) =
            (shape.size * 0.5, shape.outline.map_or(0.0, |thickness| thickness * 0.5));
        let cap = if shape.flags & flags::ROUND_CAPS != 0 { Cap::Round } else { Cap::Butt };
        let mut pen = shape.outline.map(|thickness| Pen {
            thickness,
            cap,
            join: Join::Miter,
            dash: dash.unwrap_or(Dash::NONE),
        });
        if shape.flags & flags::KIND == flags::ARC {
            add_arc(segments, Vec2::ZERO, half, -shape.radius * PI, shape.radius * 2.0 * PI);
            segments.extend(pen.is_none().then_some(Segment::Line(Vec2::ZERO)));
        } else if shape.flags == flags::ELLIPSE
            || (shape.radius == f32::INFINITY && half.x == half.y && dash.is_some())
        {
            add_arc(segments, Vec2::ZERO, half, 0.0, 2.0 * PI);
            segments.push(Segment::Close);
        } else if dash.is_some() {
            add_box(segments, half, shape.radius - spread);
        } else if pen.take().is_none() || spread > 0.0 {
            add_box(segments, half + spread, shape.radius);
            if spread > 0.0 && spread < half.min_element() {
                let hole = segments.len();
                add_box(segments, half - spread, shape.radius - spread * 2.0);
                // Mirrored, it runs the other way.
                segments[hole..]
                    .iter_mut()
                    .flat_map(Segment::points_mut)
                    .for_each(|point| point.x = -point.x);
            }
        }
        self.push_path(&Job {
            figure: Figure::Segments,
            pen,
            fill_rule: FillRule::NonZero,
            gradient: shape.gradient.and_then(|Gradient { from, to, angle }| {
                Some((from, to, Vec2::from_angle(angle?)))
            }),
            paint,
            placement,
        });
        true
    }

    /// Whether it is tiny and curved, or much slanted or squashed. An upright box is right however squashed.
    #[inline]
    fn is_awkward(&self, shape: &Shape, placement: &Affine2) -> bool {
        let matrix = self.scopes.local.transform.matrix2 * placement.matrix2;
        let (x_axis, y_axis) = (matrix.x_axis, matrix.y_axis);
        let (area, squares) =
            (x_axis.perp_dot(y_axis).abs(), x_axis.length_squared() + y_axis.length_squared());
        let is_stretched = squares > area * (MAX_STRETCH + MAX_STRETCH.recip());
        if shape.flags == flags::BOX {
            return is_stretched && (shape.radius > 0.0 || x_axis.dot(y_axis).abs() > area * 0.1);
        }
        let zoom = self
            .scopes
            .setup()
            .pixels_from_world()
            .map_or(f32::INFINITY, |pixels| pixels.x_axis.length());
        is_stretched || shape.size.min_element() * 0.5 * (area / squares.sqrt()) * zoom < MIN_RADIUS
    }
}

/// Clockwise from its top left.
fn add_box(segments: &mut Vec<Segment>, half: Vec2, radius: f32) {
    let radius = radius.max(0.0).min(half.min_element());
    segments.push(Segment::Move(vec2(radius, 0.0) - half));
    for (side, quarter) in
        [(1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0)].into_iter().zip(-1_i8..)
    {
        add_arc(
            segments,
            (half - radius) * Vec2::from(side),
            Vec2::splat(radius),
            f32::from(quarter) * FRAC_PI_2,
            FRAC_PI_2,
        );
    }
    segments.push(Segment::Close);
}

/// A line to its start, and then curves of at most an eighth of a turn.
fn add_arc(segments: &mut Vec<Segment>, center: Vec2, radii: Vec2, start: f32, sweep: f32) {
    let count = (sweep / (PI / 4.0)).ceil();
    let (step, place) = (sweep / count, |spoke: Vec2| center + spoke * radii);
    let handle = (step / 4.0).tan() * 4.0 / 3.0;
    segments.push(Segment::Line(place(Vec2::from_angle(start))));
    segments.extend((0..count as u8).filter(|_| radii != Vec2::ZERO).map(|index| {
        let [from, to] =
            [index, index + 1].map(|index| Vec2::from_angle(start + step * f32::from(index)));
        Segment::Cubic([from + from.perp() * handle, to - to.perp() * handle, to].map(place))
    }));
}
