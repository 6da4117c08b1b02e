//! The row that rebinds an action.

use std::fmt::{Debug, Display};

use koma_input::{Actions, Binding, Button, Input, Key, Pad};

use crate::theme::Cue;
use crate::tree::{Content, Id, Span};
use crate::{Part, Ui};

/// Any gamepad button can be bound, so none can cancel; waiting does.
const CAPTURE_SECONDS: f64 = 5.0;

/// What an interface's own dialogs say, for a game to translate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Words {
    /// While it waits for a key or a mouse button.
    pub press_a_key: String,
    /// While it waits for a gamepad's button.
    pub press_a_button: String,
    /// Between a button's name and the action that has it already.
    pub is_used_for: String,
    /// Gives that action the button that is being replaced.
    pub swap: String,
    /// Lets both have it, where no button is being replaced.
    pub share: String,
    /// Changes nothing.
    pub cancel: String,
}

impl Default for Words {
    fn default() -> Self {
        let [press_a_key, press_a_button, is_used_for, swap, share, cancel] =
            ["Press a key", "Press a button", "is used for", "Swap", "Use for both", "Cancel"]
                .map(String::from);
        Self { press_a_key, press_a_button, is_used_for, swap, share, cancel }
    }
}

#[derive(Default)]
enum Stage {
    #[default]
    Idle,
    Waiting {
        wants_pad: bool,
        since: f64,
    },
    /// With its name.
    Captured(Button, String),
}

#[derive(Default)]
pub(crate) struct Rebinding {
    cell: Id,
    stage: Stage,
    /// Each button that a row shows while one is captured, with that row's label.
    rows: Vec<(Button, String)>,
}

fn is_pad(button: Button) -> bool {
    matches!(button, Button::Pad(_) | Button::PadOn(..))
}

/// The place among an action's buttons of one device's first for a part of its controls, and that button.
fn bound(binding: &Binding, part: usize, wants_pad: bool) -> Option<(usize, Button)> {
    let parts = binding.controls().iter().flat_map(|control| control.buttons().iter().enumerate());
    let is_wanted = |button| {
        is_pad(button) == wants_pad && !matches!(button, Button::Touch | Button::Custom(_))
    };
    parts.enumerate().find_map(|(place, (own, &button))| {
        (own == part && is_wanted(button)).then_some((place, button))
    })
}

impl Ui {
    /// Whether a row is waiting for a button, and so all input is its own.
    pub(crate) fn capture_button(&mut self, input: &Input) -> bool {
        if self.shown.get(self.rebinding.cell).is_none() {
            self.rebinding = Rebinding::default();
        }
        let Stage::Waiting { wants_pad, since } = self.rebinding.stage else { return false };
        self.rebinding.stage = match self.controls.capture(input) {
            Some(Button::Key(Key::Escape) | Button::Touch) => Stage::Idle,
            Some(button) if is_pad(button) == wants_pad && !matches!(button, Button::Custom(_)) => {
                Stage::Captured(button, input.label(button))
            }
            Some(Button::Pad(Pad::B) | Button::Mouse(_)) => Stage::Idle,
            _ if self.time - since > CAPTURE_SECONDS => Stage::Idle,
            _ => return true,
        };
        self.cue =
            Some(if matches!(self.rebinding.stage, Stage::Idle) { Cue::Back } else { Cue::Choose });
        true
    }

    /// A row that shows an action's key and its gamepad button, and lets the player change either. Each
    /// takes only its own kind, and a button that is in use is asked about first. True when `actions`
    /// changes, which is the time to save them.
    pub fn binding<A: Clone + Debug + PartialEq>(
        &mut self,
        label: impl Display,
        actions: &mut Actions<A>,
        action: A,
    ) -> bool {
        self.binding_part(label, actions, action, 0)
    }

