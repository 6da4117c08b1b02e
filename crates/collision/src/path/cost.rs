use std::f64::consts::SQRT_2;

/// The prices of a route's straight steps and of its diagonal ones.
///
/// Apart, their sums are exact, so routes that cost the same tie exactly, and a search can keep to one
/// of them. As one number, rounding would make it try them all.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cost {
    pub(super) straight: f64,
    pub(super) diagonal: f64,
}

impl Cost {
    pub(super) fn step(is_diagonal: bool) -> Self {
        Self { straight: f64::from(!is_diagonal), diagonal: f64::from(is_diagonal) }
    }

    pub(super) fn plus(self, steps: Self, price: f64) -> Self {
        Self {
            straight: self.straight + steps.straight * price,
            diagonal: self.diagonal + steps.diagonal * price,
        }
    }

    pub(super) fn total(self) -> f64 {
        self.straight + self.diagonal * SQRT_2
    }
}
