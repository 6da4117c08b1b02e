//! Widgets that change a value. Each returns whether it did.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::options::share;
use crate::theme::Cue;
use crate::tree::{Content, Role, Span};
use crate::{Part, Ui};

/// How many presses take a slider from end to end.
const SLIDER_STEPS: f32 = 20.0;

fn turned(index: usize, step: i32, count: usize) -> usize {
    (index.min(count - 1) as i128 + i128::from(step)).rem_euclid(count as i128) as usize
}

impl Ui {
    /// Fills a control with its label, and then what `build` adds.
    pub(super) fn labelled_row(&mut self, index: usize, build: impl FnOnce(&mut Self)) {
        let node = &mut self.tree.nodes[index];
        node.options.gap.get_or_insert((node.options.text_size * 0.75).round());
        let label = node.label;
        self.within(index, |ui| {
            if label.is_empty() {
                ui.grow();
            } else {
                ui.grow().leaf(Content::Label, label);
            }
            build(ui);
        });
    }

    /// A switch.
    pub fn toggle(&mut self, label: impl Display, is_on: &mut bool) -> bool {
        let (index, response) = self.start_control(Role::Button, Part::Row, label);
        *is_on ^= response.chosen;
        self.tree.nodes[index].is_on = *is_on;
        self.labelled_row(index, |ui| ui.leaf(Content::Switch, Span::default()));
        response.chosen
    }

    /// A slider. Left and right move it by a twentieth of its range.
    pub fn slider(
        &mut self,
        label: impl Display,
        value: &mut f32,
        range: RangeInclusive<f32>,
    ) -> bool {
        let (index, response) = self.start_control(Role::Adjustable, Part::Row, label);
        let ((least, most), before) = (range.into_inner(), *value);
        let mut place = share((before - least) / (most - least));
        if response.pointer.is_some() || response.step != 0 {
            let stepped = ((place * SLIDER_STEPS).round() + response.step as f32) / SLIDER_STEPS;
            // The knob's middle stops short of the ends.
            place =
                share(response.pointer.map_or(stepped, |pointer| (pointer.x - 0.5) * 1.12 + 0.5));
            *value = Some(least * (1.0 - place) + most * place)
                .filter(|value| value.is_finite())
                .unwrap_or(before);
        }
        self.labelled_row(index, |ui| {
            ui.track().leaf(Content::Bar { share: place, has_knob: true }, Span::default())
        });
        value.to_bits() != before.to_bits()
    }

    /// One of some options, between two arrows. It goes round at the ends.
    pub fn picker(
        &mut self,
        label: impl Display,
        picked: &mut usize,
        options: &[impl Display],
    ) -> bool {
        let (index, response) = self.start_control(Role::Adjustable, Part::Row, label);
        let click = if response.pointer.is_some_and(|pointer| pointer.x < 0.33) { -1 } else { 1 };
        let (step, before) = (response.step + if response.chosen { click } else { 0 }, *picked);
        if step != 0 && !options.is_empty() {
            *picked = turned(before, step, options.len());
        }
        let width = 8.0 * self.tree.nodes[index].options.text_size;
        self.labelled_row(index, |ui| {
            ui.track().width(width).gap(0.0).row(|ui| {
                ui.leaf(Content::Arrow(-1.0), Span::default());
                let text =
                    options.get(*picked).map(|option| ui.tree.write(option)).unwrap_or_default();
                ui.grow().align(0.5).leaf(Content::Label, text);
                ui.leaf(Content::Arrow(1.0), Span::default());
            });
        });
        *picked != before
    }

    /// A row of tabs, of which one is open. A gamepad's bumpers go between them too.
    pub fn tabs(&mut self, open: &mut usize, labels: &[impl Display]) -> bool {
        let before = *open;
        self.row(|ui| {
            let row = &ui.tree.nodes[ui.parent];
            let takes_bumpers =
                row.layer == ui.shown.top_layer && !row.options.is_disabled && !labels.is_empty();
            let step = if takes_bumpers { std::mem::take(&mut ui.events.tab_step) } else { 0 };
            ui.tree.has_tabs |= takes_bumpers;
            if step != 0 {
                *open = turned(before, step, labels.len());
            }
            let first = ui.tree.nodes.len();
            for (tab, label) in labels.iter().enumerate() {
                let label = ui.tree.write(label);
                if ui.grow().text_button(Part::Tab, Content::Label, label).1 {
                    (*open, ui.cue) = (tab, Some(Cue::Change));
                }
            }
            if let Some(node) = ui.tree.nodes[first..].get_mut(*open) {
                node.is_on = true;
                ui.focus.id =
                    if step != 0 && !node.options.is_pointer_only { node.id } else { ui.focus.id };
            }
        });
        *open != before
    }
}
