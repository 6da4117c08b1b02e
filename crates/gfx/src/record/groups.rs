//! Groups of draws that are sorted among themselves, and then as one.

use super::Run;
use super::sort::Sorter;

/// The id of being in no group.
const NONE: u32 = 0;
/// In a draw list, the id that stands for whichever group is open where the list is appended.
const INHERITED: u32 = 1;

#[derive(Clone, Copy, Debug, Default)]
struct Group {
    parent: u32,
    depth: u32,
    layer_bits: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct OpenGroups {
    /// The one that draws go into.
    pub(super) current: u32,
    /// The last whose scope has not ended. It differs from `current` inside a canvas's scope.
    newest: u32,
}

impl OpenGroups {
    pub(super) fn is_none(self) -> bool {
        self.current == NONE
    }

    pub(crate) fn left(self) -> Self {
        Self { current: NONE, ..self }
    }
}

#[derive(Debug)]
pub(super) struct Groups {
    pub(super) open: OpenGroups,
    /// By id. A group comes after its parent.
    table: Vec<Group>,
}

impl Groups {
    pub(super) fn new(inherits: bool) -> Self {
        let mut groups = Self { open: OpenGroups::default(), table: vec![Group::default()] };
        if inherits {
            groups.enter(0);
        }
        groups
    }

    pub(super) fn enter(&mut self, layer_bits: u32) {
        let id = self.add(self.open.current, layer_bits);
        self.open = OpenGroups { current: id, newest: id };
    }

    fn add(&mut self, parent: u32, layer_bits: u32) -> u32 {
        let depth = self.table[parent as usize].depth + 1;
        self.table.push(Group { parent, depth, layer_bits });
        self.table.len() as u32 - 1
    }

    /// A scope may outlast a submission, so its group must too.
    pub(super) fn forget_closed(&mut self) {
        self.table.truncate(self.open.newest as usize + 1);
    }

    /// Takes in a draw list's groups, and returns what gives their new ids.
    pub(super) fn append(&mut self, list: &Self) -> impl Fn(u32) -> u32 + use<> {
        let (current, first) = (self.open.current, self.table.len() as u32);
        let renumber = move |id: u32| match id {
            NONE => NONE,
            INHERITED => current,
            own => own - (INHERITED + 1) + first,
        };
        for group in &list.table[INHERITED as usize + 1..] {
            self.add(renumber(group.parent), group.layer_bits);
        }
        renumber
    }

    /// From the innermost out, sorts each group's runs and gives them the group's own layer. Returns
    /// whether any moved.
    pub(super) fn collapse(&self, runs: &mut [Run], sorter: &mut Sorter) -> bool {
        if self.table.len() == 1 {
            return false;
        }
        let group_of = |run: &Run| self.table[run.group as usize];
        let mut moved = false;
        for depth in (1..=runs.iter().map(|run| group_of(run).depth).max().unwrap_or(0)).rev() {
            for members in runs.chunk_by_mut(|a, b| a.group == b.group) {
                let group = group_of(&members[0]);
                if group.depth == depth {
                    moved |= sorter.sort_part(members);
                    for run in members {
                        (run.group, run.key.layer_bits) = (group.parent, group.layer_bits);
                    }
                }
            }
        }
        moved
    }
}
