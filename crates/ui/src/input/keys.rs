//! The keyboard and gamepads.

use koma_input::{Actions, Button, Control, Input, Key, Pad};
use koma_math::Vec2;

use super::Device;
use crate::Ui;
use crate::theme::Cue;
use crate::tree::{ROOT, Role};

/// Seconds until a held direction repeats, and then between repeats.
const REPEAT: (f32, f32) = (0.4, 0.07);

/// What keys and gamepad buttons ask of an interface, in [`Ui::controls`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Command {
    /// Move the focus left, or turn a value down.
    Left,
    /// Move the focus right, or turn a value up.
    Right,
    /// Move the focus up.
    Up,
    /// Move the focus down.
    Down,
    /// Move the focus to the next widget, or with Shift to the one before.
    Next,
    /// Scroll up by what shows.
    PageUp,
    /// Scroll down by what shows.
    PageDown,
    /// Press what has the focus.
    Choose,
    /// Close a modal, put down what is carried, or leave the screen.
    Back,
    /// Open the tab on the left.
    LeftTab,
    /// Open the tab on the right.
    RightTab,
}

impl Command {
    pub(crate) fn usual_controls() -> Actions<Self> {
        Actions::new()
            .with(Self::Left, (Key::Left, Pad::Left, Pad::LeftStickLeft))
            .with(Self::Right, (Key::Right, Pad::Right, Pad::LeftStickRight))
            .with(Self::Up, (Key::Up, Pad::Up, Pad::LeftStickUp))
            .with(Self::Down, (Key::Down, Pad::Down, Pad::LeftStickDown))
            .with(Self::Next, Key::Tab)
            .with(Self::PageUp, (Key::PageUp, Pad::LeftTrigger))
            .with(Self::PageDown, (Key::PageDown, Pad::RightTrigger))
            .with(Self::Choose, (Key::Enter, Key::NumpadEnter, Key::Space, Pad::A))
            .with(Self::Back, (Key::Escape, Pad::B))
            .with(Self::LeftTab, Pad::LeftBumper)
            .with(Self::RightTab, Pad::RightBumper)
    }

    fn repeats(self) -> bool {
        !matches!(self, Self::Choose | Self::Back | Self::LeftTab | Self::RightTab)
    }
}

#[derive(Default)]
pub(crate) struct Keys {
    /// The last that was pressed, and the seconds until it repeats.
    held: Option<(Command, Button, f32)>,
    /// What it has claimed that is still held, and is the game's again once it has gone.
    pub(super) claimed: Vec<Button>,
}

impl Ui {
    pub(super) fn take_keys(&mut self, input: &mut Input, is_typing: bool, is_composing: bool) {
        for button in input.pressed_buttons().collect::<Vec<_>>() {
            self.pointer.device = match button {
                Button::Key(Key::LeftShift | Key::RightShift | Key::LeftCtrl | Key::RightCtrl) => {
                    continue;
                }
                Button::Key(_) => Device::Keyboard,
                Button::Pad(_) | Button::PadOn(..) => Device::Gamepad,
                _ => self.pointer.device,
            };
            let Some(command) = self.controls.action_of(button).copied() else { continue };
            // In a field, only the keys that neither type nor move the caret are commands.
            let leaves_field = matches!(
                button,
                Button::Key(
                    Key::Up | Key::Down | Key::Tab | Key::Enter | Key::NumpadEnter | Key::Escape
                )
            );
            if matches!(button, Button::Key(_)) && is_typing && (is_composing || !leaves_field) {
                continue;
            }
            self.focus.lets_go |= matches!(command, Command::Choose | Command::Back);
            if self.obey(command, false) {
                self.keys.held =
                    command.repeats().then_some((command, button, REPEAT.0 + self.delta));
                self.keys.claimed.extend(command.repeats().then_some(button));
                input.claim(button);
            }
        }
        self.keys.held.take_if(|(_, button, _)| !input.is_claimed(*button));
        self.keys.claimed.retain(|&button| input.is_claimed(button));
        if self.focus.id == 0 && self.shown.top_layer == 0 {
            // A direction that is held as a menu closes is meant for the game.
            input.give_back(std::mem::take(&mut self.keys.claimed));
        }
        if let Some((command, _, wait)) = &mut self.keys.held {
            *wait -= self.delta;
            if *wait <= 1e-4 {
                let command = *command;
                *wait = (*wait + REPEAT.1).max(0.0);
                self.obey(command, true);
            }
        }
        let push = input.direction(Control::RIGHT_STICK).y;
        if push != 0.0
            && let Some(area) = self.area_to_scroll()
        {
            let scroll = self.scrolls.of(self.shown.nodes[area].id);
            scroll.jump_to(scroll.offset + f64::from(push * 30.0 * self.style.em * self.delta));
        }
    }

    /// The focus's scrolling area, or else the first, as for a page of text with a button under it.
    fn area_to_scroll(&self) -> Option<usize> {
        let own = self.shown.get(self.focus.id)?.scroller;
        let first = || {
            self.shown
                .nodes
                .iter()
                .position(|node| node.role == Role::Scroll && node.layer == self.shown.top_layer)
        };
        Some(own).filter(|&own| own != ROOT).or_else(first)
    }

    /// False if the interface has no use for it now.
    fn obey(&mut self, command: Command, is_repeat: bool) -> bool {
        let focused = self.shown.get(self.focus.id).map(|node| node.role);
        let forward = if self.is_mirrored { -1 } else { 1 };
        match (command, focused) {
            (Command::Back, _) if self.carried.take().is_some() => self.cue = Some(Cue::Back),
            (Command::Back, _) if self.shown.wants_back => {
                (self.events.back, self.cue) = (true, Some(Cue::Back))
            }
            (Command::LeftTab | Command::RightTab, _) if self.shown.has_tabs => {
                self.events.tab_step +=
                    if command == Command::LeftTab { -forward } else { forward };
                self.cue = Some(Cue::Change);
            }
            (Command::Back | Command::LeftTab | Command::RightTab, _) | (_, None) => return false,
            (Command::Choose, _) => self.choose(self.focus.id),
            (Command::Left | Command::Right, Some(Role::Adjustable)) => {
                let step = if command == Command::Left { -forward } else { forward };
                (self.events.step, self.cue) =
                    ((self.focus.id, self.events.step.1 + step), Some(Cue::Change));
            }
            (Command::Left, _) => self.move_focus(Vec2::NEG_X, false),
            (Command::Right, _) => self.move_focus(Vec2::X, false),
            // Holding a direction stops at the end, where pressing it again goes round.
            (Command::Up, _) => self.move_focus(Vec2::NEG_Y, !is_repeat),
            (Command::Down, _) => self.move_focus(Vec2::Y, !is_repeat),
            (Command::Next, _) => self.cycle_focus(self.editor.modifiers.shift),
            (Command::PageUp | Command::PageDown, _) => {
                let Some(area) = self.area_to_scroll().map(|area| &self.shown.nodes[area]) else {
                    return false;
                };
                let page =
                    f64::from(area.size.y * if command == Command::PageUp { -0.9 } else { 0.9 });
                let scroll = self.scrolls.of(area.id);
                scroll.jump_to(scroll.offset + page);
                self.focus.follows_page = true;
            }
        }
        true
    }
}
