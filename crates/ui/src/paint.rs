//! Draws a frame's widgets, and notes where the pointer can meet them.

use koma_gfx::{Antialias, Blend, Camera, Clip, Gfx, Layer, TextLayout, Tint};
use koma_math::{Color, Rect, Transform, Vec2, vec2};

use crate::input::Device;
use crate::texts::Setting;
use crate::tree::{Content, Id, MIDDLE, ROOT, Role};
use crate::{Part, Ui};

const TOOLTIP_DELAY: f32 = 0.5;

/// What a node takes from those that hold it.
#[derive(Clone, Copy)]
struct Inherited {
    clip: Rect,
    ink: Color,
    is_disabled: bool,
    /// How far the control that it is in is lit, and switched on.
    glow: [f32; 2],
    /// It is being carried from a slot.
    is_ghost: bool,
}

/// Runs `draw` over everything else, in the screen's own coordinates.
pub(crate) fn on_top(gfx: &mut Gfx, draw: impl FnOnce(&mut Gfx)) {
    gfx.with((&Camera::new(), Layer(f32::MAX), Blend::Alpha), draw);
}

fn faded(gfx: &mut Gfx, alpha: f32, draw: impl FnOnce(&mut Gfx)) {
    if alpha < 1.0 { gfx.with(Tint(Color::WHITE.with_alpha(alpha)), draw) } else { draw(gfx) }
}

impl Ui {
    pub(crate) fn paint_all(&mut self, gfx: &mut Gfx) {
        let outermost = Inherited {
            clip: self.area,
            ink: self.style.theme.text,
            is_disabled: false,
            glow: [0.0; 2],
            is_ghost: false,
        };
        let mut tops: Vec<usize> = self.tree.children(ROOT).collect();
        let called_at =
            |index: usize| if index == MIDDLE { self.tree.nodes[index].first_child } else { index };
        tops.sort_by_key(|&index| (self.tree.nodes[index].layer, called_at(index)));
        on_top(gfx, |gfx| {
            gfx.with(Antialias(!self.style.is_pixel_art), |gfx| {
                tops.into_iter().for_each(|index| self.paint_node(gfx, index, outermost));
                self.paint_carried(gfx, outermost);
                self.paint_tooltip(gfx);
            })
        });
    }

    fn is_lit(&self, id: Id) -> bool {
        match self.pointer.device {
            Device::Touch => self.pointer.held() == id,
            Device::Mouse => self.focus.id == id || self.pointer.hovered == id,
            Device::Keyboard | Device::Gamepad => self.focus.id == id,
        }
    }

    fn paint_node(&mut self, gfx: &mut Gfx, index: usize, mut inherited: Inherited) {
        let node = &self.tree.nodes[index];
        let (role, rect) = (node.role, node.rect());
        let seen = rect.intersection(inherited.clip);
        if seen.is_none() && (node.first_child == 0 || node.scroller != ROOT) {
            return;
        }
        if let Some(seen) = seen.filter(|_| !inherited.is_ghost)
            && (role != Role::Plain
                || node.options.part.is_some()
                || !node.options.tooltip.is_empty())
        {
            self.tree.hits.push((index, seen));
        }
        let node = &self.tree.nodes[index];
        let mut alpha = if node.options.is_disabled && !inherited.is_disabled { 0.4 } else { 1.0 };
        inherited.is_disabled |= node.options.is_disabled;
        if role.is_control() || role == Role::Shade {
            let is_lit =
                role == Role::Shade || self.is_lit(node.id) || (self.editor.field == node.id);
            let targets = [is_lit, node.is_on].map(f32::from);
            let before = node.glow.unwrap_or(if role == Role::Shade { [0.0; 2] } else { targets });
            let step = if self.style.theme.transition > 0.0 {
                self.delta / self.style.theme.transition
            } else {
                1.0
            };
            inherited.glow =
                [0, 1].map(|kind| before[kind] + (targets[kind] - before[kind]).clamp(-step, step));
            self.tree.nodes[index].glow = Some(inherited.glow);
            alpha *= if role == Role::Shade { inherited.glow[0] } else { 1.0 };
        }
        faded(gfx, alpha, |gfx| {
            self.paint_own(gfx, index, &mut inherited);
            match role {
                Role::Scroll => {
                    inherited.clip = seen.unwrap_or_default();
                    gfx.with(Clip(rect), |gfx| self.paint_children(gfx, index, inherited));
                    self.paint_scroll_bar(gfx, index);
                }
                Role::Slot(slot) if self.carried == Some(slot) => {
                    faded(gfx, 0.25, |gfx| self.paint_children(gfx, index, inherited))
                }
                _ => self.paint_children(gfx, index, inherited),
            }
        });
    }

