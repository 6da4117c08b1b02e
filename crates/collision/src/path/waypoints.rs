use koma_math::Vec2;

/// Points to pass through in turn, such as a route or a patrol.
///
/// ```
/// # use koma_collision::Waypoints;
/// # use koma_math::vec2;
/// let mut way = Waypoints::new([(10.0, 0.0), (10.0, 20.0)]);
/// let position = way.follow((0.0, 0.0), 30.0, 0.5);
/// assert_eq!((position, way.is_finished()), (vec2(10.0, 5.0), false));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Waypoints {
    points: Vec<Vec2>,
    passed: usize,
}

impl Waypoints {
    /// These points, less any that is not finite.
    pub fn new(points: impl IntoIterator<Item = impl Into<Vec2>>) -> Self {
        let points = points.into_iter().map(Into::into).filter(|point: &Vec2| point.is_finite());
        Self { points: points.collect(), passed: 0 }
    }

    /// The points that are still ahead.
    pub fn points(&self) -> &[Vec2] {
        &self.points[self.passed..]
    }

    /// Whether the last has been reached.
    pub fn is_finished(&self) -> bool {
        self.points().is_empty()
    }

    /// Where something at a position is after following them at a speed for some seconds. It loses no
    /// time at a corner, and stops on the last point.
    pub fn follow(&mut self, position: impl Into<Vec2>, speed: f32, seconds: f32) -> Vec2 {
        let (mut position, mut left) = (position.into(), (speed * seconds).max(0.0));
        while let Some(&next) = self.points().first() {
            let distance = position.distance(next);
            if distance > left {
                return position.lerp(next, left / distance);
            }
            (position, left, self.passed) = (next, (left - distance).max(0.0), self.passed + 1);
        }
        position
    }
}
