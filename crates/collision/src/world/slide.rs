//! Moves a character among the other bodies.
//!
//! The character is shrunk by a thin skin, and rests that far from what it touches, which leaves its
//! real shape flush. Sweeps stop at a quarter of that distance, so sliding along a floor never
//! reaches the corner of the next tile.

use std::ops::ControlFlow;

use koma_math::Vec2;
use koma_math::glam::DVec2;

use super::{Body, BodyImpact, Entry, World};
use crate::Part;
use crate::shape::{Cast, Difference, Placed};

/// The most surfaces that one move slides along or is pushed out of.
const MAX_SURFACES: usize = 8;

/// How [`World::move_and_slide`] treats surfaces.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slide {
    /// Zero when nothing is a floor.
    up: DVec2,
    max_slope: f64,
    drop_through: bool,
}

impl Slide {
    /// For a view from above: every surface is a wall to slide along.
    pub const TOP_DOWN: Self = Self { up: DVec2::ZERO, ..Self::PLATFORMER };

    /// For a view from the side. On slopes up to 50° a character keeps its horizontal speed, stays
    /// on the ground and can stand still. It cannot climb steeper ones.
    pub const PLATFORMER: Self =
        Self { up: DVec2::NEG_Y, max_slope: 50_f64.to_radians(), drop_through: false };

    /// The same, with another way up.
    #[must_use]
    pub fn up(self, direction: impl Into<Vec2>) -> Self {
        Self { up: direction.into().as_dvec2().normalize_or_zero(), ..self }
    }

    /// The same, with another steepest floor, of up to 85°.
    #[must_use]
    pub fn max_slope(self, radians: f32) -> Self {
        Self {
            max_slope: if radians > 0.0 {
                f64::from(radians).min(85_f64.to_radians())
            } else {
                0.0
            },
            ..self
        }
    }

    /// The same, falling through one-way platforms or not.
    #[must_use]
    pub fn drop_through(self, drop_through: bool) -> Self {
        Self { drop_through, ..self }
    }

    fn is_floor(&self, normal: DVec2) -> bool {
        normal.dot(self.up) >= self.max_slope.cos() - 1e-6
    }

    /// What is left of a motion, and of a velocity, after they meet a wall or ceiling.
    fn deflect(&self, [motion, velocity]: [DVec2; 2], normal: DVec2) -> [DVec2; 2] {
        let along = |vector: DVec2, normal: DVec2| vector - normal * vector.dot(normal).min(0.0);
        if normal.dot(self.up) <= 0.0 {
            return [along(motion, normal), along(velocity, normal)];
        }
        // Pushing against a steep slope must neither climb it nor slow the fall down it.
        let level = (normal - self.up * normal.dot(self.up)).normalize_or_zero();
        [along(along(motion, level), normal), along(velocity, level)]
    }
}

/// What happened in [`World::move_and_slide`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Moved {
    /// Where the body is now.
    pub position: Vec2,
    /// Its velocity, less what ran into something. Use it for the next move.
    pub velocity: Vec2,
    /// What it is standing on.
    pub floor: Option<BodyImpact>,
    /// The last wall that it ran into.
    pub wall: Option<BodyImpact>,
    /// The last ceiling that it ran into.
    pub ceiling: Option<BodyImpact>,
    /// Everything that it ran into, in order.
    pub impacts: Vec<BodyImpact>,
}

struct Mover<'a, T> {
    world: &'a World<T>,
    body: Body,
    placed: Placed<'a>,
    slide: Slide,
    skin: f64,
}

impl<T> World<T> {
    /// Moves a body at a velocity for some seconds, sliding along whatever its mask accepts. It never
    /// passes through anything, at any speed. A body that starts inside something is pushed out.
    ///
    /// ```
    /// # use koma_collision::{Slide, World};
    /// # use koma_math::{Rect, vec2};
    /// let mut world = World::new();
    /// world.add(Rect::new(-500.0, 100.0, 1000.0, 20.0), ());
    /// let hero = world.add(Rect::from_center((0.0, 0.0), 20.0), ()).body();
    /// let moved = world.move_and_slide(hero, (30.0, 9000.0), 1.0, Slide::PLATFORMER);
    /// assert!(moved.floor.is_some());
    /// assert_eq!((moved.position, moved.velocity), (vec2(30.0, 90.0), vec2(30.0, 0.0)));
    /// ```
    pub fn move_and_slide(
        &mut self,
        body: Body,
        velocity: impl Into<Vec2>,
        seconds: f32,
        slide: Slide,
    ) -> Moved {
        let Some(entry) = self.entry(body) else { return Moved::default() };
        let (start, velocity) = (entry.shape.position(), velocity.into());
        let (velocity, seconds) =
            if (velocity * seconds).is_finite() { (velocity, seconds) } else { (Vec2::ZERO, 0.0) };
        // Far from the origin the skin has to outgrow the rounding of a position.
        let skin = (self.broad.cell_size().min(32.0) / 2048.0)
            .max(f64::from(start.abs().max_element()) * 5e-7);
        let shape = entry.shape.shrunk(skin);
        let placed = Placed { mask: entry.mask, ..Placed::new(&shape) };
        let mut mover = Mover { world: self, body, placed, slide, skin };
        let mut moved = mover.run(velocity.as_dvec2(), seconds.into());
        moved.position = (start.as_dvec2() + mover.placed.shift).as_vec2();
        self.set_position(body, moved.position);
        moved
    }
}

