//! The player's choices, which are saved apart from the adventure.

use koma::prelude::*;
use koma::ui::{Translations, Ui};
use serde::{Deserialize, Serialize};

pub(crate) const LANGUAGES: [&str; 2] = ["en", "fr"];

#[derive(Serialize, Deserialize)]
pub(crate) struct Settings {
    /// Without one, the game follows the system.
    language: Option<String>,
    music: f32,
    effects: f32,
}

impl Settings {
    pub(crate) fn load(k: &mut Koma, text: &Translations) -> koma::Result<Self> {
        let settings =
            k.saves.get("settings")?.unwrap_or(Self { language: None, music: 0.5, effects: 0.8 });
        settings.apply(k, text);
        Ok(settings)
    }

    fn apply(&self, k: &mut Koma, text: &Translations) {
        text.set_languages(self.language.iter().chain(&k.system_languages()));
        k.sfx.music().set_volume(self.music);
        k.sfx.effects().set_volume(self.effects);
        k.sfx.bus("ui").set_volume(self.effects);
    }

    pub(crate) fn show(&mut self, k: &mut Koma, ui: &mut Ui, text: &Translations) {
        let mut language = LANGUAGES.iter().position(|&tag| tag == text.language()).unwrap_or(0);
        if ui.picker(text.get("language"), &mut language, &["English", "Français"]) {
            self.language = Some(LANGUAGES[language].to_owned());
            self.apply(k, text);
        }
        if ui.slider(text.get("music"), &mut self.music, 0.0..=1.0)
            | ui.slider(text.get("effects"), &mut self.effects, 0.0..=1.0)
        {
            self.apply(k, text);
        }
        let mut is_fullscreen = k.window.is_fullscreen();
        if ui.toggle(text.get("fullscreen"), &mut is_fullscreen) {
            k.window.set_fullscreen(is_fullscreen);
        }
    }
}
