//! Makes straight lines of curves. It works in doubles, so that a curve stays true however far it is zoomed.

use koma_math::glam::DVec2;

use super::Segment;

/// The longest mitre, in half thicknesses from its corner.
pub(super) const MITER_LIMIT: f64 = 8.0;

/// A curve that needs more lines is halved, so that a half which is out of sight costs only one.
const LINES_PER_PIECE: f64 = 16.0;
const MAX_HALVINGS: u32 = 10;

#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub(super) at: DVec2,
    /// It is inside a curve, so a line turns round there whatever its join.
    pub(super) is_smooth: bool,
}

impl Point {
    #[inline]
    pub(super) fn corner(at: DVec2) -> Self {
        Self { at, is_smooth: false }
    }
}

/// What a path needs, in its own units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fineness {
    /// How far a line may stray from its curve.
    pub(super) tolerance: f64,
    /// Half the thickness of the line that follows it; 0 for a fill.
    pub(super) half_width: f64,
    /// The corners of a box outside of which nothing shows.
    pub(super) sight: Option<[DVec2; 2]>,
}

impl Fineness {
    pub(super) fn hides(&self, points: &[DVec2]) -> bool {
        self.sight.is_some_and(|[first, last]| {
            let (min, max) = points
                .iter()
                .fold((DVec2::MAX, DVec2::MIN), |(min, max), &at| (min.min(at), max.max(at)));
            (max.cmplt(first) | min.cmpgt(last)).any()
        })
    }
}

/// Gives `each` the points of every part, and whether it is closed. A part with no `Move` starts at its
/// first point.
pub(super) fn for_each_part(
    segments: &[Segment],
    fineness: &Fineness,
    points: &mut Vec<Point>,
    mut each: impl FnMut(&mut Vec<Point>, bool),
) {
    let mut has_lines = false;
    points.clear();
    for segment in segments.iter().chain([&Segment::Move(koma_math::Vec2::ZERO)]) {
        if matches!(segment, Segment::Move(_) | Segment::Close) {
            let is_closed = *segment == Segment::Close;
            if !points.is_empty() && (has_lines || is_closed) {
                each(points, is_closed);
            }
            points.clear();
        }
        has_lines = !matches!(segment, Segment::Move(_) | Segment::Close);
        let [first, ..] = *segment.points() else { continue };
        let from = points.last().map_or(first.as_dvec2(), |last| last.at);
        let curve = match *segment {
            Segment::Quadratic([control, to]) => {
                let (control, to) = (control.as_dvec2() * 2.0, to.as_dvec2());
                [from, (from + control) / 3.0, (to + control) / 3.0, to]
            }
            Segment::Cubic([first, second, to]) => {
                [from, first.as_dvec2(), second.as_dvec2(), to.as_dvec2()]
            }
            _ => {
                points.push(Point::corner(first.as_dvec2()));
                continue;
            }
        };
        if points.is_empty() {
            points.push(Point::corner(from));
        }
        add_curve(curve, fineness, ([true; 2], 0), points);
        points.pop();
        points.push(Point::corner(curve[3]));
    }
}

/// `ends` says which ends of this piece are those of the whole curve.
fn add_curve(
    curve @ [a, b, c, d]: [DVec2; 4],
    fineness: &Fineness,
    (ends, depth): ([bool; 2], u32),
    points: &mut Vec<Point>,
) {
    if fineness.hides(&curve) {
        return points.push(Point { at: d, is_smooth: true });
    }
    // Wang's bound on the error of even steps.
    let bend = (a - b * 2.0 + c).length_squared().max((b - c * 2.0 + d).length_squared()).sqrt();
    let count = (0.75 * bend / fineness.tolerance).sqrt().ceil().max(1.0);
    if count > LINES_PER_PIECE && depth < MAX_HALVINGS {
        let (ab, bc, cd) = (a.midpoint(b), b.midpoint(c), c.midpoint(d));
        let (abc, bcd) = (ab.midpoint(bc), bc.midpoint(cd));
        let middle = abc.midpoint(bcd);
        add_curve([a, ab, abc, middle], fineness, ([ends[0], false], depth + 1), points);
        return add_curve([middle, bcd, cd, d], fineness, ([false, ends[1]], depth + 1), points);
    }
    let at = |t: f64| {
        a + ((b - a) * 3.0 + ((a - b * 2.0 + c) * 3.0 + (d - a + (b - c) * 3.0) * t) * t) * t
    };
    let step = count.min(LINES_PER_PIECE).recip();
    // A cap or a join follows the last line, so the lines there shorten until they point as the curve does.
    let halvings = |is_end: bool, place: &dyn Fn(f64) -> DVec2| {
        let heading = |t: f64| (place(t) - place(0.0)).normalize_or_zero();
        let is_askew = |&halvings: &i32| {
            heading(step * 0.5_f64.powi(halvings)).distance(heading(step * 1e-3))
                * fineness.half_width
                * MITER_LIMIT
                > fineness.tolerance * 2.0
        };
        if is_end && fineness.half_width > 0.0 {
            (0..8).take_while(is_askew).count() as i32
        } else {
            0
        }
    };
    let early = (1..=halvings(ends[0], &at)).rev().map(|halvings| step * 0.5_f64.powi(halvings));
    let even = (1..count.min(LINES_PER_PIECE) as u32).map(|index| f64::from(index) * step);
    let late = (1..=halvings(ends[1], &|t| at(1.0 - t)))
        .map(|halvings| 1.0 - step * 0.5_f64.powi(halvings));
    points.extend(
        early.chain(even).chain(late).chain([1.0]).map(|t| Point { at: at(t), is_smooth: true }),
    );
}
