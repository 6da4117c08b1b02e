//! Which widget the keys and gamepads act on.

use koma_math::{Rect, Vec2};

use crate::Ui;
use crate::theme::Cue;
use crate::tree::{Flow, Id, Node, ROOT, Role, Tree};

const REMEMBERED: usize = 64;

#[derive(Default)]
pub(crate) struct Focus {
    pub(crate) id: Id,
    /// Those that last had it on screens that have gone, latest last.
    history: Vec<Id>,
    /// It is to be scrolled into view.
    needs_showing: bool,
    /// It is to stay where it is on the screen, while a page goes by.
    pub(super) follows_page: bool,
    /// The player is done with a field that shows during play, if that is what has it.
    pub(super) lets_go: bool,
    /// What a tooltip would be about, and for how long that has been so.
    pub(crate) dwell: (Id, f32),
}

/// How far apart two boxes are on each axis; negative where they overlap.
fn gaps(a: Rect, b: Rect) -> Vec2 {
    (a.center() - b.center()).abs() - (a.size() + b.size()) / 2.0
}

/// How good a step it is, in a direction, from one box to another; the less the better.
fn cost(from: Rect, to: Rect, direction: Vec2) -> Option<f32> {
    let (along, across) = (direction.abs(), direction.perp().abs());
    let (gaps, offset) = (gaps(from, to), to.center() - from.center());
    let (ahead, aside) = (gaps.dot(along), gaps.dot(across));
    // Up and down reach anything, so that nothing is cut off; sideways keeps to its own neighbourhood.
    let is_near = direction.x == 0.0 || aside < ahead + from.height / 2.0;
    let is_beyond =
        offset.dot(direction) > 0.0 && ahead > -0.25 * from.size().min(to.size()).dot(along);
    (is_beyond && is_near).then(|| {
        ahead
            + 0.01 * offset.dot(across).abs()
            + if aside >= 0.0 { 2.0 * aside + from.height / 2.0 } else { 0.0 }
    })
}

/// A field that shows during play has the focus only from when it is pressed.
fn can_keep_focus(tree: &Tree, node: &Node) -> bool {
    tree.can_focus(node) || (node.role == Role::Field && tree.is_usable(node))
}

fn best<'a>(scored: impl Iterator<Item = (f32, &'a Node)>) -> Option<&'a Node> {
    scored.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, node)| node)
}

impl Ui {
    pub(crate) fn focus_on(&mut self, id: Id) {
        if id != self.focus.id
            && self.shown.get(id).is_some_and(|node| can_keep_focus(&self.shown, node))
        {
            (self.focus.id, self.cue) = (id, Some(Cue::Focus));
        }
    }

    pub(super) fn move_focus(&mut self, direction: Vec2, goes_round: bool) {
        self.focus.needs_showing = true;
        if let Some(id) = self.beyond_focus(direction, goes_round) {
            self.focus_on(id);
        }
    }

    fn beyond_focus(&self, direction: Vec2, goes_round: bool) -> Option<Id> {
        let tree = &self.shown;
        let own = tree.get(self.focus.id)?;
        let others = tree.focusable().filter(|other| other.id != own.id);
        let nearest = |from: Rect, others: &mut dyn Iterator<Item = &Node>| {
            best(others.filter_map(|other| Some((cost(from, other.rect(), direction)?, other))))
                .map(|node| node.id)
        };
        // A scrolling area is gone through before it is left, and is entered where it shows.
        let inside = nearest(
            own.rect(),
            &mut others
                .clone()
                .filter(|other| own.scroller != ROOT && other.scroller == own.scroller),
        );
        let is_reachable = |other: &&Node| {
            tree.is_in_view(other) && (own.scroller == ROOT || other.scroller != own.scroller)
        };
        let outside = || nearest(own.rect(), &mut others.clone().filter(is_reachable));
        let round = || {
            let is_in_list = |node: &Node| {
                matches!(tree.nodes[node.scroller].flow, Flow::Grid { count: Some(_), .. })
            };
            let from = own.rect().translate(-direction * 1e4);
            nearest(from, &mut others.clone().filter(|other| goes_round && !is_in_list(other)))
        };
        inside.or_else(outside).or_else(round)
    }