    fn paint_children(&mut self, gfx: &mut Gfx, index: usize, inherited: Inherited) {
        let mut child = self.tree.nodes[index].first_child;
        while child != 0 {
            self.paint_node(gfx, child, inherited);
            child = self.tree.nodes[child].next;
        }
    }

    /// Where a layout goes so that it is aligned in a box.
    pub(crate) fn text_origin(&self, layout: &TextLayout, rect: Rect) -> Vec2 {
        let origin = vec2(layout.position_in(rect).x, rect.center().y - layout.size().y / 2.0);
        // Centred lines start from half their width, which must come to a whole pixel too.
        if self.style.is_pixel_art {
            (origin + layout.bounds().min()).ceil() - layout.bounds().min()
        } else {
            origin
        }
    }

    fn paint_own(&mut self, gfx: &mut Gfx, index: usize, inherited: &mut Inherited) {
        let (node, style) = (&self.tree.nodes[index], &self.style);
        if node.role == Role::Shade {
            gfx.rect(node.rect()).color(style.theme.shade);
        }
        if let Some(part) = node.options.part {
            let is_pressed = node.role.is_control()
                && (self.pointer.held() == node.id || (node.is_on && part == Part::Tab));
            let glow =
                if node.role.is_control() || part == Part::Field { inherited.glow[0] } else { 0.0 };
            inherited.ink = style
                .paint(gfx, part, node.rect(), (glow, is_pressed), None)
                .unwrap_or(inherited.ink);
        }
        inherited.ink = node.options.color.unwrap_or(inherited.ink);
        let (inner, ink, [lit, on]) = (node.inner(), inherited.ink, inherited.glow);
        let forward = if self.is_mirrored { -1.0 } else { 1.0 };
        match (&node.content, &node.layout) {
            (Content::Label, Some(layout)) => {
                let draw = gfx.text_layout(layout, self.text_origin(layout, inner)).color(ink);
                drop(match style.theme.text_outline {
                    Some(color) => draw.outline(style.line, color),
                    None => draw,
                });
            }
            (Content::Rich(text), Some(layout)) => {
                let look = (ink, node.options.text_size, self.time);
                text.paint(gfx, (layout, self.text_origin(layout, inner)), style, look);
            }
            (Content::Image(texture), _) => {
                let scale = (inner.size() / texture.size()).min_element();
                let scale = if style.is_pixel_art && scale > 1.0 { scale.floor() } else { scale };
                let size = texture.size() * scale;
                let corner = inner.center() - size / 2.0;
                let corner = if style.is_pixel_art { corner.floor() } else { corner };
                gfx.sprite_rect(texture, (corner, size))
                    .color(node.options.color.unwrap_or(Color::WHITE));
            }
            (&Content::Bar { share, has_knob }, _) => {
                let (em, share) =
                    (node.options.text_size, if self.is_mirrored { 1.0 - share } else { share });
                let thickness =
                    node.options.size[1].unwrap_or(em * if has_knob { 0.3 } else { 0.6 });
                let track = style.snap(Rect::from_center(inner.center(), (inner.width, thickness)));
                let inset = if has_knob { em * 0.45 } else { 0.0 };
                let x = track.x + inset + (track.width - 2.0 * inset) * share;
                let from =
                    if self.is_mirrored { track.max() } else { vec2(track.x, track.bottom()) };
                style.paint(gfx, Part::Track, track, (lit, false), None);
                style.paint(
                    gfx,
                    Part::Fill,
                    style.snap(Rect::from_corners(from, (x, track.y))),
                    (lit, false),
                    node.options.color,
                );
                if has_knob {
                    style.paint(
                        gfx,
                        Part::Knob,
                        style.snap(Rect::from_center((x, track.center().y), em * 0.9)),
                        (lit, false),
                        None,
                    );
                }
            }
            (Content::Switch, _) => {
                let em = node.options.text_size;
                let track = style.snap(Rect::from_center(inner.center(), (inner.width, em)));
                style.paint(gfx, Part::Track, track, (lit, false), None);
                faded(gfx, on, |gfx| _ = style.paint(gfx, Part::Fill, track, (lit, false), None));
                let centre = track.center() + vec2(forward * (on - 0.5) * (track.width - em), 0.0);
                style.paint(
                    gfx,
                    Part::Knob,
                    style.snap(Rect::from_center(centre, em * 0.75)),
                    (lit, false),
                    None,
                );
            }
            (&Content::Arrow(way), _) => {
                let (centre, reach) = (
                    inner.center().floor() + vec2(0.0, 0.5),
                    (node.options.text_size * 0.3).ceil(),
                );
                let corner = |x: f32, y: f32| centre + vec2(x * way * forward, y) * reach;
                gfx.triangle(corner(-0.5, -1.0), corner(0.7, 0.0), corner(-0.5, 1.0))
                    .color(style.theme.muted.lerp(style.theme.accent, lit));
            }
            (Content::Typed(_), _) => self.paint_typed(gfx, index, ink),
            (Content::Custom(painter), _) => painter(gfx, inner),
            _ => {}
        }
    }

