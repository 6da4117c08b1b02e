//! Cuts a line into dashes.

use koma_math::glam::DVec2;

use super::flatten::Point;
use super::stroke::Stroker;

/// With more dashes than this in sight, a line is drawn solid and fainter.
const MAX_DASHES: f64 = 100_000.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Dash {
    /// Of a dash and of a gap.
    pub(crate) lengths: Option<[f32; 2]>,
    pub(crate) offset: f32,
}

impl Dash {
    pub(crate) const NONE: Self = Self { lengths: None, offset: 0.0 };

    /// With no gap, or lengths that make no sense, the line is solid.
    #[inline]
    pub(crate) fn is_set(&self) -> bool {
        self.lengths.is_some_and(|[dash, gap]| {
            dash >= 0.0 && gap > 0.0 && (dash + gap + self.offset).is_finite()
        })
    }
}

impl Stroker<'_> {
    /// Returns false, having added nothing, if there would be too many. `dash` is kept for its room.
    pub(super) fn add_dashes(
        &mut self,
        points: &[Point],
        is_closed: bool,
        dash: &mut Vec<Point>,
    ) -> bool {
        let [on, off] = self.pen.dash.lengths.unwrap_or_default().map(f64::from);
        let (period, offset) = (on + off, f64::from(self.pen.dash.offset));
        let sight = self.fineness.sight;
        let legs = || {
            let ends = points.iter().zip(points[1..].iter().chain(is_closed.then_some(&points[0])));
            ends.filter(|(from, to)| from.at != to.at)
        };
        if legs()
            .map(|(from, to)| seen_part(sight, from.at, to.at))
            .map(|[start, end]| end - start)
            .sum::<f64>()
            > period * MAX_DASHES
        {
            return false;
        }

        // On a closed line, a dash that starts it is left until the last can join it.
        let start = offset.rem_euclid(period);
        let mut postponed = if is_closed && start < on { on - start } else { 0.0 };
        let (mut travelled, mut heading) = (0.0, DVec2::X);
        dash.clear();
        for lap in 0..2 {
            for (from, to) in legs() {
                let length = from.at.distance(to.at);
                heading = (to.at - from.at) / length;
                let [near, far] = seen_part(sight, from.at, to.at);
                let [near, far] = match lap {
                    0 => [near.max(postponed - travelled), far],
                    _ => [near, far.min(postponed - travelled)],
                };
                let mut goes_on = false;
                let first = ((start + travelled + near - on) / period).ceil();
                for index in (0..=MAX_DASHES as u32).map(|index| first + f64::from(index)) {
                    let dash_start = index * period - start - travelled;
                    let [begin, end] = [dash_start.max(near), (dash_start + on).min(far)];
                    if dash_start >= far {
                        break;
                    }
                    if begin > end || (begin == end && on > 0.0) {
                        continue;
                    }
                    if begin > 0.0 || dash.is_empty() {
                        self.add(dash, false, heading);
                        dash.clear();
                        dash.push(Point::corner(from.at + heading * begin));
                    }
                    goes_on = end == length && dash_start + on > length;
                    dash.push(if goes_on { *to } else { Point::corner(from.at + heading * end) });
                    if !goes_on {
                        self.add(dash, false, heading);
                        dash.clear();
                    }
                }
                if !goes_on {
                    self.add(dash, false, heading);
                    dash.clear();
                }
                travelled += length;
            }
            if postponed >= travelled && is_closed {
                self.add(points, true, heading);
                postponed = 0.0;
            }
            travelled = 0.0;
            if postponed == 0.0 {
                break;
            }
        }
        self.add(dash, false, heading);
        true
    }
}

/// The distances along a segment between which it is in sight.
fn seen_part(sight: Option<[DVec2; 2]>, from: DVec2, to: DVec2) -> [f64; 2] {
    let length = from.distance(to);
    let Some([first, last]) = sight else { return [0.0, length] };
    let [a, b] = [first, last].map(|corner| (corner - from) / (to - from) * length);
    let near = a.min(b).max_element().clamp(0.0, length);
    [near, a.max(b).min_element().min(length).max(near)]
}