    pub(super) fn cycle_focus(&mut self, is_backward: bool) {
        let stops = self
            .shown
            .nodes
            .iter()
            .filter(|node| self.shown.can_focus(node) || node.id == self.focus.id);
        let ids: Vec<Id> = stops.map(|node| node.id).collect();
        if let Some(own) = ids.iter().position(|&id| id == self.focus.id) {
            self.focus_on(ids[(own + if is_backward { ids.len() - 1 } else { 1 }) % ids.len()]);
            self.focus.needs_showing = true;
        }
    }

    /// After layout: carries what is held over to this frame's widgets, and sees that one has the focus.
    pub(crate) fn settle_focus(&mut self) {
        let (tree, shown) = (&self.tree, &self.shown);
        if tree.nodes.last().map(|node| node.shape) == shown.nodes.last().map(|node| node.shape) {
            // Only labels can have changed, as with a new language.
            let held = self.pointer.press.as_mut().map(|press| &mut press.id);
            for id in [&mut self.focus.id, &mut self.pointer.hovered].into_iter().chain(held) {
                if tree.get(*id).is_none()
                    && let Some(now) = shown.place_of(*id).and_then(|place| tree.nodes.get(place))
                {
                    *id = now.id;
                }
            }
        }
        let is_new =
            |node: &&Node| !shown.get(node.id).is_some_and(|before| shown.can_focus(before));
        let before = shown.get(self.focus.id);
        let is_paged = std::mem::take(&mut self.focus.follows_page)
            && before.is_some_and(|own| own.scroller != ROOT);
        let lets_go = std::mem::take(&mut self.focus.lets_go);
        // One that has become disabled keeps it, or a second press would choose its neighbour.
        let is_resting = |node: &Node| {
            node.options.is_disabled
                && node.layer == tree.top_layer
                && !tree.focusable().any(|other| is_new(&other))
        };
        let kept = tree.get(self.focus.id).filter(|node| {
            (can_keep_focus(tree, node) || is_resting(node))
                && !is_paged
                && !(lets_go && node.options.is_pointer_only)
        });
        let asking =
            tree.focusable().find(|node| node.options.wants_focus && shown.get(node.id).is_none());
        if kept.is_none() || asking.is_some() {
            let returning = || {
                self.focus
                    .history
                    .iter()
                    .rev()
                    .filter_map(|&id| tree.get(id))
                    .filter(is_new)
                    .find(|node| tree.can_focus(node))
            };
            let neighbour = || {
                let before = before?;
                let area = shown.nodes[before.scroller].id;
                let stayed = |node: &&Node| {
                    if area == 0 { !is_new(node) } else { tree.nodes[node.scroller].id == area }
                };
                let near = tree.focusable().filter(stayed).filter(|node| tree.is_in_view(node));
                best(near.map(|node| (node.rect().center().distance(before.rect().center()), node)))
            };
            let is_scrolled_away = before.is_some_and(|own| own.scroller != ROOT);
            let next = match asking {
                None if is_scrolled_away => neighbour().or_else(returning),
                None => returning().or_else(neighbour),
                asking => asking,
            };
            let next = next
                .or_else(|| tree.focusable().find(|node| tree.is_in_view(node)))
                .or_else(|| tree.focusable().next());
            self.focus.needs_showing = next.is_some_and(|node| !tree.is_in_view(node));
            let old = std::mem::replace(&mut self.focus.id, next.map_or(0, |node| node.id));
            if old != 0 {
                self.focus.history.retain(|&id| id != old);
                self.focus.history.push(old);
                self.focus.history.drain(..self.focus.history.len().saturating_sub(REMEMBERED));
            }
        }
        self.carried.take_if(|_| !tree.nodes.iter().any(|node| matches!(node.role, Role::Slot(_))));
        if std::mem::take(&mut self.focus.needs_showing) {
            self.show_focus();
        }
    }

    fn show_focus(&mut self) {
        let Some(mut node) = self.tree.get(self.focus.id) else { return };
        let mut rect = node.rect();
        while node.scroller != ROOT {
            // Whatever lies beyond its first and last widgets, such as a heading, shows with them.
            let mut others = self.tree.focusable().filter(|other| other.scroller == node.scroller);
            let is_first = others.next().is_some_and(|first| first.id == node.id);
            node = &self.tree.nodes[node.scroller];
            let (view, scroll) = (node.inner(), self.scrolls.of(node.id));
            let above = if is_first { -(view.height - rect.height).max(0.0) } else { 0.0 };
            let distance = (rect.bottom() - view.bottom()).max(0.0).min(rect.y + above - view.y);
            if distance != 0.0 {
                scroll.reveal(distance, rect.height);
            }
            rect.y -= distance;
        }
    }
}
