use serde::{Deserialize, Serialize};

use crate::Random;

/// Items drawn at random, with none coming again until all have come.
///
/// ```
/// # use koma_math::{Bag, Random};
/// let (mut pieces, mut random) = (Bag::new("IJLOSTZ".chars()), Random::new(1));
/// assert_ne!(pieces.draw(&mut random).copied(), pieces.draw(&mut random).copied());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bag<T> {
    items: Vec<T>,
    /// How many of the first items have been drawn in this round.
    drawn: usize,
}

impl<T> Bag<T> {
    /// A full bag.
    pub fn new(items: impl IntoIterator<Item = T>) -> Self {
        Self { items: items.into_iter().collect(), drawn: 0 }
    }

    /// The next item, or `None` if the bag never had any. An empty bag refills, and does not then
    /// start with the item that it ended on.
    pub fn draw(&mut self, random: &mut Random) -> Option<&T> {
        let mut last = self.items.len().checked_sub(1)?;
        if self.drawn > last {
            (self.drawn, last) = (0, last.saturating_sub(1));
        }
        self.items.swap(self.drawn, random.range(self.drawn..=last));
        self.drawn += 1;
        self.items.get(self.drawn - 1)
    }

    /// How many items are left before it refills.
    pub fn remaining(&self) -> usize {
        self.items.len().saturating_sub(self.drawn)
    }
}
