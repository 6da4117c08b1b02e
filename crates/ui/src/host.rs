use koma_gfx::Gfx;
use koma_input::Input;
use koma_math::Rect;

/// What a [`Ui`](crate::Ui) runs on. `Koma` is one; an engine with a loop of its own can be another.
pub trait Host {
    /// This frame's input.
    fn input(&mut self) -> &mut Input;

    /// What to draw with.
    fn gfx(&mut self) -> &mut Gfx;

    /// The real seconds since the last frame, which go on while the game is paused.
    fn real_delta(&self) -> f32;

    /// The part of the screen that can be seen.
    fn area(&mut self) -> Rect {
        self.gfx().bounds()
    }

    /// The text to paste.
    fn clipboard(&mut self) -> String {
        String::new()
    }

    /// Takes text that was copied.
    fn set_clipboard(&mut self, text: &str) {
        let _ = text;
    }

    /// Is given the asset path of each of a theme's or a cutscene's sounds, ahead of its being played. A path may
    /// come more than once.
    fn load_sound(&mut self, path: &str) {
        let _ = path;
    }

    /// Plays one of those.
    fn play_sound(&mut self, path: &str) {
        let _ = path;
    }
}
