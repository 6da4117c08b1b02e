//! Widgets that hold others.

use koma_math::Vec2;

use crate::tree::{Content, Flow, Role, Span};
use crate::{Part, Ui};

impl Ui {
    fn container<R>(&mut self, role: Role, flow: Flow, build: impl FnOnce(&mut Self) -> R) -> R {
        let index = self.add(role, flow, Content::Nothing, Span::default());
        self.within(index, build)
    }

    /// Widgets one under another.
    pub fn column<R>(&mut self, build: impl FnOnce(&mut Self) -> R) -> R {
        self.container(Role::Plain, Flow::Column, build)
    }

    /// Widgets side by side.
    pub fn row<R>(&mut self, build: impl FnOnce(&mut Self) -> R) -> R {
        self.container(Role::Plain, Flow::Row, build)
    }

    /// Widgets in equal cells, row by row.
    pub fn grid<R>(&mut self, columns: usize, build: impl FnOnce(&mut Self) -> R) -> R {
        self.container(
            Role::Plain,
            Flow::Grid { columns: columns.clamp(1, 1024), first: 0, count: None },
            build,
        )
    }

    /// A column on a background, which keeps clicks from the game.
    pub fn panel<R>(&mut self, build: impl FnOnce(&mut Self) -> R) -> R {
        self.options.part.get_or_insert(Part::Panel);
        self.column(build)
    }

    /// Empty room, for [`grow`](Self::grow), [`width`](Self::width) or [`height`](Self::height) to size.
    pub fn space(&mut self) {
        self.column(|_| ());
    }

    /// A column that scrolls when it is taller than its height, or than there is room for.
    pub fn scroll<R>(&mut self, build: impl FnOnce(&mut Self) -> R) -> R {
        self.container(Role::Scroll, Flow::Column, build)
    }

    /// A scrolling list of rows of one height. `build` is called only for those that show, or nearly.
    pub fn list(&mut self, count: usize, build: impl FnMut(&mut Self, usize)) {
        self.grid_list(count, 1, build);
    }

    /// As [`list`](Self::list), with several equal cells in each row.
    pub fn grid_list(
        &mut self,
        count: usize,
        columns: usize,
        mut build: impl FnMut(&mut Self, usize),
    ) {
        let columns = columns.clamp(1, 1024);
        let (gap, height) = (self.options.gap.unwrap_or(self.style.gap), self.options.size[1]);
        let index = self.add(Role::Scroll, Flow::Column, Content::Nothing, Span::default());
        let scroll = self.scrolls.of(self.tree.nodes[index].id);
        let rows = scroll.rows_to_build(
            count.div_ceil(columns),
            gap,
            height.unwrap_or(self.area.height),
            self.style.em,
        );
        let cells = rows.start * columns..rows.end.saturating_mul(columns).min(count);
        self.tree.nodes[index].flow =
            Flow::Grid { columns, first: cells.start, count: Some(count) };
        self.within(index, |ui| cells.for_each(|cell| ui.id(cell).column(|ui| build(ui, cell))));
    }

    /// A panel over everything else, which then cannot be used; the game sees no presses either. True
    /// when the player backs out of it, or presses outside it.
    pub fn modal(&mut self, build: impl FnOnce(&mut Self)) -> bool {
        let mut options = std::mem::take(&mut self.options);
        options.anchor.get_or_insert(Vec2::splat(0.5));
        let margin = self.style.gap;
        let shade = self.anchor(Vec2::ZERO).grow().padding(margin).add(
            Role::Shade,
            Flow::Column,
            Content::Nothing,
            Span::default(),
        );
        self.within(shade, |ui| {
            ui.options = options;
            ui.panel(build);
            ui.back() || ui.take_choice(shade)
        })
    }

    /// Whether the player asks to go back, with Escape or B. While a screen asks this, the game does not
    /// see those; while a modal shows, only that is told.
    pub fn back(&mut self) -> bool {
        self.tree.wants_back = true;
        self.tree.nodes[self.parent].layer == self.shown.top_layer
            && std::mem::take(&mut self.events.back)
    }
}
