//! Cuts paths into triangles with lyon. The work is done in the target's pixels, so that curves
//! are as fine as the zoom needs and no finer.

use koma_math::{Rect, Vec2};
use lyon_tessellation::math::{Point, point};
use lyon_tessellation::path::PathEvent;
use lyon_tessellation::{
    self as lyon, BuffersBuilder, FillOptions, FillTessellator, FillVertex, StrokeOptions,
    StrokeTessellator, StrokeVertex, TessellationError,
};

use super::path::Segment;
use super::smooth::{Boundary, Solid, Triangle};
use super::{Cap, FillRule, Join};

/// Past this many pixels, floats are too coarse for lyon's geometry.
const MAX_REACH: f32 = 1e8;

#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub(super) thickness: f32,
    pub(super) cap: Cap,
    pub(super) join: Join,
}

pub(super) struct Job {
    /// Pixels for each unit of the path.
    pub(super) scale: f32,
    pub(super) stroke: Option<Stroke>,
    pub(super) fill_rule: FillRule,
    pub(super) smooth: bool,
    /// Whether drawing a pixel twice would differ from drawing it once.
    pub(super) overlap_shows: bool,
}

#[derive(Default)]
pub(super) struct Tessellator {
    filler: FillTessellator,
    stroker: StrokeTessellator,
    events: Vec<PathEvent>,
    stroke_events: Vec<PathEvent>,
    solid: Solid,
    boundary: Boundary,
    triangles: Vec<Triangle>,
}

impl Tessellator {
    /// Triangles in the path's own units; none if the path is not usable.
    pub(super) fn run(&mut self, segments: &[Segment], job: &Job) -> Vec<Triangle> {
        let mut triangles = std::mem::take(&mut self.triangles);
        let points = || segments.iter().flat_map(Segment::points).map(|point| *point * job.scale);
        let width = job.stroke.map_or(1.0, |stroke| stroke.thickness * job.scale);
        let usable = width > 0.0
            && width < MAX_REACH
            && points().all(|p| p.abs().cmplt(Vec2::splat(MAX_REACH)).all());
        let Some(bounds) = Rect::from_points(points()).filter(|_| usable && job.scale > 0.0) else {
            return triangles;
        };
        // Working near zero keeps precision in a world that is large.
        let center = bounds.center();
        let tolerance = ((bounds.size().max_element() + width) * 1e-6).max(0.05);
        self.collect_events(segments, |point| point * job.scale - center);
        if self.cut(job, width, tolerance, &mut triangles).is_err() {
            triangles.clear();
            // After an error, lyon's tessellator is left in the middle of its sweep.
            self.filler = FillTessellator::new();
        }
        // A line thinner than a pixel is drawn one pixel wide and fainter.
        let weight = if job.smooth { width.min(1.0) } else { 1.0 };
        for (point, coverage) in triangles.iter_mut().flatten() {
            (*point, *coverage) = ((*point + center) / job.scale, *coverage * weight);
        }
        triangles
    }

    pub(super) fn recycle(&mut self, emptied: Vec<Triangle>) {
        self.triangles = emptied;
    }

    fn cut(
        &mut self,
        job: &Job,
        width: f32,
        tolerance: f32,
        out: &mut Vec<Triangle>,
    ) -> Result<(), TessellationError> {
        // Whether the edge can be moved inward by moving vertices, with no second tessellation.
        let mut simple = true;
        if let Some(stroke) = job.stroke {
            self.stroke(stroke, width.max(1.0), tolerance)?;
            if job.overlap_shows {
                self.boundary.trace(&self.solid);
                self.fill_boundary(0.0)?;
                simple = false;
            }
        } else if !self.solid.set_if_convex(&self.events) {
            self.fill(job.fill_rule, tolerance)?;
            simple = false;
        }
        if job.smooth {
            self.boundary.trace(&self.solid);
            self.boundary.fringe(out);
            match simple {
                true => self.boundary.pull_inward(&mut self.solid),
                false => self.fill_boundary(-0.5)?,
            }
        }
        out.extend(self.solid.triangles().map(|corners| corners.map(|corner| (corner, 1.0))));
        Ok(())
    }

