use std::fmt;

use koma_math::glam::DVec2;
use koma_math::{Circle, Vec2};
use smallvec::SmallVec;

use super::{Body, Entry, World};
use crate::shape::{Area, Cast, Placed, accepts};
use crate::{Contact, Impact, Shape};

/// A body that a query's shape overlaps.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BodyHit {
    /// The body.
    pub body: Body,
    /// Where, with the normal pointing out of the body.
    pub contact: Contact,
}

/// A body that a moving shape runs into.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BodyImpact {
    /// The body.
    pub body: Body,
    /// Where and when.
    pub impact: Impact,
}

/// Two bodies that overlap.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The first.
    pub a: Body,
    /// The second.
    pub b: Body,
    /// Where, with the normal pointing the way for `a` to get out.
    pub contact: Contact,
}

type Predicate<'w, T> = Box<dyn Fn(Body, &T) -> bool + 'w>;

/// A question about what a shape meets in a [`World`]. Options chain on it.
#[must_use]
pub struct Query<'w, T> {
    world: &'w World<T>,
    shape: Shape,
    mask: u32,
    left_out: SmallVec<[Body; 2]>,
    predicate: Option<Predicate<'w, T>>,
}

impl<T> World<T> {
    /// Asks what a shape meets. With a point and [`sweep`](Query::sweep), it is a ray cast.
    pub fn query(&self, shape: impl Into<Shape>) -> Query<'_, T> {
        Query {
            world: self,
            shape: shape.into(),
            mask: 0,
            left_out: SmallVec::new(),
            predicate: None,
        }
    }

    /// Asks what a body meets, apart from itself, by its own mask.
    pub fn query_body(&self, body: Body) -> Query<'_, T> {
        match self.entry(body) {
            Some(entry) => self.query(&entry.shape).mask(entry.mask).except(body),
            None => self.query(Vec2::NAN),
        }
    }

    /// Asks what is under a pointer: within a radius of it, or at 1 or less exactly under it.
    pub fn pick(&self, position: impl Into<Vec2>, radius: f32) -> Query<'_, T> {
        if radius > 1.0 {
            self.query(Circle::new(position, radius))
        } else {
            self.query(position.into())
        }
    }

    /// The first body on the line from one point to another. It costs what it takes to get that far,
    /// however long the line is. For a mask, or to leave out its caster, use a [`query`](Self::query).
    pub fn ray(&self, from: impl Into<Vec2>, to: impl Into<Vec2>) -> Option<BodyImpact> {
        self.query(from.into()).sweep_to(to)
    }

    /// Every two bodies that overlap and whose masks accept each other, once.
    pub fn pairs(&self) -> Vec<Pair> {
        let mut checks = 0;
        let test = |[a, b]: [u32; 2]| {
            let (a, b) = self
                .at(a)
                .zip(self.at(b))
                .filter(|(a, b)| accepts(a.mask, b.flags) && accepts(b.mask, a.flags))?;
            checks += 1;
            Some(Pair { a: a.handle, b: b.handle, contact: a.placed().contact(&b.placed())? })
        };
        let pairs: Vec<_> = self.broad.pairs().into_iter().filter_map(test).collect();
        self.count(checks, pairs.len());
        pairs
    }

    /// The earliest of what `cast` finds among the bodies in an area's way. It is given a fraction of the
    /// motion, past which it need not look.
    pub(super) fn first_along(
        &self,
        area: Area,
        motion: DVec2,
        cast: impl Fn(&Entry<T>, f64) -> Option<Cast>,
    ) -> Option<(Body, Cast)> {
        let mut first = None::<(Body, Cast)>;
        for (from, to) in self.broad.legs(area, motion) {
            for (entry_fraction, index) in self.broad.along(area, motion, (from, to)) {
                let until = first.map_or(to, |(_, first)| first.fraction);
                if until < entry_fraction {
                    break;
                }
                let found =
                    self.at(index).and_then(|entry| Some((entry.handle, cast(entry, until)?)));
                let found = found.filter(|(_, cast)| cast.fraction <= until);
                self.count(1, found.is_some().into());
                let order = |(body, cast): (Body, Cast)| (cast.fraction, body);
                first = found
                    .filter(|&found| first.is_none_or(|first| order(found) < order(first)))
                    .or(first);
            }
            if first.is_some() {
                break;
            }
        }
        first
    }
}