    /// As [`binding`](Self::binding), for one end of an axis (0 or 1), or one way of a direction: 0 to 3 are
    /// left, right, up and down.
    pub fn binding_part<A: Clone + Debug + PartialEq>(
        &mut self,
        label: impl Display,
        actions: &mut Actions<A>,
        action: A,
        part: usize,
    ) -> bool {
        let (label, em) = (self.tree.write(label), self.tree.nodes[self.parent].options.text_size);
        // A lone button cannot stand in for one way of a direction.
        let can_add =
            actions[action.clone()].controls().iter().all(|control| control.buttons().len() == 1);
        if self.options.key == 0 {
            self.id((format!("{action:?}"), part));
        }
        let (padding, gap) = (self.style.padding(Part::Row), self.style.gap);
        self.row(|ui| {
            ui.grow().padding((padding.x, 0.0)).leaf(Content::Label, label);
            let cells = [false, true].map(|wants_pad| {
                let old = bound(&actions[action.clone()], part, wants_pad);
                let none = if old.is_none() { ui.tree.write("-") } else { Span::default() };
                let content = old.map_or(Content::Label, |(_, button)| Content::ButtonName(button));
                let width = em * if wants_pad { 11.0 } else { 7.0 };
                ui.width(width)
                    .padding((gap, padding.y))
                    .id(wants_pad)
                    .enabled(old.is_some() || can_add);
                let (index, is_chosen) = ui.text_button(Part::Button, content, none);
                let id = ui.tree.nodes[index].id;
                if is_chosen {
                    ui.rebinding = Rebinding {
                        cell: id,
                        stage: Stage::Waiting { wants_pad, since: ui.time },
                        rows: Vec::new(),
                    };
                }
                if let Some((_, button)) =
                    old.filter(|_| matches!(ui.rebinding.stage, Stage::Waiting { .. }))
                {
                    ui.rebinding.rows.retain(|(other, _)| *other != button);
                    ui.rebinding.rows.push((button, ui.tree.text(label).to_owned()));
                }
                ui.rebinding.cell == id && ui.rebind(label, actions, &action, old)
            });
            cells.contains(&true)
        })
    }

    fn rebind<A: Clone + Debug + PartialEq>(
        &mut self,
        label: Span,
        actions: &mut Actions<A>,
        action: &A,
        old: Option<(usize, Button)>,
    ) -> bool {
        let (words, em) = (self.words.clone(), self.style.em);
        let (button, name) = match &self.rebinding.stage {
            Stage::Idle => return false,
            &Stage::Waiting { wants_pad, since } => {
                let left = 1.0 - ((self.time - since) / CAPTURE_SECONDS) as f32;
                self.width(14.0 * em).modal(|ui| {
                    ui.color(ui.style.theme.accent).align(0.5).leaf(Content::Label, label);
                    ui.align(0.5).label(if wants_pad {
                        &words.press_a_button
                    } else {
                        &words.press_a_key
                    });
                    ui.progress(left);
                });
                return false;
            }
            Stage::Captured(button, name) => (*button, name.clone()),
        };
        let owner = actions
            .iter()
            .find(|(_, binding)| binding.buttons().any(|bound| bound == button))
            .map(|(owner, _)| owner);
        let row = self
            .rebinding
            .rows
            .iter()
            .find(|(bound, _)| *bound == button)
            .map(|(_, label)| label.clone());
        let answer = match owner {
            _ if old.is_some_and(|(_, old)| old == button) => Some(false),
            Some(owner) if owner != action || row.is_some() => {
                let (owner, mut answer) = (row.unwrap_or_else(|| format!("{owner:?}")), None);
                let is_dismissed = self.modal(|ui| {
                    ui.align(0.5).label(format_args!("{name} {} {owner}", words.is_used_for));
                    ui.row(|ui| {
                        let agrees = ui.grow().button(if old.is_some() {
                            &words.swap
                        } else {
                            &words.share
                        });
                        answer = (ui.grow().button(&words.cancel) || agrees).then_some(agrees);
                    });
                });
                answer.or(is_dismissed.then_some(false))
            }
            _ => Some(true),
        };
        if answer.is_some() {
            self.rebinding = Rebinding::default();
        }
        if answer == Some(true) {
            actions.rebind(action.clone(), old.map_or(usize::MAX, |(place, _)| place), button);
        }
        answer == Some(true)
    }
}
