mod broad;
mod character;
mod drift;
mod query;

use std::sync::atomic::{AtomicU64, Ordering};

use koma_math::{Rect, Vec2};

use self::broad::Broad;
use self::character::Character;
pub use self::character::{Moved, Slide};
use self::drift::{Cause, Drift};
pub use self::query::{BodyHit, BodyImpact, Pair, Query};
use crate::shape::{Area, Placed};
use crate::{Shape, TileGrid};

/// A body in a [`World`]. Once that is removed the handle is harmless: it finds nothing, even after
/// another body takes its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Body {
    index: u32,
    generation: u64,
}

#[derive(Clone, Debug)]
struct Entry<T> {
    handle: Body,
    shape: Shape,
    flags: u32,
    mask: u32,
    one_way: bool,
    drift: Drift,
    character: Option<Box<Character>>,
    data: T,
}

impl<T> Entry<T> {
    fn placed(&self) -> Placed<'_> {
        let mut placed = Placed { mask: self.mask, ..Placed::new(&self.shape) };
        (placed.origin.flags, placed.origin.one_way) = (self.flags, self.one_way);
        placed
    }
}

/// How much work a [`World`] has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WorldStats {
    /// Pairs of shapes that were tested exactly, since the last reset.
    pub checks: u64,
    /// How many of those hit.
    pub matches: u64,
    /// Cells of the broad phase that are in use now.
    pub cells: usize,
}

/// Many shapes, each with data of the game's own, and quick ways to find which meet.
///
/// It detects and does not simulate: nothing moves unless the game moves it. Results come in the
/// order of [`iter`](Self::iter), which is the same whenever the same calls were made.
///
/// ```
/// # use koma_collision::World;
/// # use koma_math::Circle;
/// const ENEMIES: u32 = 1;
/// let mut world = World::new();
/// let bat = world.add(Circle::new((0.0, 0.0), 10.0), "bat").flags(ENEMIES).body();
/// world.set_position(bat, (100.0, 0.0));
/// let shot = world.query((0.0, 0.0)).mask(ENEMIES).sweep((500.0, 0.0)).unwrap();
/// assert_eq!((shot.body, shot.impact.point.x), (bat, 90.0));
/// ```
#[derive(Debug)]
pub struct World<T = ()> {
    entries: Vec<Option<Entry<T>>>,
    vacant: Vec<u32>,
    /// Counts additions, and the moves of characters.
    clock: u64,
    broad: Broad,
    /// Checks and matches.
    counters: [AtomicU64; 2],
}

/// The options of [`World::add`].
#[derive(Debug)]
pub struct NewBody<'a, T>(&'a mut Entry<T>);

impl<T> NewBody<'_, T> {
    /// What it is, as bits for masks to choose it by. The default is all of them.
    pub fn flags(self, flags: u32) -> Self {
        self.0.flags = flags;
        self
    }

    /// What it meets: bodies and tiles that have one of these flags. The default, 0, is everything.
    pub fn mask(self, mask: u32) -> Self {
        self.0.mask = mask;
        self
    }

    /// Makes it stop only characters that come down onto it. Queries find it from any side.
    pub fn one_way(self) -> Self {
        self.0.one_way = true;
        self
    }

    /// Its handle.
    pub fn body(self) -> Body {
        self.0.handle
    }
}

impl<T> Default for World<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Clone> Clone for World<T> {
    fn clone(&self) -> Self {
        let (entries, vacant, broad) =
            (self.entries.clone(), self.vacant.clone(), self.broad.clone());
        Self { entries, vacant, broad, clock: self.clock, counters: Default::default() }
    }
}

impl<T> World<T> {
    /// An empty world, suited to bodies that are measured in pixels.
    pub fn new() -> Self {
        Self::with_cell_size(32.0)
    }

    /// An empty world whose finest cells have this size; 32 by default. About twice the size of the
    /// smallest common body is quickest. Larger bodies find larger cells by themselves.
    pub fn with_cell_size(size: f32) -> Self {
        let broad = Broad::new(if size.is_nan() { 32.0 } else { size.clamp(1e-3, 1e9).into() });
        Self {
            entries: Vec::new(),
            vacant: Vec::new(),
            clock: 0,
            broad,
            counters: Default::default(),
        }
    }

