use std::fmt;

use koma_assets::Handle;
use koma_input::Actions;
use koma_math::{Rect, Vec2};

use crate::input::{Events, Focus, Keys, Pointer};
use crate::scroll::Scrolls;
use crate::texts::Texts;
use crate::theme::{Cue, Style};
use crate::tree::{Content, Flow, Id, MIDDLE, Node, Options, ROOT, Role, Span, Tree, hash};
use crate::widgets::{Editor, Rebinding};
use crate::{Command, Host, Theme, Words};

/// A game's interface. Each frame, [`start`](Self::start) it before the game reads input, call the
/// widgets that should show, and [`draw`](Self::draw) it after the game has drawn.
///
/// Options come before the widget that they are for, as in `ui.width(200.0).button("Play")`.
pub struct Ui {
    /// What moves the focus and chooses. Limit it to one gamepad with `set_gamepad`.
    pub controls: Actions<Command>,
    /// What its own dialogs say.
    pub words: Words,
    theme: Handle<Theme>,
    pub(crate) style: Style,
    pub(crate) is_mirrored: bool,
    pub(crate) area: Rect,
    pub(crate) delta: f32,
    pub(crate) time: f64,
    /// What is being built, and what the player last saw, which is what input is aimed at.
    pub(crate) tree: Tree,
    pub(crate) shown: Tree,
    pub(crate) parent: usize,
    pub(crate) options: Options,
    pub(crate) events: Events,
    pub(crate) keys: Keys,
    pub(crate) pointer: Pointer,
    pub(crate) focus: Focus,
    pub(crate) scrolls: Scrolls,
    pub(crate) texts: Texts,
    pub(crate) editor: Editor,
    pub(crate) rebinding: Rebinding,
    /// The slot whose contents have been picked up.
    pub(crate) carried: Option<usize>,
    pub(crate) cue: Option<Cue>,
    /// The paths of those that cutscenes have asked for in this frame.
    pub(crate) sounds: Vec<String>,
    pressed_by_name: Vec<Id>,
}

impl Default for Ui {
    fn default() -> Self {
        Self::new()
    }
}

impl Ui {
    /// An interface with the default theme.
    pub fn new() -> Self {
        let (theme, area) = (Handle::new(Theme::default()), Rect::new(0.0, 0.0, 800.0, 600.0));
        let mut ui = Self {
            controls: Command::usual_controls(),
            words: Words::default(),
            style: Style::new(&theme, area),
            theme,
            is_mirrored: false,
            area,
            delta: 0.0,
            time: 0.0,
            tree: Tree::default(),
            shown: Tree::default(),
            parent: MIDDLE,
            options: Options::default(),
            events: Events::default(),
            keys: Keys::default(),
            pointer: Pointer::default(),
            focus: Focus::default(),
            scrolls: Scrolls::default(),
            texts: Texts::default(),
            editor: Editor::default(),
            rebinding: Rebinding::default(),
            carried: None,
            cue: None,
            sounds: Vec::new(),
            pressed_by_name: Vec::new(),
        };
        ui.start_tree();
        ui
    }

    /// Sets its look from the next [`start`](Self::start) on, which waits for it to load. It follows
    /// the theme's file when that is reloaded, and one that fails to load is the default.
    pub fn set_theme(&mut self, theme: &Handle<Theme>) {
        self.theme = theme.clone();
    }

    /// Mirrors its layout, for a language that is read from the right.
    pub fn set_right_to_left(&mut self, right_to_left: bool) {
        self.is_mirrored = right_to_left;
    }

    /// The size of ordinary text. Lengths that are multiples of it suit any theme and resolution.
    pub fn em(&self) -> f32 {
        self.style.em
    }

    /// Starts a frame. It takes the input that is meant for the widgets that were last drawn, and
    /// hides that from the game.
    pub fn start(&mut self, host: &mut impl Host) {
        (self.area, self.delta) = (host.area(), crate::options::share(host.real_delta()));
        self.time += f64::from(self.delta);
        if !self.style.is_for(&self.theme, self.area) {
            self.style = Style::new(&self.theme, self.area);
            self.style.theme.sounds.all().for_each(|path| host.load_sound(path));
            self.scrolls.forget_sizes();
        }
        self.events = Events::default();
        for id in std::mem::take(&mut self.pressed_by_name) {
            self.focus_on(id);
            self.choose(id);
        }
        self.take_input(host);
        self.scrolls.advance(self.delta, self.style.theme.transition);
        self.start_tree();
    }

    fn start_tree(&mut self) {
        self.tree.clear();
        let text_size = self.style.em;
        let edge = Options {
            padding: Some(Vec2::splat(self.style.gap * 1.5)),
            text_size,
            ..Options::default()
        };
        let middle = Options { anchor: Some(Vec2::splat(0.5)), text_size, ..Options::default() };
        self.tree.nodes.extend([edge, middle].map(|options| Node { options, ..Node::default() }));
        self.tree.link_last();
        (self.parent, self.options) = (MIDDLE, Options::default());
    }