impl<'w, T> Query<'w, T> {
    /// Only bodies and tiles that have one of these flags. 0 is everything.
    pub fn mask(self, mask: u32) -> Self {
        Self { mask, ..self }
    }

    /// Leaves out a body, such as the one that casts a ray.
    pub fn except(mut self, body: Body) -> Self {
        self.left_out.push(body);
        self
    }

    /// Only bodies that `predicate` accepts. It replaces any earlier one.
    pub fn filter(self, predicate: impl Fn(Body, &T) -> bool + 'w) -> Self {
        Self { predicate: Some(Box::new(predicate)), ..self }
    }

    /// The bodies that it overlaps. Each is tested only when it is reached, so stopping early saves work.
    pub fn hits(self) -> impl Iterator<Item = BodyHit> {
        self.world.broad.near(self.shape.reach()).into_iter().filter_map(move |index| {
            let entry = self.world.at(index).filter(|entry| self.wants(entry))?;
            let contact = self.placed().contact(&Placed { mask: 0, ..entry.placed() });
            self.world.count(1, contact.is_some().into());
            Some(BodyHit { body: entry.handle, contact: contact? })
        })
    }

    /// The first of its [`hits`](Self::hits).
    pub fn first(self) -> Option<BodyHit> {
        self.hits().next()
    }

    /// All its [`hits`](Self::hits), which leaves the world free to be changed.
    pub fn all(self) -> Vec<BodyHit> {
        self.hits().collect()
    }

    /// All its hits, by the distance from its centre to each one's, less that one's radius.
    pub fn nearest_first(self) -> Vec<BodyHit> {
        let (world, center) = (self.world, self.shape.area().center());
        let distance = |hit: &BodyHit| {
            world
                .shape(hit.body)
                .map_or(0.0, |shape| shape.area().center().distance(center) - shape.radius())
        };
        let mut hits = self.all();
        hits.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        hits
    }

    /// The first body that it runs into as it moves, by the rules of [`Shape::sweep`].
    pub fn sweep(self, motion: impl Into<Vec2>) -> Option<BodyImpact> {
        self.first_impact(motion.into().as_dvec2())
    }

    /// The same, as it moves until its position is a point.
    ///
    /// ```
    /// # use koma_collision::World;
    /// # use koma_math::Circle;
    /// let mut world = World::new();
    /// let [guard, thief] = [0.0, 90.0].map(|x| world.add(Circle::new((x, 0.0), 8.0), ()).body());
    /// let seen = world.query((0.0, 0.0)).except(guard).sweep_to((300.0, 0.0));
    /// assert_eq!(seen.map(|seen| seen.body), Some(thief));
    /// ```
    pub fn sweep_to(self, position: impl Into<Vec2>) -> Option<BodyImpact> {
        self.first_impact(position.into().as_dvec2() - self.shape.position().as_dvec2())
    }

    fn first_impact(&self, motion: DVec2) -> Option<BodyImpact> {
        let cast = |entry: &Entry<T>, until: f64| {
            self.wants(entry).then(|| self.placed().sweep(motion, until, &entry.placed()))?
        };
        self.world
            .first_along(self.shape.area(), motion, cast)
            .map(|(body, cast)| BodyImpact { body, impact: cast.impact })
    }

    fn placed(&self) -> Placed<'_> {
        Placed { mask: self.mask, ..Placed::new(&self.shape) }
    }

    fn wants(&self, entry: &Entry<T>) -> bool {
        !self.left_out.contains(&entry.handle)
            && accepts(self.mask, entry.flags)
            && self.predicate.as_ref().is_none_or(|accepts| accepts(entry.handle, &entry.data))
    }
}

impl<T> fmt::Debug for Query<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Query")
            .field("shape", &self.shape)
            .field("mask", &self.mask)
            .finish_non_exhaustive()
    }
}
