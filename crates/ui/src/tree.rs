//! One frame's widgets, as a list in which every parent comes before its children.

use std::collections::hash_map::Entry;
use std::fmt::{Display, Write};
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use koma_gfx::{Gfx, TextLayout, Texture};
use koma_input::Button;
use koma_math::{Color, Rect, Vec2};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Part, RichText};

/// Names a widget from frame to frame. 0 is none.
pub(crate) type Id = u64;

pub(crate) const ROOT: usize = 0;
/// Holds what is added at the top with no anchor.
pub(crate) const MIDDLE: usize = 1;

pub(crate) fn hash(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value) | 1
}

/// A part of the tree's text.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span(usize, usize);

impl Span {
    pub(crate) fn is_empty(self) -> bool {
        self.0 == self.1
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Flow {
    #[default]
    Column,
    Row,
    /// Of equal cells. Only some of a list's are built.
    Grid {
        columns: usize,
        first: usize,
        count: Option<usize>,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    #[default]
    Plain,
    Button,
    /// Left and right change it.
    Adjustable,
    Field,
    Slot(usize),
    Scroll,
    Shade,
}

impl Role {
    pub(crate) fn is_control(self) -> bool {
        matches!(self, Self::Button | Self::Adjustable | Self::Field | Self::Slot(_))
    }
}

pub(crate) type Painter = Box<dyn Fn(&mut Gfx, Rect)>;

#[derive(Default)]
pub(crate) enum Content {
    #[default]
    Nothing,
    Label,
    /// Becomes a label when the keyboard's layout can be asked.
    ButtonName(Button),
    Rich(Box<RichText>),
    Image(Box<Texture>),
    Bar {
        share: f32,
        has_knob: bool,
    },
    Switch,
    /// Pointing forward or back.
    Arrow(f32),
    /// A field's text, with whether it is being edited.
    Typed(bool),
    Custom(Painter),
}

/// What the calls before a widget ask of it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    pub(crate) size: [Option<f32>; 2],
    pub(crate) grow: f32,
    pub(crate) padding: Option<Vec2>,
    pub(crate) gap: Option<f32>,
    pub(crate) align: Option<f32>,
    pub(crate) anchor: Option<Vec2>,
    pub(crate) at: Option<Vec2>,
    pub(crate) part: Option<Part>,
    pub(crate) color: Option<Color>,
    /// 0 for its parent's.
    pub(crate) text_size: f32,
    pub(crate) tooltip: Span,
    pub(crate) key: u64,
    pub(crate) is_disabled: bool,
    pub(crate) is_pointer_only: bool,
    pub(crate) is_adjustable: bool,
    pub(crate) is_track: bool,
    pub(crate) wants_focus: bool,
    pub(crate) max_length: Option<u32>,
}

/// Links are places in the list. The root is nobody's child, so 0 is none.
#[derive(Default)]
pub(crate) struct Node {
    pub(crate) options: Options,
    pub(crate) id: Id,
    /// A hash of what was added up to it, apart from labels.
    pub(crate) shape: u64,
    pub(crate) parent: usize,
    pub(crate) first_child: usize,
    pub(crate) last_child: usize,
    pub(crate) next: usize,
    /// The scrolling area that it is in.
    pub(crate) scroller: usize,
    /// The descendant that its pointer is measured over.
    pub(crate) track: usize,
    /// How many modals had been opened when its own was; 0 outside any.
    pub(crate) layer: u32,
    pub(crate) role: Role,
    pub(crate) flow: Flow,
    pub(crate) content: Content,
    pub(crate) label: Span,
    pub(crate) layout: Option<Arc<TextLayout>>,
    pub(crate) is_on: bool,
    /// How far it is lit and switched on, each from 0 to 1, if it was there in the last frame.
    pub(crate) glow: Option<[f32; 2]>,
    pub(crate) natural: Vec2,
    pub(crate) least: Vec2,
    pub(crate) corner: Vec2,
    pub(crate) size: Vec2,
}

impl Node {
    pub(crate) fn rect(&self) -> Rect {
        Rect::from((self.corner, self.size))
    }

    pub(crate) fn padding(&self) -> Vec2 {
        self.options.padding.unwrap_or_default()
    }

    pub(crate) fn inner(&self) -> Rect {
        Rect::from((
            self.corner + self.padding(),
            (self.size - 2.0 * self.padding()).max(Vec2::ZERO),
        ))
    }
}

#[derive(Default)]
pub(crate) struct Tree {
    pub(crate) nodes: Vec<Node>,
    text: String,
    /// Each one's place, and how many more have asked for the same id.
    ids: FxHashMap<Id, (usize, u32)>,
    /// What the pointer can be on, from the back to the front, with the part of it that shows.
    pub(crate) hits: Vec<(usize, Rect)>,
    pub(crate) top_layer: u32,
    pub(crate) wants_back: bool,
    pub(crate) has_tabs: bool,
}

impl Tree {
    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.text.clear();
        self.ids.clear();
        self.hits.clear();
        (self.top_layer, self.wants_back, self.has_tabs) = (0, false, false);
    }

    pub(crate) fn write(&mut self, text: impl Display) -> Span {
        let start = self.text.len();
        // A `Display` that fails has written what it could.
        let _ = write!(self.text, "{text}");
        Span(start, self.text.len())
    }

    pub(crate) fn text(&self, span: Span) -> &str {
        &self.text[span.0..span.1]
    }

    /// Gives the next node an id that no other has.
    pub(crate) fn claim_id(&mut self, mut id: Id) -> Id {
        loop {
            match self.ids.entry(id) {
                Entry::Vacant(free) => {
                    free.insert((self.nodes.len(), 0));
                    return id;
                }
                Entry::Occupied(mut taken) => {
                    taken.get_mut().1 += 1;
                    id = hash((id, taken.get().1));
                }
            }
        }
    }

    /// Makes the last node the last child of its parent.
    pub(crate) fn link_last(&mut self) {
        let index = self.nodes.len() - 1;
        let parent = self.nodes[index].parent;
        match std::mem::replace(&mut self.nodes[parent].last_child, index) {
            0 => self.nodes[parent].first_child = index,
            before => self.nodes[before].next = index,
        }
    }

    pub(crate) fn place_of(&self, id: Id) -> Option<usize> {
        self.ids.get(&id).map(|(place, _)| *place)
    }

    pub(crate) fn get(&self, id: Id) -> Option<&Node> {
        self.nodes.get(self.place_of(id)?)
    }

    pub(crate) fn children(&self, parent: usize) -> impl Iterator<Item = usize> + Clone {
        let link = |index: usize| Some(index).filter(|&index| index != 0);
        std::iter::successors(link(self.nodes[parent].first_child), move |&child| {
            link(self.nodes[child].next)
        })
    }

    /// A node and all that hold it, but for the root.
    pub(crate) fn ancestry(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&index| Some(self.nodes[index].parent))
            .take_while(|&index| index != ROOT)
    }

    pub(crate) fn is_usable(&self, node: &Node) -> bool {
        node.role.is_control() && !node.options.is_disabled && node.layer == self.top_layer
    }

    pub(crate) fn can_focus(&self, node: &Node) -> bool {
        self.is_usable(node) && !node.options.is_pointer_only
    }

    pub(crate) fn focusable(&self) -> impl DoubleEndedIterator<Item = &Node> + Clone {
        self.nodes.iter().filter(|node| self.can_focus(node))
    }

    /// Whether most of its height is within the scrolling area that it is in.
    pub(crate) fn is_in_view(&self, node: &Node) -> bool {
        let view = self.nodes[node.scroller].rect();
        node.scroller == ROOT || (view.y..=view.bottom()).contains(&node.rect().center().y)
    }
}