    /// Ends the frame: lays out the widgets that were called, and draws them on the highest layer.
    pub fn draw(&mut self, host: &mut impl Host) {
        for index in 0..self.tree.nodes.len() {
            if let Content::ButtonName(button) = self.tree.nodes[index].content {
                self.tree.nodes[index].label = self.tree.write(host.input().label(button));
                self.tree.nodes[index].content = Content::Label;
            }
        }
        self.lay_out(host.gfx());
        self.settle_focus();
        self.paint_all(host.gfx());
        self.texts.end_frame();
        self.editor.tell(host);
        if let Some(path) = self.cue.take().and_then(|cue| self.style.theme.sounds.of(cue)) {
            host.play_sound(path);
        }
        for path in self.sounds.drain(..) {
            host.load_sound(&path);
            host.play_sound(&path);
        }
        std::mem::swap(&mut self.tree, &mut self.shown);
        self.events = Events::default();
        self.start_tree();
    }

    /// Adds a node with the options that were set for it, and returns its place.
    pub(crate) fn add(&mut self, role: Role, flow: Flow, content: Content, label: Span) -> usize {
        let (mut options, index) = (std::mem::take(&mut self.options), self.tree.nodes.len());
        let is_loose = role == Role::Shade || (self.parent == MIDDLE && options.anchor.is_some());
        let holder = &self.tree.nodes[self.parent];
        options.is_disabled |= holder.options.is_disabled;
        options.is_pointer_only |= holder.options.is_pointer_only && role != Role::Shade;
        if options.text_size == 0.0 {
            options.text_size = if is_loose { self.style.em } else { holder.options.text_size };
        }
        if let Some(part) = options.part {
            options.padding.get_or_insert(self.style.padding(part));
        }
        let (layer, scroller) = match (role, holder.role) {
            (Role::Shade, _) => (self.tree.top_layer + 1, ROOT),
            (_, Role::Scroll) => (holder.layer, self.parent),
            _ => (holder.layer, holder.scroller),
        };
        let needs_id = role != Role::Plain
            || matches!(content, Content::Nothing)
            || !options.tooltip.is_empty();
        let id = match options.key {
            _ if !needs_id => 0,
            0 => hash((holder.id, role, self.tree.text(label))),
            key => hash((holder.id, key)),
        };
        let id = if needs_id { self.tree.claim_id(id) } else { 0 };
        let shape = hash((self.tree.nodes[index - 1].shape, role, self.parent, options.key));
        let before =
            self.shown.nodes.get(index).filter(|before| before.id == id || before.shape == shape);
        let glow = before.or_else(|| self.shown.get(id)).and_then(|before| before.glow);
        if options.is_track {
            let control =
                self.tree.ancestry(self.parent).find(|&own| self.tree.nodes[own].role.is_control());
            self.tree.nodes[control.unwrap_or(ROOT)].track = index;
        }
        if self.parent == MIDDLE && !is_loose {
            self.tree.nodes[MIDDLE].options.grow += options.grow;
        }
        let parent = if is_loose { ROOT } else { self.parent };
        self.tree.top_layer = self.tree.top_layer.max(layer);
        let node = self.tree.nodes.push_mut(Node::default());
        (node.options, node.id, node.shape, node.parent, node.scroller) =
            (options, id, shape, parent, scroller);
        (node.layer, node.role, node.flow, node.content, node.label, node.glow) =
            (layer, role, flow, content, label, glow);
        self.tree.link_last();
        index
    }

    /// Adds what `build` does to a node.
    pub(crate) fn within<R>(&mut self, index: usize, build: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.parent, index);
        let result = build(self);
        (self.parent, self.options) = (outer, Options::default());
        result
    }

    /// Whether a node is the one that had this id in the last frame, though its label may have changed.
    pub(crate) fn is(&self, index: usize, id: Id) -> bool {
        let node = &self.tree.nodes[index];
        node.id == id
            || self
                .shown
                .nodes
                .get(index)
                .is_some_and(|before| before.id == id && before.shape == node.shape)
    }

    fn labelled(&self, label: &str) -> impl Iterator<Item = usize> {
        let shown = &self.shown;
        (0..shown.nodes.len()).filter(move |&index| {
            let node = &shown.nodes[index];
            match &node.content {
                Content::Rich(text) => text.text() == label,
                _ => shown.text(node.label) == label && !label.is_empty(),
            }
        })
    }

    /// Where the first widget with this label was last drawn. Of a slider or the like, it is the
    /// whole row.
    pub fn find(&self, label: &str) -> Option<Rect> {
        let top = self
            .labelled(label)
            .find(|&index| self.shown.nodes[index].layer == self.shown.top_layer);
        top.or_else(|| self.labelled(label).next()).map(|index| self.shown.nodes[index].rect())
    }

    /// Focuses and chooses the widget with this label in the next frame, as a player would. False if
    /// none that a player could use was last drawn.
    pub fn press(&mut self, label: &str) -> bool {
        let holders = self.labelled(label).flat_map(|index| self.shown.ancestry(index));
        let found =
            holders.map(|index| &self.shown.nodes[index]).find(|node| self.shown.is_usable(node));
        let id = found.map(|node| node.id);
        self.pressed_by_name.extend(id);
        id.is_some()
    }

    /// The label of the widget that has the focus. While there is one, the keys and buttons in
    /// [`controls`](Self::controls) are the interface's.
    pub fn focused(&self) -> Option<&str> {
        self.shown.get(self.focus.id).map(|node| self.shown.text(node.label))
    }

    /// Whether the pointer is on the interface, or holds a part of it.
    pub fn has_pointer(&self) -> bool {
        self.pointer.is_over || self.pointer.press.is_some()
    }
}

impl fmt::Debug for Ui {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ui").field("focused", &self.focused()).finish_non_exhaustive()
    }
}
