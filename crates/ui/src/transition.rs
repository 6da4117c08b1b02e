use koma_gfx::Gfx;
use koma_math::{Color, Ease, Rect, Vec2};

use crate::options::{length, share};
use crate::paint::on_top;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Fade,
    Wipe(Vec2),
    Iris(Vec2),
}

/// A way to cover the screen. It is black, and takes 0.3 seconds each way, unless told otherwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transition {
    shape: Shape,
    color: Color,
    pub(crate) seconds: f32,
}

impl Transition {
    fn new(shape: Shape) -> Self {
        Self { shape, color: Color::BLACK, seconds: 0.3 }
    }

    /// All of the screen at once.
    pub fn fade() -> Self {
        Self::new(Shape::Fade)
    }

    /// An edge that crosses the screen in a direction.
    pub fn wipe(direction: impl Into<Vec2>) -> Self {
        Self::new(Shape::Wipe(direction.into().normalize_or(Vec2::X)))
    }

    /// A circle that closes on a point of the screen.
    pub fn iris(centre: impl Into<Vec2>) -> Self {
        let centre = centre.into();
        Self::new(if centre.is_finite() { Shape::Iris(centre) } else { Shape::Fade })
    }

    /// Sets its colour.
    #[must_use]
    pub fn color(self, color: Color) -> Self {
        Self { color, ..self }
    }

    /// Sets how long it takes to cover the screen, and again to uncover it.
    #[must_use]
    pub fn seconds(self, seconds: f32) -> Self {
        Self { seconds: length(seconds), ..self }
    }

    /// As it uncovers: a wipe carries on the way that it went.
    pub(crate) fn leaving(self) -> Self {
        match self.shape {
            Shape::Wipe(direction) => Self { shape: Shape::Wipe(-direction), ..self },
            _ => self,
        }
    }

    /// Draws it over everything so far, from 0 (nothing is covered) to 1 (all is).
    pub fn draw(&self, gfx: &mut Gfx, covered: f32) {
        on_top(gfx, |gfx| {
            let (screen, covered) = (gfx.bounds(), share(covered));
            match self.shape {
                _ if covered == 0.0 => {}
                Shape::Wipe(direction) if covered < 1.0 => {
                    let (across, along) =
                        (screen.size().length(), screen.size().dot(direction.abs()));
                    let centre = screen.center() + direction * along * (covered - 1.0);
                    gfx.rect(Rect::from_center(centre, (along, across)))
                        .rotation(direction.to_angle())
                        .color(self.color);
                }
                Shape::Iris(centre) if covered < 1.0 => {
                    let far = screen
                        .corners()
                        .into_iter()
                        .map(|corner| corner.distance(centre))
                        .fold(0.0, f32::max);
                    gfx.circle(centre, far + 2.0).border(far * covered + 2.0).color(self.color);
                }
                _ => _ = gfx.rect(screen).color(self.color).alpha(covered),
            }
        });
    }
}

/// Which of a game's screens shows, and the [`Transition`] between one and the next.
///
/// ```
/// # use koma_ui::{Screens, Transition};
/// let mut screens = Screens::new("title");
/// screens.go("level", Transition::fade().seconds(0.5));
/// assert!(!screens.update(0.4) && screens.update(0.2));
/// assert_eq!(*screens.current(), "level");
/// ```
#[derive(Clone, Debug)]
pub struct Screens<T> {
    current: T,
    next: Option<T>,
    transition: Transition,
    covered: f32,
}

impl<T> Screens<T> {
    /// With this one showing.
    pub fn new(first: T) -> Self {
        Self { current: first, next: None, transition: Transition::fade(), covered: 0.0 }
    }

    /// The one to show now.
    pub fn current(&self) -> &T {
        &self.current
    }

    /// Starts to cover the screen, to change it for another. Asking again meanwhile only changes which.
    pub fn go(&mut self, next: T, transition: Transition) {
        (self.next, self.transition) = (Some(next), transition);
    }

    /// Whether the screen that shows is on its way out.
    pub fn is_leaving(&self) -> bool {
        self.next.is_some()
    }

    /// Moves the transition on. True in the frame that the screen changes, when all of it is covered.
    pub fn update(&mut self, seconds: f32) -> bool {
        let step = if self.transition.seconds > 0.0 {
            length(seconds) / self.transition.seconds
        } else {
            1.0
        };
        self.covered = share(self.covered + if self.is_leaving() { step } else { -step });
        self.next.take_if(|_| self.covered == 1.0).map(|next| self.current = next).is_some()
    }

    /// Draws the transition over everything so far.
    pub fn draw(&self, gfx: &mut Gfx) {
        let transition =
            if self.is_leaving() { self.transition } else { self.transition.leaving() };
        transition.draw(gfx, Ease::SineInOut.at(self.covered));
    }
}
