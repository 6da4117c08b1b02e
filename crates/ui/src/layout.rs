//! Sizes and places a frame's widgets: widths first, since wrapped text takes its height from them.
//!
//! Along each axis, one pass from the leaves finds what each node would like and the least that it
//! can do with, and one from the root shares out the room.

use koma_gfx::Gfx;
use koma_math::{Vec2, vec2};

use crate::Ui;
use crate::texts::Setting;
use crate::tree::{Content, Flow, Node, ROOT, Role};

const ACROSS: usize = 0;
const DOWN: usize = 1;

impl Ui {
    pub(crate) fn lay_out(&mut self, gfx: &mut Gfx) {
        self.texts.set_font(self.style.font(gfx));
        let count = self.tree.nodes.len();
        (self.tree.nodes[ROOT].corner, self.tree.nodes[ROOT].size) =
            (self.area.min(), self.area.size());
        for axis in [ACROSS, DOWN] {
            (0..count).rev().for_each(|index| self.measure(gfx, index, axis));
            (0..count).for_each(|index| self.place_children(index, axis));
        }
        // Edges go on whole pixels, of the screen or of the art.
        let density =
            if self.style.is_pixel_art { 1.0 } else { gfx.pixel_size().x as f32 / gfx.size().x };
        let density = if density.is_normal() { density } else { 1.0 };
        let snap = |point: Vec2| ((point * density + 0.01 + 12_582_912.0) - 12_582_912.0) / density;
        for node in &mut self.tree.nodes {
            if self.is_mirrored {
                node.corner.x = self.area.x + self.area.right() - node.corner.x - node.size.x;
            }
            let (corner, far) = (snap(node.corner), snap(node.corner + node.size));
            (node.corner, node.size) = (corner, far - corner);
        }
    }

    /// Where its text lies, from 0 for the left to 1.
    pub(crate) fn across(&self, node: &Node) -> f32 {
        let across = node.options.align.unwrap_or(0.0);
        if self.is_mirrored { 1.0 - across } else { across }
    }

    fn set_text(&mut self, gfx: &mut Gfx, index: usize, wrap: f32) -> Vec2 {
        let node = &self.tree.nodes[index];
        let prefers_right_to_left = self.is_mirrored && !matches!(node.content, Content::Typed(_));
        let setting = Setting {
            size: node.options.text_size,
            wrap,
            across: self.across(node),
            prefers_right_to_left,
        };
        let layout = match &node.content {
            Content::Rich(text) => text.lay_out(gfx, &mut self.texts, &self.style, setting),
            _ => self.texts.plain(gfx, self.tree.text(node.label), setting),
        };
        self.tree.nodes[index].layout.insert(layout).size()
    }

    /// So that a row squeezes something else before it breaks a word.
    fn widest_word(&self, index: usize) -> f32 {
        let node = &self.tree.nodes[index];
        let text = match &node.content {
            Content::Rich(text) => text.text(),
            _ => self.tree.text(node.label),
        };
        let (mut widest, mut word) = (0.0_f32, 0.0);
        for glyph in node.layout.iter().flat_map(|layout| layout.glyphs()) {
            let is_space = text.as_bytes().get(glyph.index()).is_some_and(u8::is_ascii_whitespace);
            word = if is_space { 0.0 } else { word + glyph.advance() };
            widest = widest.max(word);
        }
        widest.ceil()
    }