    /// Adds a body. Options chain on the call, and [`body`](NewBody::body) gives its handle.
    pub fn add(&mut self, shape: impl Into<Shape>, data: T) -> NewBody<'_, T> {
        let (shape, index) = (shape.into(), self.vacant.pop().unwrap_or(self.entries.len() as u32));
        self.entries.resize_with(self.entries.len().max(index as usize + 1), || None);
        self.broad.set(index, shape.reach());
        self.clock += 1;
        let handle = Body { index, generation: self.clock };
        NewBody(self.entries[index as usize].insert(Entry {
            handle,
            shape,
            flags: u32::MAX,
            mask: 0,
            one_way: false,
            drift: Drift::default(),
            character: None,
            data,
        }))
    }

    /// Removes a body, and returns its data if it was there.
    pub fn remove(&mut self, body: Body) -> Option<T> {
        let entry =
            self.entries.get_mut(body.index as usize)?.take_if(|entry| entry.handle == body)?;
        self.broad.set(body.index, Area::NONE);
        self.vacant.push(body.index);
        Some(entry.data)
    }

    /// Removes every body that `keep` returns false for.
    pub fn retain(&mut self, mut keep: impl FnMut(Body, &mut T) -> bool) {
        let gone: Vec<_> = self
            .iter_mut()
            .filter_map(|(body, data)| (!keep(body, data)).then_some(body))
            .collect();
        gone.into_iter().for_each(|body| drop(self.remove(body)));
    }

    /// How many bodies there are.
    pub fn len(&self) -> usize {
        self.entries.len() - self.vacant.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether a body is still there.
    pub fn contains(&self, body: Body) -> bool {
        self.entry(body).is_some()
    }

    /// Every body and its data.
    pub fn iter(&self) -> impl Iterator<Item = (Body, &T)> {
        self.entries.iter().flatten().map(|entry| (entry.handle, &entry.data))
    }

    /// Every body and its data, to change.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (Body, &mut T)> {
        self.entries.iter_mut().flatten().map(|entry| (entry.handle, &mut entry.data))
    }

    /// A body's data.
    pub fn data(&self, body: Body) -> Option<&T> {
        Some(&self.entry(body)?.data)
    }

    /// A body's data, to change.
    pub fn data_mut(&mut self, body: Body) -> Option<&mut T> {
        Some(&mut self.entry_mut(body)?.data)
    }

    /// A body's shape, where it is now.
    pub fn shape(&self, body: Body) -> Option<&Shape> {
        Some(&self.entry(body)?.shape)
    }

    /// Gives a body another shape, at that shape's own position.
    pub fn set_shape(&mut self, body: Body, shape: impl Into<Shape>) {
        let (shape, clock) = (shape.into(), self.clock);
        self.reshape(body, |entry| {
            let (old, new) = (entry.shape.area(), shape.area());
            // A shape of the same size is taken to be the same one, moved.
            let is_alike = old.size().abs_diff_eq(new.size(), 1e-3 * old.size().max_element());
            let by = if is_alike { (new.center() - old.center()).as_vec2() } else { Vec2::ZERO };
            entry.drift.add(by, clock, Cause::Placed);
            entry.shape = shape;
        });
    }

    /// Where a body is.
    pub fn position(&self, body: Body) -> Option<Vec2> {
        self.shape(body).map(Shape::position)
    }

    /// Puts a body somewhere, whatever is in the way. After a short step it pushes the characters that it
    /// ran into, at their next move. It carries none; for that, use [`move_platform`](Self::move_platform).
    pub fn set_position(&mut self, body: Body, position: impl Into<Vec2>) {
        self.displace(body, position.into(), Cause::Placed);
    }

    /// Moves every body to the position that `place` gives it, which may change its data as well.
    pub fn move_all(&mut self, mut place: impl FnMut(Body, &mut T) -> Vec2) {
        for index in 0..self.entries.len() {
            if let Some(entry) = &mut self.entries[index] {
                let (body, position) = (entry.handle, place(entry.handle, &mut entry.data));
                self.set_position(body, position);
            }
        }
    }

    /// A body's flags.
    pub fn flags(&self, body: Body) -> Option<u32> {
        Some(self.entry(body)?.flags)
    }

    /// Sets a body's [`flags`](NewBody::flags).
    pub fn set_flags(&mut self, body: Body, flags: u32) {
        self.entry_mut(body).into_iter().for_each(|entry| entry.flags = flags);
    }

    /// Sets a body's [`mask`](NewBody::mask).
    pub fn set_mask(&mut self, body: Body, mask: u32) {
        self.entry_mut(body).into_iter().for_each(|entry| entry.mask = mask);
    }

    /// Changes a body's tile grid, if it is one, and returns what `edit` does.
    pub fn edit_tiles<R>(
        &mut self,
        body: Body,
        edit: impl FnOnce(&mut TileGrid) -> R,
    ) -> Option<R> {
        self.reshape(body, |Entry { shape, .. }| {
            let result = shape.tiles_mut().map(edit);
            shape.refresh();
            result
        })?
    }

    /// How much work it has done.
    pub fn stats(&self) -> WorldStats {
        let [checks, matches] =
            self.counters.each_ref().map(|counter| counter.load(Ordering::Relaxed));
        WorldStats { checks, matches, cells: self.broad.cells().count() }
    }

    /// Sets the counts of checks and matches back to 0.
    pub fn reset_stats(&mut self) {
        self.counters = Default::default();
    }

    /// The size of the broad phase's finest cells.
    pub fn cell_size(&self) -> f32 {
        self.broad.cell_size() as f32
    }

    /// The broad phase's cells that are in use, for a debug view.
    pub fn cells(&self) -> impl Iterator<Item = Rect> {
        self.broad.cells().map(Area::rect)
    }

    fn entry(&self, body: Body) -> Option<&Entry<T>> {
        self.at(body.index).filter(|entry| entry.handle == body)
    }

    fn entry_mut(&mut self, body: Body) -> Option<&mut Entry<T>> {
        self.entries.get_mut(body.index as usize)?.as_mut().filter(|entry| entry.handle == body)
    }

    fn at(&self, index: u32) -> Option<&Entry<T>> {
        self.entries.get(index as usize)?.as_ref()
    }

    fn displace(&mut self, body: Body, position: Vec2, cause: Cause) {
        let clock = self.clock;
        self.reshape(body, |entry| {
            if position != entry.shape.position() {
                entry.drift.add(position - entry.shape.position(), clock, cause);
            }
            entry.shape.set_position(position);
        });
    }

    fn reshape<R>(&mut self, body: Body, change: impl FnOnce(&mut Entry<T>) -> R) -> Option<R> {
        let entry = self.entry_mut(body)?;
        let (result, area) = (change(entry), entry.shape.reach());
        self.broad.set(body.index, area);
        Some(result)
    }

    fn count(&self, checks: usize, matches: usize) {
        for (counter, count) in self.counters.iter().zip([checks, matches]) {
            counter.fetch_add(count as u64, Ordering::Relaxed);
        }
    }
}
