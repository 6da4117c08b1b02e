//! The mouse, and the first finger.

use koma_input::{Button, Event, Input, Mouse};
use koma_math::Vec2;

use super::Device;
use crate::Ui;
use crate::tree::{Id, ROOT, Role};

/// A finger that has rested this long on a slot carries it, whichever way it then moves.
const HOLD_SECONDS: f64 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Gesture {
    /// It has not moved far.
    Tap,
    Drag,
    Scroll,
    /// With how far down the bar it took hold.
    ScrollBar(f32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Press {
    pub(super) id: Id,
    /// The scrolling area that it is in.
    area: Id,
    start: Vec2,
    time: f64,
    finger: Option<u64>,
    gesture: Gesture,
    speed: f32,
}

#[derive(Default)]
pub(crate) struct Pointer {
    pub(crate) device: Device,
    pub(crate) position: Vec2,
    pub(crate) hovered: Id,
    pub(crate) is_over: bool,
    pub(crate) press: Option<Press>,
    /// A finger that lands on the game stays the game's, wherever it goes.
    fingers: Vec<u64>,
    /// How far a finger has scrolled in this frame.
    scrolled: f32,
}

impl Pointer {
    /// The widget that is being held down.
    pub(crate) fn held(&self) -> Id {
        self.press
            .filter(|press| matches!(press.gesture, Gesture::Tap | Gesture::Drag))
            .map_or(0, |press| press.id)
    }
}

impl Ui {
    fn hit(&self) -> Option<usize> {
        self.shown
            .hits
            .iter()
            .rev()
            .find(|(_, rect)| rect.contains(self.pointer.position))
            .map(|(index, _)| *index)
    }

    /// The control under the pointer, if it can be used.
    fn hit_control(&self) -> Option<usize> {
        self.shown
            .ancestry(self.hit()?)
            .find(|&index| self.shown.is_usable(&self.shown.nodes[index]))
    }

    /// The innermost area under the pointer that has anywhere to scroll.
    fn hit_area(&mut self) -> Option<usize> {
        let (hit, Self { shown, scrolls, .. }) = (self.hit()?, self);
        shown.ancestry(hit).find(|&index| {
            shown.nodes[index].role == Role::Scroll && scrolls.of(shown.nodes[index].id).most >= 1.0
        })
    }

    /// It goes by the events, which hold every click of a slow frame, and those of a claimed button.
    pub(super) fn take_pointer(&mut self, input: &mut Input, is_deaf: bool) {
        let (mut is_used, mut has_moved) = (false, false);
        if self.shown.nodes.is_empty() && input.is_mouse_inside() {
            self.pointer.position = input.previous_mouse_position();
        }
        for event in input.events() {
            let finger = self.pointer.press.map(|press| press.finger);
            match *event {
                Event::MouseMoved(position)
                    if position.is_finite() && finger.flatten().is_none() =>
                {
                    has_moved |= position != self.pointer.position;
                    self.pointer.device =
                        if has_moved { Device::Mouse } else { self.pointer.device };
                    self.move_pointer(position);
                }
                Event::Pressed(Button::Mouse(Mouse::Left)) if finger.is_none() && !is_deaf => {
                    is_used |= self.press_pointer(None)
                }
                Event::Pressed(Button::Mouse(_)) => is_used |= self.hit().is_some(),
                Event::Released(Button::Mouse(Mouse::Left)) if finger == Some(None) => {
                    self.release_pointer()
                }
                Event::Touched(id, position)
                    if finger == Some(Some(id)) && position.is_finite() =>
                {
                    self.move_pointer(position)
                }
                Event::Touched(id, position)
                    if position.is_finite() && !self.pointer.fingers.contains(&id) =>
                {
                    self.pointer.fingers.push(id);
                    if finger.is_none() && !is_deaf {
                        self.pointer.position = position;
                        is_used |= self.press_pointer(Some(id));
                    }
                }
                Event::TouchEnded(id) => {
                    self.pointer.fingers.retain(|&other| other != id);
                    if finger == Some(Some(id)) {
                        self.release_pointer();
                    }
                }
                Event::Wheel(notches) if notches.is_finite() => {
                    is_used |= self.hit().is_some();
                    if let Some(area) = self.hit_area() {
                        self.scrolls
                            .of(self.shown.nodes[area].id)
                            .glide_by((notches.y * 3.0 * self.style.em).into());
                    }
                }
                Event::FocusLost => {
                    (self.pointer.press, self.carried) = (None, None);
                    self.pointer.fingers.clear();
                }
                _ => {}
            }
        }
        let scrolled = std::mem::take(&mut self.pointer.scrolled);
        if let Some(press) = self.pointer.press.as_mut().filter(|_| self.delta > 0.0) {
            press.speed += (scrolled / self.delta - press.speed) * (self.delta / 0.05).min(1.0);
        }
        self.pointer.press.into_iter().for_each(|press| self.report_place(press, false));
        self.hover(input.is_mouse_inside() && self.pointer.device != Device::Touch, has_moved);
        if is_used {
            input.claim_pointer();
        }
    }

    fn hover(&mut self, is_inside: bool, has_moved: bool) {
        let (hit, control) =
            (self.hit().filter(|_| is_inside), self.hit_control().filter(|_| is_inside));
        let has_tooltip = |&index: &usize| !self.shown.nodes[index].options.tooltip.is_empty();
        let shown = control.or_else(|| self.shown.ancestry(hit?).find(has_tooltip));
        (self.pointer.is_over, self.pointer.hovered) =
            (hit.is_some(), shown.map_or(0, |index| self.shown.nodes[index].id));
        // A nudge of the mouse must neither start nor end typing.
        let is_field = |id| self.shown.get(id).is_some_and(|node| node.role == Role::Field);
        let is_free = self.pointer.press.is_none() || self.carried.is_some();
        if has_moved && is_free && !is_field(self.focus.id) && !is_field(self.pointer.hovered) {
            self.focus_on(self.pointer.hovered);
        }
    }

    /// False if it is the game's.
    fn press_pointer(&mut self, finger: Option<u64>) -> bool {
        self.focus.lets_go |=
            self.hit_control().is_none_or(|index| self.shown.nodes[index].role != Role::Field);
        let Some(hit) = self.hit() else { return false };
        self.pointer.device = if finger.is_some() { Device::Touch } else { Device::Mouse };
        let id = self.shown.nodes[self.hit_control().unwrap_or(hit)].id;
        let mut press = Press {
            id,
            area: 0,
            start: self.pointer.position,
            time: self.time,
            finger,
            gesture: Gesture::Tap,
            speed: 0.0,
        };
        if let Some(area) = self.hit_area().map(|area| &self.shown.nodes[area]) {
            let scroll = self.scrolls.of(area.id);
            // A touch that stops a glide chooses nothing.
            let was_gliding = std::mem::take(&mut scroll.speed).abs() > 5.0 * self.style.em;
            let (offset, most) = (scroll.offset, scroll.most);
            let (strip, bar) = self.scroll_bar(area.rect(), offset, most);
            let down = press.start.y - bar.y;
            press.area = area.id;
            if strip.contains(press.start) {
                press.gesture = Gesture::ScrollBar(if (0.0..bar.height).contains(&down) {
                    down
                } else {
                    bar.height / 2.0
                });
            } else if was_gliding {
                press.gesture = Gesture::Scroll;
            }
        }
        self.pointer.press = Some(press);
        if press.gesture == Gesture::Tap {
            self.focus_on(id);
            if finger.is_none() && self.shown.get(id).is_some_and(|node| node.role == Role::Field) {
                self.editor.click(press.start, self.time);
            }
        }
        self.move_pointer(press.start);
        true
    }

    fn move_pointer(&mut self, position: Vec2) {
        let before = std::mem::replace(&mut self.pointer.position, position);
        let Some(mut press) = self.pointer.press else { return };
        let (moved, node) = (position - press.start, self.shown.get(press.id));
        let mut from = before;
        if press.gesture == Gesture::Tap && moved.length() > self.style.em * 0.4 {
            let slot = node
                .filter(|node| self.shown.is_usable(node) && node.first_child != 0)
                .and_then(|node| match node.role {
                    Role::Slot(slot) => Some(slot),
                    _ => None,
                });
            let has_rested = slot.is_some() && self.time - press.time > HOLD_SECONDS;
            if press.finger.is_some()
                && press.area != 0
                && moved.y.abs() > moved.x.abs()
                && !has_rested
            {
                (press.gesture, from) = (Gesture::Scroll, press.start);
            } else {
                (press.gesture, self.carried) = (Gesture::Drag, self.carried.or(slot));
            }
        }
        match press.gesture {
            Gesture::Scroll => {
                let scroll = self.scrolls.of(press.area);
                scroll.jump_to(scroll.offset + f64::from(from.y - position.y));
                self.pointer.scrolled += from.y - position.y;
            }
            Gesture::ScrollBar(down) if let Some(area) = self.shown.get(press.area) => {
                let most = self.scrolls.of(area.id).most;
                let (strip, bar) = self.scroll_bar(area.rect(), 0.0, most);
                let share = (position.y - down - strip.y) / (strip.height - bar.height).max(1.0);
                self.scrolls.of(area.id).jump_to(most * f64::from(share));
            }
            Gesture::Drag if node.is_some_and(|node| node.role == Role::Field) => {
                self.editor.drag(position)
            }
            _ => {}
        }
        self.pointer.press = Some(press);
    }

    fn release_pointer(&mut self) {
        let Some(press) = self.pointer.press.take() else { return };
        self.report_place(press, true);
        let target = self.hit_control().or(self.hit()).map(|index| &self.shown.nodes[index]);
        let (id, role) = target
            .filter(|node| self.shown.is_usable(node) || node.role == Role::Shade)
            .map_or((0, Role::Plain), |node| (node.id, node.role));
        match (press.gesture, role) {
            (Gesture::Scroll, _) => self.scrolls.of(press.area).speed = press.speed,
            (Gesture::ScrollBar(_), _) => {}
            (Gesture::Drag, Role::Slot(_)) if self.carried.is_some() => self.choose(id),
            (Gesture::Drag, _) if self.carried.take().is_some() => {}
            (_, Role::Field) if press.finger.is_none() => {}
            _ if id == press.id && id != 0 => self.choose(id),
            _ => {}
        }
    }

    /// Tells a control where it is held. A finger that has not moved may yet be about to scroll.
    fn report_place(&mut self, press: Press, is_release: bool) {
        let is_settled = press.gesture == Gesture::Drag
            || (press.gesture == Gesture::Tap && (press.finger.is_none() || is_release));
        let Some(node) =
            self.shown.get(press.id).filter(|node| is_settled && self.shown.is_usable(node))
        else {
            return;
        };
        let track =
            if node.track == ROOT { node.rect() } else { self.shown.nodes[node.track].rect() };
        if (press.start.x - track.center().x).abs() <= (track.width + self.style.em) / 2.0 {
            let place =
                ((self.pointer.position - track.min()) / track.size()).map(crate::options::share);
            self.events.pointed = Some((
                press.id,
                if self.is_mirrored { place.with_x(1.0 - place.x) } else { place },
            ));
        }
    }
}