    /// What it would like, and the least, without its padding.
    fn content_lengths(&mut self, gfx: &mut Gfx, index: usize, axis: usize) -> (f32, f32) {
        let node = &self.tree.nodes[index];
        let em = node.options.text_size;
        let (natural, least) = match &node.content {
            Content::Nothing | Content::ButtonName(_) => return self.children_lengths(index, axis),
            Content::Label | Content::Rich(_) if axis == ACROSS => {
                let width = self.set_text(gfx, index, f32::INFINITY).x.ceil();
                return (width, width.min(self.widest_word(index).clamp(4.0 * em, 12.0 * em)));
            }
            Content::Label | Content::Rich(_) => {
                let (room, size) =
                    (node.inner().width, node.layout.as_ref().map_or(Vec2::ZERO, |own| own.size()));
                let height =
                    if size.x > room + 0.5 { self.set_text(gfx, index, room).y } else { size.y };
                return (height.ceil(), height.ceil());
            }
            Content::Typed(_) => {
                let height = self.set_text(gfx, index, f32::INFINITY).y.ceil();
                (vec2(10.0 * em, height), 3.0 * em)
            }
            Content::Image(texture) => {
                let size = texture.size().max(Vec2::splat(1e-3));
                let scale = node.options.size[1 - axis].map_or(1.0, |given| given / size[1 - axis]);
                let fitting = if axis == DOWN { node.inner().width / size.x } else { scale };
                (size * scale.min(fitting), em.min(size.x * scale))
            }
            Content::Bar { .. } => (vec2(8.0 * em, em), 2.0 * em),
            Content::Switch => (vec2(2.0 * em, em), 2.0 * em),
            Content::Arrow(_) | Content::Custom(_) => (Vec2::splat(em), em),
        };
        (natural[axis], if axis == ACROSS { least } else { natural[axis] })
    }

    fn in_flow(&self, index: usize) -> impl Iterator<Item = &Node> + Clone {
        self.tree
            .children(index)
            .map(|child| &self.tree.nodes[child])
            .filter(|child| child.options.anchor.is_none())
    }

    fn gap_of(&self, index: usize) -> f32 {
        self.tree.nodes[index].options.gap.unwrap_or(self.style.gap)
    }

    fn children_lengths(&mut self, index: usize, axis: usize) -> (f32, f32) {
        let (mut sum, mut most, mut count) = (Vec2::ZERO, Vec2::ZERO, 0_usize);
        for child in self.in_flow(index) {
            let lengths = vec2(child.natural[axis], child.least[axis]);
            (sum, most, count) = (sum + lengths, most.max(lengths), count + 1);
        }
        let (node, gap) = (&self.tree.nodes[index], self.gap_of(index));
        let gaps = |count: usize| gap * count.saturating_sub(1) as f32;
        let lengths = match (node.flow, axis) {
            (Flow::Row, ACROSS) | (Flow::Column, DOWN) => sum + gaps(count),
            (Flow::Row | Flow::Column, _) => most,
            (Flow::Grid { columns, count: all, .. }, _) => {
                if all.is_some() {
                    let cell = &mut self.scrolls.of(node.id).cell[axis];
                    *cell = cell.max(most.x);
                    most.x = *cell;
                }
                let cells =
                    if axis == ACROSS { columns } else { all.unwrap_or(count).div_ceil(columns) };
                most * cells as f32 + gaps(cells)
            }
        };
        match (node.role, axis) {
            (Role::Scroll, ACROSS) => (lengths + self.style.gutter).into(),
            (Role::Scroll, _) => (lengths.x.min(1e6), lengths.x.min(2.0 * self.style.em)),
            _ => lengths.into(),
        }
    }

    fn measure(&mut self, gfx: &mut Gfx, index: usize, axis: usize) {
        let (natural, least) = self.content_lengths(gfx, index, axis);
        let node = &mut self.tree.nodes[index];
        let (padding, given) = (2.0 * node.padding()[axis], node.options.size[axis]);
        let is_rigid = node.first_child == 0 || (axis == DOWN && node.role != Role::Scroll);
        node.natural[axis] = given.unwrap_or(natural + padding);
        node.least[axis] = match given {
            Some(given) if is_rigid && (axis == DOWN || given < 4.0 * self.style.em) => given,
            _ => node.natural[axis].min(least + padding),
        };
    }