    /// A part with no `Move` starts at its first point.
    fn collect_events(&mut self, segments: &[Segment], place: impl Fn(Vec2) -> Vec2) {
        let place = |at: Vec2| to_point(place(at));
        self.events.clear();
        let mut part: Option<(Point, Point)> = None;
        for segment in segments {
            if let (Segment::Move(_) | Segment::Close, Some((first, last))) = (segment, part) {
                self.events.push(PathEvent::End { last, first, close: *segment == Segment::Close });
                part = None;
            }
            let [start, ..] = *segment.points() else { continue };
            let began = part.is_none();
            let (first, from) = part.unwrap_or((place(start), place(start)));
            if began {
                self.events.push(PathEvent::Begin { at: first });
            }
            let event = match *segment {
                Segment::Line(to) if !began => Some(PathEvent::Line { from, to: place(to) }),
                Segment::Quadratic(points) => {
                    let [ctrl, to] = points.map(place);
                    Some(PathEvent::Quadratic { from, ctrl, to })
                }
                Segment::Cubic(points) => {
                    let [ctrl1, ctrl2, to] = points.map(place);
                    Some(PathEvent::Cubic { from, ctrl1, ctrl2, to })
                }
                _ => None,
            };
            self.events.extend(event);
            part = Some((first, event.map_or(from, |event| event.to())));
        }
        self.events.extend(part.map(|(first, last)| PathEvent::End { last, first, close: false }));
    }

    fn stroke(
        &mut self,
        stroke: Stroke,
        width: f32,
        tolerance: f32,
    ) -> Result<(), TessellationError> {
        let options = StrokeOptions::tolerance(tolerance)
            .with_line_width(width)
            .with_line_cap(match stroke.cap {
                Cap::Butt => lyon::LineCap::Butt,
                Cap::Square => lyon::LineCap::Square,
                Cap::Round => lyon::LineCap::Round,
            })
            .with_line_join(match stroke.join {
                Join::Miter => lyon::LineJoin::Miter,
                Join::Bevel => lyon::LineJoin::Bevel,
                Join::Round => lyon::LineJoin::Round,
            });
        let position = |vertex: StrokeVertex<'_, '_>| Vec2::from(vertex.position().to_array());
        let mut output = BuffersBuilder::new(self.solid.cleared(), position);
        even_out_hairpins(&self.events, width, &mut self.stroke_events);
        self.stroker.tessellate(self.stroke_events.iter().copied(), &options, &mut output)?;
        self.solid.orient_each();
        Ok(())
    }

    fn fill(&mut self, rule: FillRule, tolerance: f32) -> Result<(), TessellationError> {
        let options = FillOptions::tolerance(tolerance).with_fill_rule(match rule {
            FillRule::NonZero => lyon::FillRule::NonZero,
            FillRule::EvenOdd => lyon::FillRule::EvenOdd,
        });
        let position = |vertex: FillVertex<'_>| Vec2::from(vertex.position().to_array());
        let mut output = BuffersBuilder::new(self.solid.cleared(), position);
        self.filler.tessellate(self.events.iter().copied(), &options, &mut output)?;
        self.solid.orient_all();
        Ok(())
    }

    /// Fills the traced boundary, moved outward by `offset`, with triangles that never overlap.
    fn fill_boundary(&mut self, offset: f32) -> Result<(), TessellationError> {
        self.events.clear();
        for corners in self.boundary.loops() {
            let mut points = corners.iter().map(|corner| to_point(corner.offset(offset)));
            let Some(first) = points.next() else { continue };
            self.events.push(PathEvent::Begin { at: first });
            let last = points
                .fold(first, |from, to| self.events.push_mut(PathEvent::Line { from, to }).to());
            self.events.push(PathEvent::End { last, first, close: true });
        }
        self.fill(FillRule::NonZero, 0.01)
    }
}

/// lyon notices that the inside of a sharp turn reaches past its segments only if it passes both.
/// With one long and one short, the stroke would bulge, so the long one is split to match.
fn even_out_hairpins(events: &[PathEvent], width: f32, out: &mut Vec<PathEvent>) {
    out.clear();
    for mut event in events.iter().copied() {
        if let (
            Some(&PathEvent::Line { from: start, to: corner }),
            PathEvent::Line { to: end, .. },
        ) = (out.last(), event)
        {
            let (before, after) = (corner - start, end - corner);
            let lengths = [before.length(), after.length()];
            let reach = width * 0.5 * before.cross(after).abs()
                / (lengths[0] * lengths[1] + before.dot(after));
            if lengths[0] < reach && reach <= lengths[1] {
                let split = corner + after * (lengths[0] / lengths[1]);
                out.push(PathEvent::Line { from: corner, to: split });
                event = PathEvent::Line { from: split, to: end };
            } else if lengths[1] < reach && reach <= lengths[0] {
                let split = corner - before * (lengths[1] / lengths[0]);
                out.pop();
                out.extend(
                    [(start, split), (split, corner)]
                        .map(|(from, to)| PathEvent::Line { from, to }),
                );
            }
        }
        out.push(event);
    }
}

fn to_point(at: Vec2) -> Point {
    point(at.x, at.y)
}