    /// The strip that a scrolling area's bar is in, and the bar, in a tree that has been laid out.
    pub(crate) fn scroll_bar(&self, area: Rect, offset: f64, most: f64) -> (Rect, Rect) {
        let gutter = self.style.gutter;
        let strip = Rect {
            x: if self.is_mirrored { area.x } else { area.right() - gutter },
            width: gutter,
            ..area
        };
        let height = (area.height * area.height / (area.height + most as f32))
            .max(self.style.em)
            .min(area.height);
        let (y, width) = (area.y + (area.height - height) * (offset / most) as f32, gutter / 2.0);
        (
            strip,
            self.style.snap(Rect::new(
                strip.x + if self.is_mirrored { 0.0 } else { width },
                y,
                width,
                height,
            )),
        )
    }

    fn paint_scroll_bar(&mut self, gfx: &mut Gfx, index: usize) {
        let node = &self.tree.nodes[index];
        let scroll = *self.scrolls.of(node.id);
        if scroll.most >= 1.0 {
            let (_, bar) = self.scroll_bar(node.rect(), scroll.offset, scroll.most);
            gfx.rect(bar).radius(self.style.radius).color(self.style.theme.muted);
        }
    }

    fn paint_carried(&mut self, gfx: &mut Gfx, outermost: Inherited) {
        let Some(slot) = self.carried else { return };
        let Some(index) = self.tree.nodes.iter().position(|node| node.role == Role::Slot(slot))
        else {
            return;
        };
        let focused =
            self.tree.get(self.focus.id).map(|node| node.rect().center() - self.style.em * 0.4);
        let follows_pointer = self.pointer.device == Device::Mouse || self.pointer.press.is_some();
        let place = focused.filter(|_| !follows_pointer).unwrap_or(self.pointer.position);
        let shift = (place - self.tree.nodes[index].rect().center()).round();
        let ghost =
            Inherited { is_ghost: true, clip: Rect::from_center(place - shift, 1e6), ..outermost };
        gfx.with(Transform::at(shift), |gfx| self.paint_children(gfx, index, ghost));
    }

    fn paint_tooltip(&mut self, gfx: &mut Gfx) {
        let id = match self.pointer.device {
            Device::Mouse => self.pointer.hovered,
            Device::Touch => self.pointer.held(),
            Device::Keyboard | Device::Gamepad => self.focus.id,
        };
        let (before, seconds) = self.focus.dwell;
        self.focus.dwell =
            (id, if before == id && self.carried.is_none() { seconds + self.delta } else { 0.0 });
        let Some(index) = self.tree.place_of(id).filter(|_| self.focus.dwell.1 > TOOLTIP_DELAY)
        else {
            return;
        };
        let Some(text) = self
            .tree
            .ancestry(index)
            .map(|own| self.tree.nodes[own].options.tooltip)
            .find(|text| !text.is_empty())
        else {
            return;
        };
        let (style, owner) = (&self.style, self.tree.nodes[index].rect());
        let (padding, room) = (style.padding(Part::Tooltip), self.area.grow(-style.gap));
        let setting = Setting {
            size: if style.is_pixel_art { style.em } else { (style.em * 0.8).round() },
            wrap: (16.0 * style.em).min(room.width - 2.0 * padding.x),
            across: self.is_mirrored.into(),
            prefers_right_to_left: self.is_mirrored,
        };
        let layout = self.texts.plain(gfx, self.tree.text(text), setting);
        let size = layout.size().ceil() + 2.0 * padding;
        let (above, below) = (owner.y - style.gap - size.y, owner.bottom() + style.gap);
        // A finger would hide it underneath.
        let is_above = below + size.y > room.bottom()
            || (self.pointer.device == Device::Touch && above >= room.y);
        let corner = vec2(owner.center().x - size.x / 2.0, if is_above { above } else { below });
        let rect = Rect::from((corner.min(room.max() - size).max(room.min()).round(), size));
        faded(
            gfx,
            (self.focus.dwell.1 - TOOLTIP_DELAY) / style.theme.transition.max(1e-3),
            |gfx| {
                let ink = style
                    .paint(gfx, Part::Tooltip, rect, (0.0, false), None)
                    .unwrap_or(style.theme.text);
                gfx.text_layout(&layout, self.text_origin(&layout, rect.grow(-padding))).color(ink);
            },
        );
        // So that it can be found by its text.
        let index = self.add(Role::Plain, Default::default(), Content::Label, text);
        (self.tree.nodes[index].corner, self.tree.nodes[index].size) = (rect.min(), rect.size());
        self.tree.nodes[index].shape = self.tree.nodes[index - 1].shape;
    }
}