impl<T> Mover<'_, T> {
    fn run(&mut self, mut velocity: DVec2, seconds: f64) -> Moved {
        let (slide, up, mut moved) = (self.slide, self.slide.up, Moved::default());
        let is_rising = velocity.dot(up) > 0.0;
        self.get_clear(is_rising);
        let mut is_grounded = !is_rising && self.floor_within(0.0).is_some();
        let (mut motion, mut last_normal) = (velocity * seconds, DVec2::ZERO);
        let sideways = motion.perp_dot(up).abs();
        for _ in 0..MAX_SURFACES {
            let Some((body, cast)) = self.cast(motion) else {
                self.placed.shift += motion;
                break;
            };
            let (impact, normal) = (BodyImpact { body, impact: cast.impact }, cast.normal);
            motion -= self.advance(motion, &cast);
            moved.impacts.push(impact);
            if slide.is_floor(normal) {
                let level = motion - up * motion.dot(up);
                motion = level - up * level.dot(normal) / up.dot(normal);
                velocity -= up * velocity.dot(up).min(0.0);
                is_grounded = !is_rising;
            } else {
                *(if slide.is_floor(-normal) { &mut moved.ceiling } else { &mut moved.wall }) =
                    Some(impact);
                [motion, velocity] = slide.deflect([motion, velocity], normal);
                if slide.is_floor(last_normal) && !is_rising {
                    break;
                }
            }
            if motion.dot(last_normal) < -1e-9 && !slide.is_floor(last_normal) {
                // It is wedged between two surfaces.
                velocity = DVec2::ZERO;
                break;
            }
            last_normal = normal;
        }

        // Over the top of a hill it may have gone up by one slope while the ground fell by another.
        let drop = if is_grounded { 2.0 * sideways * slide.max_slope.tan() } else { 0.0 };
        if let Some((body, cast, motion)) =
            self.floor_within(drop).filter(|_| velocity.dot(up) <= 0.0)
        {
            self.advance(motion, &cast);
            velocity -= up * velocity.dot(up);
            moved.floor = Some(BodyImpact { body, impact: cast.impact });
        }
        Moved { velocity: velocity.as_vec2(), ..moved }
    }

    /// A one-way part counts only from above, and only if the character is not already in it.
    fn is_solid(&self, part: &Part<'_>, gap: f64, normal: DVec2) -> bool {
        let sided =
            if self.slide.up == DVec2::ZERO { self.slide.up(Vec2::NEG_Y) } else { self.slide };
        !part.origin.one_way
            || (!self.slide.drop_through && gap > -self.skin && sided.is_floor(normal))
    }

    fn cast(&self, motion: DVec2) -> Option<(Body, Cast)> {
        let blocks = |part: &Part<'_>, gap, normal: DVec2| {
            normal.dot(motion) < -1e-9 && self.is_solid(part, gap, normal)
        };
        let cast = |entry: &Entry<T>| {
            (entry.handle != self.body)
                .then(|| self.placed.cast(motion, &entry.placed(), self.skin / 4.0, &blocks))?
        };
        self.world.first_along(self.placed.area().grow(self.skin), motion, cast)
    }

    /// Goes as far as a skin from the surface that a cast found, and returns that step.
    fn advance(&mut self, motion: DVec2, cast: &Cast) -> DVec2 {
        let step = motion * (cast.fraction + 0.75 * self.skin / cast.normal.dot(motion)).max(0.0);
        self.placed.shift += step;
        step
    }

    fn floor_within(&self, distance: f64) -> Option<(Body, Cast, DVec2)> {
        let motion = -self.slide.up.try_normalize()?
            * (distance + 2.0 * self.skin / self.slide.max_slope.cos());
        self.cast(motion)
            .filter(|(_, cast)| self.slide.is_floor(cast.normal))
            .map(|(body, cast)| (body, cast, motion))
    }

    /// Leaves the deepest overlap first: once it is off the tile beneath, the one beside is clear too.
    fn get_clear(&mut self, is_rising: bool) {
        for _ in 0..MAX_SURFACES {
            let (mut deepest, mut budget) = ((self.skin / 2.0, DVec2::ZERO), 0..4096);
            let near = self.world.broad.near(self.placed.area().grow(self.skin));
            for entry in near
                .into_iter()
                .filter_map(|index| self.world.at(index))
                .filter(|entry| entry.handle != self.body)
            {
                self.placed.part_pairs(
                    &Placed { mask: 0, ..entry.placed() },
                    self.skin,
                    |own, part| {
                        let (gap, normal) = Difference::new(own, part).gap();
                        if gap < deepest.0
                            && self.is_solid(part, gap, normal)
                            && !(part.origin.one_way && is_rising)
                        {
                            deepest = (gap, normal);
                        }
                        budget.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
                    },
                );
            }
            if deepest.1 == DVec2::ZERO {
                return;
            }
            self.placed.shift += deepest.1 * (self.skin - deepest.0);
        }
    }
}
