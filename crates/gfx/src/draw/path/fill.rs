//! From a path and its options to its outline.

use koma_math::glam::DVec2;
use koma_math::{Affine2, Color, Vec2};

use super::flatten::{Fineness, MITER_LIMIT, Point, for_each_part};
use super::outline::Outline;
use super::plane::{LOOSE_MARGIN, doubled, transformed};
use super::stroke::{Leg, Stroker};
use super::{Dash, FillRule, Pen, Segment};
use crate::draw::{Paint, Recorder};

/// How far a flattened curve may stray, in pixels.
const TOLERANCE: f64 = 0.025;

/// Which of the room's lists holds the path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Figure {
    Corners { is_closed: bool },
    Segments,
}

pub(super) struct Job {
    pub(super) figure: Figure,
    pub(super) pen: Option<Pen>,
    pub(super) fill_rule: FillRule,
    pub(super) gradient: Option<(Color, Color, Vec2)>,
    pub(super) paint: Paint,
    /// From the path's coordinates to the scope's.
    pub(super) placement: Affine2,
}

/// Working memory, kept so that paths do not allocate.
#[derive(Default)]
pub(crate) struct Room {
    pub(super) corners: Vec<Vec2>,
    pub(super) segments: Vec<Segment>,
    points: Vec<Point>,
    dash: Vec<Point>,
    legs: Vec<Leg>,
    pub(super) outline: Outline,
}

impl Room {
    #[inline]
    pub(super) fn set_corners(&mut self, corners: impl IntoIterator<Item = impl Into<Vec2>>) {
        self.corners.clear();
        self.corners.extend(corners.into_iter().map(Into::into));
    }

    /// The corners of the box around the path's points; `None` if there are none or one is not finite.
    #[inline]
    fn bounds(&self, figure: Figure) -> Option<[DVec2; 2]> {
        let grow = |(min, max, sum): (Vec2, Vec2, Vec2), &at: &Vec2| {
            (min.min(at), max.max(at), sum + at * 0.0)
        };
        let none = (Vec2::MAX, Vec2::MIN, Vec2::ZERO);
        let (min, max, zero_if_finite) = match figure {
            Figure::Corners { .. } => self.corners.iter().fold(none, grow),
            Figure::Segments => self.segments.iter().flat_map(Segment::points).fold(none, grow),
        };
        (zero_if_finite == Vec2::ZERO && min.x <= max.x).then(|| [min.as_dvec2(), max.as_dvec2()])
    }

    /// Gathers the outline. Returns false if a line has too many dashes.
    #[inline]
    fn trace(&mut self, figure: Figure, pen: Option<&Pen>, fineness: &Fineness) -> bool {
        let Self { corners, segments, points, dash, legs, outline } = self;
        if let (Figure::Corners { .. }, None) = (figure, pen) {
            corners.iter().for_each(|corner| outline.line_to(corner.as_dvec2()));
            outline.close();
            return true;
        }
        let mut is_whole = true;
        let mut add = |points: &mut Vec<Point>, is_closed: bool| {
            let Some(pen) = pen else {
                points.iter().for_each(|point| outline.line_to(point.at));
                return outline.close();
            };
            let mut stroker = Stroker { pen, fineness, legs, outline };
            match pen.dash.is_set() {
                true => is_whole = is_whole && stroker.add_dashes(points, is_closed, dash),
                false => stroker.add(points, is_closed, DVec2::X),
            }
        };
        if let Figure::Corners { is_closed } = figure {
            points.clear();
            points.extend(corners.iter().map(|corner| Point::corner(corner.as_dvec2())));
            add(points, is_closed);
        } else {
            // Where a dash falls depends on the length of all that is before it.
            let sight = fineness.sight.filter(|_| pen.is_none_or(|pen| !pen.dash.is_set()));
            for_each_part(segments, &Fineness { sight, ..*fineness }, points, add);
        }
        is_whole
    }
}

impl Recorder {
    pub(super) fn push_path(&mut self, job: &Job) {
        let is_smooth = job.paint.smooth_edges(self);
        if let (Some(pen), Figure::Corners { is_closed }, None, true) =
            (&job.pen, job.figure, job.gradient, is_smooth)
            && !pen.dash.is_set()
            && self.push_strip(is_closed, pen, &job.paint)
        {
            return;
        }
        if job.pen.is_none()
            && job.figure != Figure::Segments
            && job.gradient.is_none()
            && is_smooth
            && self.push_small_polygon(job)
        {
            return;
        }
        self.push_outline(job, is_smooth);
    }

    #[inline(never)]
    fn push_outline(&mut self, job: &Job, is_smooth: bool) {
        let Some(bounds) = self.scratch.path.bounds(job.figure) else { return };
        let world_from_local = doubled(&self.scopes.local.transform) * doubled(&job.placement);
        let mut half_width = job.pen.map_or(0.0, |pen| f64::from(pen.thickness) * 0.5);
        if job.pen.is_some() && (half_width.is_nan() || half_width <= 0.0) {
            return;
        }
        let Some(plane) = self.plane(world_from_local, bounds, half_width) else { return };
        if job.pen.is_some() && !is_smooth {
            half_width = half_width.max(0.5 / plane.pixels_per_unit);
        }

        // A gradient spans what is out of sight too.
        let needs_sight = (job.figure == Figure::Segments || job.pen.is_some())
            && plane.is_cropped
            && job.gradient.is_none();
        let sight = needs_sight.then(|| {
            let [min, max] =
                transformed(plane.from_local.inverse(), plane.area.map(|corner| corner.as_dvec2()));
            let reach = half_width * MITER_LIMIT
                + f64::from(LOOSE_MARGIN) * (max - min).max_element()
                    / f64::from((plane.area[1] - plane.area[0]).min_element());
            [min - reach, max + reach]
        });
        // A speck keeps its shape too, and in a batch may yet be enlarged.
        let speck = ((bounds[1] - bounds[0]).max_element() + half_width * 2.0)
            / if self.is_retaining { 1024.0 } else { 128.0 };
        let fineness = Fineness {
            tolerance: (TOLERANCE / plane.pixels_per_unit).min(speck.max(1e-30)),
            half_width,
            sight,
        };
        let limit = [plane.area[0].as_dvec2() - 4.0, plane.area[1].as_dvec2() + 4.0];
        let direction = job.gradient.map_or(Vec2::ZERO, |(_, _, direction)| direction);
        self.scratch.path.outline.begin(plane.from_local, limit, direction);
        if self.scratch.path.trace(job.figure, job.pen.as_ref(), &fineness) {
            self.push_cells(job, &plane, world_from_local.matrix2.determinant() < 0.0);
        } else if let Some(pen @ Pen { dash: Dash { lengths: Some([dash, gap]), .. }, .. }) =
            job.pen
        {
            let paint = Paint { alpha: job.paint.alpha * dash / (dash + gap), ..job.paint };
            self.push_path(&Job { pen: Some(Pen { dash: Dash::NONE, ..pen }), paint, ..*job });
        }
    }
}
