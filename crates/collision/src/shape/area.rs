use koma_math::Rect;
use koma_math::glam::DVec2;

/// A closed box. Geometry is worked in `f64`, in which sums of a game's `f32`s are exact.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Area {
    pub(crate) min: DVec2,
    pub(crate) max: DVec2,
}

impl Area {
    pub(crate) const NONE: Self = Self { min: DVec2::INFINITY, max: DVec2::NEG_INFINITY };

    pub(crate) fn point(point: DVec2) -> Self {
        Self { min: point, max: point }
    }

    /// Whether it holds anything, and only numbers that a game's `f32` can.
    pub(crate) fn is_valid(self) -> bool {
        self.min.cmple(self.max).all()
            && self.min.as_vec2().is_finite()
            && self.max.as_vec2().is_finite()
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub(crate) fn grow(self, amount: f64) -> Self {
        Self { min: self.min - amount, max: self.max + amount }
    }

    pub(crate) fn shift(self, offset: DVec2) -> Self {
        Self { min: self.min + offset, max: self.max + offset }
    }

    /// All that it covers between two fractions of a motion.
    pub(crate) fn swept(self, motion: DVec2, from: f64, to: f64) -> Self {
        self.shift(motion * from).union(self.shift(motion * to))
    }

    pub(crate) fn touches(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// The first and last fractions of a motion at which it touches another.
    pub(crate) fn crossing(self, motion: DVec2, other: Self) -> Option<(f64, f64)> {
        let (near, far, mut span) =
            (other.min - self.max, other.max - self.min, (0.0_f64, 1.0_f64));
        for axis in 0..2 {
            let (a, b) = (near[axis] / motion[axis], far[axis] / motion[axis]);
            if motion[axis] != 0.0 {
                span = (span.0.max(a.min(b)), span.1.min(a.max(b)));
            } else if near[axis] > 0.0 || far[axis] < 0.0 {
                return None;
            }
        }
        (span.0 <= span.1).then_some(span)
    }

    pub(crate) fn size(self) -> DVec2 {
        self.max - self.min
    }

    pub(crate) fn center(self) -> DVec2 {
        (self.min + self.max) / 2.0
    }

    pub(crate) fn corners(self) -> [DVec2; 4] {
        [self.min, DVec2::new(self.max.x, self.min.y), self.max, DVec2::new(self.min.x, self.max.y)]
    }

    pub(crate) fn rect(self) -> Rect {
        (self.min.as_vec2(), self.size().as_vec2()).into()
    }
}

impl From<Rect> for Area {
    /// A negative size reaches the other way.
    fn from(rect: Rect) -> Self {
        let (corner, size) = (rect.min().as_dvec2(), rect.size().as_dvec2());
        if (corner + size).is_nan() {
            Self::NONE
        } else {
            Self::point(corner).union(Self::point(corner + size))
        }
    }
}
