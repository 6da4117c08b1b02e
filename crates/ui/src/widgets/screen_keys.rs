//! Keys on the screen, for players with no keyboard.

use super::editor::Edit;
use super::typed::Reach;
use crate::Ui;
use crate::tree::Content;

const PAGES: [&str; 3] = [
    "abcdefghijklmnopqrstuvwxyz-'.,",
    "ABCDEFGHIJKLMNOPQRSTUVWXYZ-'!?",
    "1234567890@#$%&*+=/_():;\"<>[]~",
];

pub(super) struct ScreenKeys {
    page: usize,
}

impl ScreenKeys {
    pub(super) fn new(text: &str) -> Self {
        Self { page: text.is_empty().into() }
    }
}

impl Ui {
    /// Types into the field at this place. True when the player is done.
    pub(super) fn show_screen_keys(&mut self, field: usize) -> bool {
        let Some(ScreenKeys { mut page }) = self.editor.screen_keys.take() else { return false };
        let (label, em, mut is_done) = (self.tree.nodes[field].label, self.style.em, false);
        let gap = (self.style.gap / 2.0).ceil();
        let is_dismissed = self.width(24.0 * em).gap(gap).modal(|ui| {
            ui.leaf(Content::Label, label);
            let text = ui.editor.typed.text().to_owned();
            ui.typed_line(&text, true);
            ui.gap(gap).grid(10, |ui| {
                for (place, key) in PAGES[page].chars().enumerate() {
                    if ui.id(place).padding((0.0, em * 0.375)).button(key) {
                        ui.editor.edits.push(Edit::Insert(key.into()));
                        // A name starts with one capital.
                        page =
                            if page == 1 && ui.editor.typed.text().is_empty() { 0 } else { page };
                    }
                }
            });
            ui.gap(gap).grid(4, |ui| {
                if ui.id("page").button(["ABC", "123", "abc"][page]) {
                    page = (page + 1) % PAGES.len();
                }
                let edits = [
                    ("___", Edit::Insert(" ".into())),
                    ("←", Edit::Delete(Reach::Character, false)),
                ];
                for (name, edit) in edits {
                    if ui.button(name) {
                        ui.editor.edits.push(edit);
                    }
                }
                is_done = ui.button("OK");
            });
        });
        self.editor.screen_keys = (!is_done && !is_dismissed).then_some(ScreenKeys { page });
        is_done
    }
}
