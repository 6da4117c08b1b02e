//! What `koma::ui` needs from the rest.

use koma_gfx::Gfx;
use koma_input::Input;
use koma_math::Rect;
use koma_ui::Host;

use crate::Koma;

impl Host for Koma {
    fn input(&mut self) -> &mut Input {
        &mut self.input
    }

    fn gfx(&mut self) -> &mut Gfx {
        &mut self.gfx
    }

    fn real_delta(&self) -> f32 {
        self.time.real_delta()
    }

    fn area(&mut self) -> Rect {
        self.window.visible_rect()
    }

    fn clipboard(&mut self) -> String {
        Koma::clipboard(self)
    }

    fn set_clipboard(&mut self, text: &str) {
        Koma::set_clipboard(self, text);
    }

    #[cfg(feature = "audio")]
    fn load_sound(&mut self, path: &str) {
        self.interface_sounds.entry(path.to_owned()).or_insert_with(|| self.assets.load(path));
    }

    #[cfg(feature = "audio")]
    fn play_sound(&mut self, path: &str) {
        if let Some(sound) = self.interface_sounds.get(path) {
            let bus = self.sfx.bus("ui");
            self.sfx.play(sound).bus(&bus).max_copies(2);
        }
    }
}

#[cfg(feature = "translations")]
impl Koma {
    /// The player's languages in order of liking, as tags such as `pt-BR`. A recording keeps them. A headless
    /// game has none, so that a test reads the same on any machine.
    pub fn system_languages(&mut self) -> Vec<String> {
        let is_headless = self.is_headless();
        let is_language = |tag: &String| !is_headless && !["C", "POSIX"].contains(&tag.as_str());
        self.recorded(|| sys_locale::get_locales().filter(is_language).collect())
    }
}