    fn place_children(&mut self, index: usize, axis: usize) {
        let node = &self.tree.nodes[index];
        if node.first_child == 0 {
            return;
        }
        let (flow, align, gap, inner) =
            (node.flow, node.options.align, self.gap_of(index), node.inner());
        let (outer, is_scrolled) =
            ((node.corner[axis], node.size[axis]), node.role == Role::Scroll && axis == DOWN);
        let gutter =
            if node.role == Role::Scroll && axis == ACROSS { self.style.gutter } else { 0.0 };
        let (start, room) = (inner.min()[axis], (inner.size()[axis] - gutter).max(0.0));
        let (mut wanted, mut slack, mut growth, mut largest, mut count) =
            (-gap, 0.0, 0.0, 0.0_f32, 0_usize);
        for Node { natural, least, options, .. } in self.in_flow(index) {
            (wanted, slack) = (wanted + natural[axis] + gap, slack + natural[axis] - least[axis]);
            (growth, largest, count) =
                (growth + options.grow, largest.max(natural[axis]), count + 1);
        }
        let (mut offset, mut spare, gaps) = (0.0, room - wanted, gap * (count as f32 - 1.0));
        if is_scrolled {
            let (scroll, mut length) = (self.scrolls.of(node.id), f64::from(wanted));
            if let Flow::Grid { columns, count: Some(all), .. } = flow {
                largest = scroll.cell[DOWN];
                length = all.div_ceil(columns) as f64 * f64::from(largest + gap) - f64::from(gap);
            }
            scroll.set_most(length - f64::from(room));
            (offset, spare) = (scroll.offset, spare.max(0.0));
        }
        let justified = if axis == ACROSS && growth == 0.0 {
            spare.max(0.0) * align.unwrap_or(0.0)
        } else {
            0.0
        };
        let (mut child, mut pen, mut nth) =
            (node.first_child, start + justified - offset as f32, 0);
        while child != 0 {
            let Node { options, natural, least, corner, size, next, .. } =
                &mut self.tree.nodes[child];
            let (natural, least, is_given) =
                (natural[axis], least[axis], options.size[axis].is_some());
            // Within a stretch of the axis: all of it, or as much as it needs at some share of the way.
            let within = |(start, room): (f32, f32), share: Option<f32>| match share {
                None if !is_given => (start, room),
                _ => {
                    let length = natural.min(room).max(if axis == DOWN { least } else { 0.0 });
                    (
                        start
                            + (room - length).max(0.0)
                                * share.unwrap_or(if axis == DOWN { 0.5 } else { 0.0 }),
                        length,
                    )
                }
            };
            let align = align.filter(|_| axis == ACROSS);
            (corner[axis], size[axis]) = match (options.anchor, flow, axis) {
                (Some(_), ..) if options.grow > 0.0 && !is_given => outer,
                (Some(anchor), ..) => {
                    let (pinned, length) = within((start, room), Some(anchor[axis]));
                    let Some(mut at) = options.at else {
                        (corner[axis], size[axis], child) = (pinned, length, *next);
                        continue;
                    };
                    at.x = if self.is_mirrored {
                        self.area.x + self.area.right() - at.x
                    } else {
                        at.x
                    };
                    (at[axis] - length * anchor[axis], length)
                }
                (_, Flow::Row, ACROSS) | (_, Flow::Column, DOWN) => {
                    let length = match spare {
                        0.0.. => {
                            natural + if growth > 0.0 { spare * options.grow / growth } else { 0.0 }
                        }
                        // Past the least, nothing wider than the screen could be read anyway.
                        _ if axis == ACROSS && -spare > slack => {
                            least * (1.0 + (spare + slack) / (wanted - slack - gaps)).max(0.0)
                        }
                        _ => natural - (natural - least) * (-spare / slack).min(1.0),
                    };
                    pen += length + gap;
                    (pen - length - gap, length)
                }
                (_, Flow::Row | Flow::Column, _) => within((start, room), align),
                (_, Flow::Grid { columns, first, .. }, _) => {
                    let cell = first + nth;
                    nth += 1;
                    let (line, length) = match axis {
                        ACROSS => (cell % columns, ((room + gap) / columns as f32 - gap).max(0.0)),
                        _ if is_scrolled => (cell / columns, largest),
                        _ => (
                            cell / columns,
                            ((room + gap) / count.div_ceil(columns) as f32 - gap).max(0.0),
                        ),
                    };
                    within(
                        (start + (line as f64 * f64::from(length + gap) - offset) as f32, length),
                        align,
                    )
                }
            };
            child = *next;
        }
    }
}
