//! The title, the pause menu, the bag, the last screen, and the hearts shown during play.

use koma::prelude::*;
use koma::ui::{RichText, Translations, Ui};

use super::progress::{EMBERS, HEARTS, Item, Progress};
use super::settings::{LANGUAGES, Settings};

const INK: Color = Color::hex(0x1d1530);
const GOLD: Color = Color::hex(0xffdf6b);

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub(crate) enum Menu {
    Title,
    Pause,
    Settings,
    Bag,
    End,
}

/// What the player asks of the game.
pub(crate) enum Choice {
    Begin,
    Continue,
    Drink,
    Leave,
}

pub(crate) struct Menus {
    pub(crate) ui: Ui,
    pub(crate) text: Translations,
    /// The last one shows, and going back leads to the one before.
    pub(crate) open: Vec<Menu>,
    settings: Settings,
    icons: [Texture; 5],
    heart: Texture,
}

impl Menus {
    pub(crate) fn new(k: &mut Koma) -> koma::Result<Self> {
        let (mut ui, text) = (Ui::new(), Translations::new(&k.assets, "quest/{}.ftl", LANGUAGES));
        ui.set_theme(&k.assets.load("quest/theme.json"));
        k.gfx.set_default_font(&Font::pixel());
        Ok(Self {
            settings: Settings::load(k, &text)?,
            open: vec![Menu::Title],
            icons: Item::ALL.map(|item| k.assets.load(format!("quest/{}.png", item.name()))),
            heart: k.assets.load("quest/heart.png"),
            ui,
            text,
        })
    }

    pub(crate) fn show(
        &mut self,
        k: &mut Koma,
        progress: &Progress,
    ) -> koma::Result<Option<Choice>> {
        let Some(&menu) = self.open.last() else { return Ok(None) };
        let (text, mut choice, mut next, mut is_closing) = (&self.text, None, None, false);
        let mut offer = |ui: &mut Ui, label, offered| {
            if ui.button(text.get(label)) {
                choice = Some(offered);
            }
        };
        // With a save the title is another screen, so that its focus starts on Continue.
        let can_continue = menu == Menu::Title && k.saves.contains("progress");
        let ui = self.ui.id((menu, can_continue));
        match menu {
            Menu::Title => ui.anchor((0.5, 1.0)).row(|ui| {
                if can_continue {
                    offer(ui, "continue", Choice::Continue);
                }
                offer(ui, "begin", Choice::Begin);
                next = ui.button(text.get("settings")).then_some(Menu::Settings);
                if ui.button(text.get("quit")) {
                    k.quit();
                }
            }),
            Menu::Pause => ui.width(150.0).panel(|ui| {
                ui.color(GOLD).heading(text.get("pause"));
                is_closing = ui.button(text.get("resume")) | ui.back();
                next = ui.button(text.get("settings")).then_some(Menu::Settings);
                offer(ui, "leave", Choice::Leave);
            }),
            Menu::Settings => ui.width(200.0).panel(|ui| {
                ui.color(GOLD).heading(text.get("settings"));
                self.settings.show(k, ui, text);
                is_closing = ui.button(text.get("back")) | ui.back();
            }),
            Menu::Bag => ui.width(190.0).panel(|ui| {
                ui.color(GOLD).heading(text.get("bag"));
                choice = bag(ui, text, progress, &self.icons);
                is_closing = ui.back();
            }),
            Menu::End => ui.anchor((0.5, 1.0)).panel(|ui| {
                let seconds = progress.seconds as u32;
                let time = format!("{}:{:02}", seconds / 60, seconds % 60);
                ui.rich_text(&RichText::new(text.get("epilogue").with("time", time)));
                offer(ui, "title-screen", Choice::Leave);
            }),
        }
        if is_closing && self.open.pop() == Some(Menu::Settings) {
            k.saves.set("settings", &self.settings)?;
        }
        self.open.extend(next);
        Ok(choice)
    }

    /// Draws what is not a widget.
    pub(crate) fn draw(&self, gfx: &mut Gfx, progress: &Progress) {
        match self.open[..] {
            [Menu::Title] => banner(gfx, &self.text, "title"),
            [Menu::End] => banner(gfx, &self.text, "the-end"),
            [] | [Menu::Bag] => {
                let mut meter = |icon, left: f32, count, total| {
                    for index in 0..total {
                        let color = if index < count { Color::WHITE } else { Color::hex(0x404070) };
                        gfx.sprite(icon, (left + index as f32 * 11.0, 10.0)).color(color);
                    }
                };
                meter(
                    &self.heart,
                    10.0,
                    HEARTS.saturating_sub(progress.wounds) as usize,
                    HEARTS as usize,
                );
                meter(
                    &self.icons[Item::Ember as usize],
                    288.0,
                    progress.count(Item::Ember),
                    EMBERS,
                );
            }
            _ => _ = gfx.rect(gfx.bounds()).color(INK).alpha(0.5),
        }
    }
}

fn bag(ui: &mut Ui, text: &Translations, progress: &Progress, icons: &[Texture]) -> Option<Choice> {
    let (mut about, mut choice) = (text.get("bag-empty"), None);
    ui.align(0.5).row(|ui| {
        for (number, item) in Item::ALL.into_iter().enumerate() {
            let count = progress.count(item);
            let slot = ui.width(30.0).height(30.0).slot(number, item.name(), |ui| {
                if count > 0 {
                    ui.width(24.0).height(24.0).image(&icons[number]);
                }
            });
            if slot.focused && count > 0 {
                about = text.get(item.name()).with("count", count);
            }
            if slot.chosen && item == Item::Tonic {
                choice = Some(Choice::Drink);
            }
        }
    });
    ui.height(24.0).rich_text(&RichText::new(about));
    choice
}

fn banner(gfx: &mut Gfx, text: &Translations, message: &str) {
    let time = gfx.time();
    gfx.rect((0.0, 0.0, 320.0, 56.0)).gradient(INK.with_alpha(0.8), INK.with_alpha(0.0), Vec2::Y);
    let words = || text.get(message);
    gfx.text(words(), (160.0, 24.0)).size(24.0).centered().color(INK).outline(2.0, INK);
    gfx.text(words(), (160.0, 22.0)).size(24.0).centered().each_glyph(|glyph, look| {
        let gleam = (time * 2.0 - glyph.position().x * 0.02).sin().max(0.0).powi(8);
        let (top, bottom) = (Color::hex(0xfff4a0).lerp(Color::WHITE, gleam), Color::hex(0xffa030));
        look.corner_colors = Some([top, top, bottom, bottom]);
    });
}
