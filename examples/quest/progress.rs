//! All that a save holds.

use std::collections::BTreeSet;

use koma::prelude::*;
use serde::{Deserialize, Serialize};

pub(crate) const HEARTS: u32 = 5;
pub(crate) const EMBERS: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Place {
    #[default]
    Village,
    Cave,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Item {
    Sword,
    Lantern,
    Tonic,
    Key,
    Ember,
}

impl Item {
    pub(crate) const ALL: [Self; 5] =
        [Self::Sword, Self::Lantern, Self::Tonic, Self::Key, Self::Ember];

    /// The name of its picture and of its message.
    pub(crate) fn name(self) -> &'static str {
        ["sword", "lantern", "tonic", "key", "ember"][self as usize]
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Progress {
    pub(crate) place: Place,
    /// Without one, the hero is at the place's entrance.
    pub(crate) position: Option<Vec2>,
    pub(crate) wounds: u32,
    pub(crate) bag: Vec<Item>,
    /// The maps' objects that have been opened, taken or beaten, by their ids.
    pub(crate) done: BTreeSet<(Place, u32)>,
    pub(crate) seconds: f32,
}

impl Progress {
    pub(crate) fn count(&self, item: Item) -> usize {
        self.bag.iter().filter(|&&held| held == item).count()
    }

    pub(crate) fn has(&self, item: Item) -> bool {
        self.bag.contains(&item)
    }

    /// Takes one from the bag, if there is one.
    pub(crate) fn spend(&mut self, item: Item) -> bool {
        let slot = self.bag.iter().position(|&held| held == item);
        slot.map(|slot| self.bag.remove(slot)).is_some()
    }

    pub(crate) fn is_done(&self, id: u32) -> bool {
        self.done.contains(&(self.place, id))
    }

    pub(crate) fn finish(&mut self, id: u32) {
        self.done.insert((self.place, id));
    }
}
