//! A character's own motion: sliding, stepping up, and slipping past corners.

use koma_math::glam::DVec2;
use smallvec::SmallVec;

use super::Moved;
use super::mover::{Hit, Mover};
use super::slide::{Surface, along};

/// The most surfaces that one move slides along.
const MAX_SURFACES: usize = 16;

#[derive(Default)]
pub(super) struct Stride {
    pub(super) velocity: DVec2,
    pub(super) is_rising: bool,
    pub(super) is_grounded: bool,
    /// Its shift on landing, if it began in the air.
    pub(super) landed_at: Option<DVec2>,
    pub(super) moved: Moved,
}

impl<T> Mover<'_, T> {
    /// Moves by `wish` as well as it can, and finds what it then stands on.
    pub(super) fn walk(&mut self, mut wish: DVec2, mut stride: Stride) -> Moved {
        let (slide, up) = (self.slide, self.slide.up);
        for crusher in &self.state.crushers {
            let way = slide.way_out(crusher.normal);
            (wish, stride.velocity) =
                (along(along(wish, way), crusher.normal), along(stride.velocity, way));
        }
        // On the very edge of a step, a round character may be too far round it for a short look.
        let reach = if self.state.floor.is_some() { slide.step_height } else { 0.0 };
        let ground = if stride.is_rising { None } else { self.ground_within(reach) };
        if let Some(ground) = ground {
            stride.moved.impacts.extend((wish.dot(up) < 0.0).then(|| ground.hit.report()));
            (self.placed.shift, stride.is_grounded) = (ground.rest, true);
            (wish, stride.velocity) = (slide.level(wish), slide.level(stride.velocity));
        }
        let start = self.placed.shift;
        self.travel(wish, ground.map(|ground| ground.hit.cast.normal), &mut stride);

        let ground = match stride.is_grounded {
            _ if stride.velocity.dot(up) > 1e-9 => None,
            true if self.placed.shift == start && ground.is_some() => ground,
            true => self.ground_after_walking(stride.landed_at.unwrap_or(start)),
            false => self.ground_within(0.0),
        };
        if let Some(ground) = ground {
            (self.placed.shift, stride.velocity) = (ground.rest, slide.level(stride.velocity));
            stride.moved.floor = Some(self.main_floor(ground.hit).report());
        }
        Moved { velocity: stride.velocity.as_vec2(), ..stride.moved }
    }

    /// `floor` is the normal of what it starts on.
    pub(super) fn travel(&mut self, mut wish: DVec2, floor: Option<DVec2>, stride: &mut Stride) {
        let slide = self.slide;
        let uphill = floor.filter(|&normal| slide.is_floor(normal) && normal.dot(wish) < 0.0);
        let mut motion = uphill.map_or(wish, |normal| slide.along_floor(wish, normal));
        let mut touching = SmallVec::<[DVec2; 4]>::new();
        for _ in 0..MAX_SURFACES {
            if self.state.crushers.iter().any(|crusher| crusher.normal.dot(motion) < -1e-9) {
                break;
            }
            let Some(hit) = self.cast(motion) else {
                self.placed.shift += motion;
                break;
            };
            let (share, normal) = (self.share_before(motion, &hit), hit.cast.normal);
            self.placed.shift += motion * share;
            wish *= 1.0 - share;
            if let Some(rest) = self.get_past(&hit, [wish, motion * share], stride) {
                (wish, motion) = (rest, rest);
                touching.clear();
                continue;
            }
            if motion.length() * share > self.skin {
                touching.clear();
            }
            self.note(&hit, &mut stride.moved);
            motion = self.deflect(&mut wish, normal, stride);
            if touching.iter().any(|other| other.dot(motion) < -1e-9) {
                // It is wedged between two surfaces.
                stride.velocity = DVec2::ZERO;
                break;
            }
            touching.push(normal);
        }
    }

    fn note(&self, hit: &Hit, moved: &mut Moved) {
        let (report, normal) = (hit.report(), hit.cast.normal);
        let is_same = |old: &crate::BodyImpact| {
            (old.body, old.impact.normal) == (report.body, report.impact.normal)
        };
        if moved.impacts.iter().any(is_same) {
            return;
        }
        moved.impacts.push(report);
        if self.slide.is_floor(-normal) {
            moved.ceiling = Some(report);
        } else if !self.slide.is_floor(normal) {
            moved.wall = Some(report);
        }
    }

    /// Takes from the wish and the velocity what a surface stops, and returns the motion along it.
    fn deflect(&self, wish: &mut DVec2, normal: DVec2, stride: &mut Stride) -> DVec2 {
        let (slide, way) = (self.slide, self.slide.way_out(normal));
        stride.velocity = along(stride.velocity, way);
        // Seen from above, the whole wish goes on to the next wall, as it would in the next frame.
        if slide.up != DVec2::ZERO {
            *wish = along(*wish, way);
        }
        if !slide.is_floor(normal) {
            return along(*wish, normal);
        }
        if !(stride.is_rising || stride.is_grounded) {
            (stride.is_grounded, stride.landed_at) = (true, Some(self.placed.shift));
        }
        slide.along_floor(*wish, normal)
    }

    /// Goes round what is in the way if it may, and returns what is left of the wish.
    fn get_past(&mut self, hit: &Hit, [wish, came]: [DVec2; 2], stride: &Stride) -> Option<DVec2> {
        match self.slide.surface(hit.cast.normal) {
            Surface::Floor => None,
            _ if stride.is_grounded => self
                .come_down(came.dot(self.slide.up))
                .then_some(wish)
                .or_else(|| self.step_up(wish)),
            Surface::Ceiling => self.slip_past(wish),
            Surface::Wall => None,
        }
    }

    /// A climb goes on in a straight line past the top of its slope, where it may meet a low roof.
    fn come_down(&mut self, climbed: f64) -> bool {
        let ground = (climbed > 0.0).then(|| self.ground_within(climbed)).flatten();
        let lower =
            ground.filter(|ground| ground.rest.distance(self.placed.shift) > 2.0 * self.skin);
        lower.inspect(|ground| self.placed.shift = ground.rest).is_some()
    }

    fn step_up(&mut self, wish: DVec2) -> Option<DVec2> {
        let ahead = wish.try_normalize().filter(|_| self.slide.step_height > 0.0)?;
        let (start, foot, up, skin) = (self.placed.shift, self.foot(), self.slide.up, self.skin);
        // Far enough to be over the edge, and not so far as to miss a narrow step.
        let length = wish.length().min(self.extent(ahead) / 2.0).max(3.0 * skin);
        let height = self.slide.step_height + 2.0 * skin;
        let fall = -up * (height * self.sweep(up * height) + 3.0 * skin);
        let gone = length * self.sweep(ahead * length);
        let landing = self.cast(fall).filter(|hit| {
            gone >= 2.0 * skin && self.is_within_step(hit, foot) && self.can_stand_on(hit, foot)
        });
        self.placed.shift =
            landing.map_or(start, |hit| self.placed.shift + fall * self.share_before(fall, &hit));
        landing.map(|_| ahead * (wish.length() - gone).max(0.0))
    }

    fn slip_past(&mut self, wish: DVec2) -> Option<DVec2> {
        let (start, up, reach) = (self.placed.shift, self.slide.up, self.slide.corner_slip);
        let rise = Some(wish.dot(up)).filter(|&rise| rise > 0.0 && reach > 0.0)?;
        // More than a sloping ceiling would give, so that only a corner counts.
        let clearance = self.extent(up) / 2.0 + reach + 4.0 * self.skin;
        let lift = rise.clamp(4.0 * self.skin, clearance);
        let sides = [up.perp(), -up.perp()].into_iter().filter(|side| side.dot(wish) > -1e-9);
        let places = sides.filter_map(|side| {
            self.placed.shift = start;
            let out = side * (reach + self.skin);
            let out = out * self.sweep(out);
            self.cast(up * clearance).is_none().then(|| {
                self.placed.shift += up * lift;
                self.sweep(-out);
                self.placed.shift
            })
        });
        let nearest = places.min_by(|a, b| a.distance(start).total_cmp(&b.distance(start)));
        self.placed.shift = nearest.unwrap_or(start);
        nearest.map(|_| wish - up * lift.min(rise))
    }
}
