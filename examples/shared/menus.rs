//! The title, pause and result screens of `platformer` and `swarm`, with their saved scores and volume.

use koma::prelude::*;
use koma::ui::{Command, Theme, Ui};

const PAUSE: (Key, Key, Pad) = (Key::Escape, Key::P, Pad::Start);

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub(crate) enum Screen {
    Title,
    Playing,
    Paused,
    Ended { won: bool, score: u32 },
}

pub(crate) struct Menus {
    pub(crate) screen: Screen,
    pub(crate) ui: Ui,
    theme: Handle<Theme>,
    title: &'static str,
    help: &'static str,
    /// The best five, highest first.
    scores: Vec<u32>,
    /// Real seconds until a result takes input, so that a last jump or shot does not dismiss it.
    deaf_for: f32,
}

impl Menus {
    pub(crate) fn new(k: &mut Koma, theme: &str, title: &'static str, help: &'static str) -> Self {
        // A save that cannot be read is no reason not to play.
        let scores = k.saves.get("scores").inspect_err(|error| eprintln!("{error}")).ok().flatten();
        k.sfx.master().set_volume(k.saves.get("master volume").ok().flatten().unwrap_or(0.75));
        let (mut ui, theme) = (Ui::new(), k.assets.load(theme));
        ui.set_theme(&theme);
        for (command, key) in [
            (Command::Up, Key::W),
            (Command::Down, Key::S),
            (Command::Left, Key::A),
            (Command::Right, Key::D),
        ] {
            ui.controls.set(command, (ui.controls[command].clone(), key));
        }
        Self {
            screen: Screen::Title,
            ui,
            theme,
            title,
            help,
            scores: scores.unwrap_or_default(),
            deaf_for: 0.0,
        }
    }

    pub(crate) fn end_round(&mut self, k: &mut Koma, won: bool, score: u32) {
        self.scores.insert(self.scores.partition_point(|&other| other >= score), score);
        self.scores.truncate(5);
        k.saves.set("scores", &self.scores).unwrap_or_else(|error| eprintln!("{error}"));
        self.show(k, Screen::Ended { won, score });
        self.deaf_for = 0.7;
    }

    fn show(&mut self, k: &mut Koma, screen: Screen) {
        self.screen = screen;
        k.time.set_paused(screen == Screen::Paused);
        k.sfx.music().over(0.3).set_low_pass((screen == Screen::Paused).then_some(500.0));
    }

    /// Returns whether the game should begin again, for the player or behind the title.
    pub(crate) fn update(&mut self, k: &mut Koma) -> bool {
        self.ui.start(k);
        self.deaf_for -= k.time.real_delta();
        let is_away = !k.window.is_focused() || !k.input.gamepads_disconnected().is_empty();
        match self.screen {
            Screen::Playing if k.input.pressed(PAUSE) || is_away => self.show(k, Screen::Paused),
            Screen::Paused if k.input.pressed(PAUSE) => self.show(k, Screen::Playing),
            _ => {}
        }
        if self.screen == Screen::Playing {
            return false;
        }
        self.show_scores();
        let Some(next) = self.show_menu(k) else { return false };
        let restarts = (self.screen, next) != (Screen::Paused, Screen::Playing);
        self.show(k, next);
        restarts
    }

    fn show_scores(&mut self) {
        let own = if let Screen::Ended { score, .. } = self.screen { Some(score) } else { None };
        let (own_rank, em) =
            (self.scores.iter().rposition(|&score| Some(score) == own), self.ui.em());
        let (theme, shade) = (
            self.theme.get().unwrap_or_default(),
            if self.screen == Screen::Title { 0.0 } else { 0.45 },
        );
        let [dark, light] = [shade + 0.3, shade].map(|alpha| Color::BLACK.with_alpha(alpha));
        self.ui
            .anchor((0.0, 0.0))
            .grow()
            .paint(move |gfx, screen| _ = gfx.rect(screen).gradient(dark, light, Vec2::X));
        self.ui.anchor((1.0, 0.5)).padding(em).column(|ui| {
            for (rank, score) in self.scores.iter().enumerate() {
                let color = if Some(rank) == own_rank { theme.accent } else { theme.text };
                ui.color(color).label(format_args!("{}.  {score:06}", rank + 1));
            }
        });
        let footer = own.map_or(self.help.to_owned(), |score| format!("YOUR SCORE: {score}"));
        self.ui.anchor((0.0, 1.0)).padding((1.5 * em, 0.5 * em)).label(footer);
    }

    /// Returns the screen that was chosen.
    fn show_menu(&mut self, k: &mut Koma) -> Option<Screen> {
        let (screen, em, mut next) = (self.screen, self.ui.em(), None);
        let heading = match screen {
            Screen::Paused => "PAUSED",
            Screen::Ended { won, .. } => {
                if won {
                    "YOU WIN!"
                } else {
                    "GAME OVER"
                }
            }
            _ => self.title,
        };
        self.ui.anchor((0.0, 0.0)).padding((1.5 * em, em)).align(0.0).id(screen).column(|ui| {
            ui.text_size(3.0 * em).heading(heading);
            ui.width(13.0 * em).enabled(self.deaf_for <= 0.0).column(|ui| {
                if ui.align(0.0).button(if screen == Screen::Paused { "RESUME" } else { "PLAY" }) {
                    next = Some(Screen::Playing);
                }
                let (mut volume, mut is_full) = (k.sfx.master().volume(), k.window.is_fullscreen());
                if ui.slider("VOLUME", &mut volume, 0.0..=1.0) {
                    k.sfx.master().set_volume(volume);
                    k.saves
                        .set("master volume", &volume)
                        .unwrap_or_else(|error| eprintln!("{error}"));
                }
                if ui.toggle("FULL SCREEN", &mut is_full) {
                    k.window.set_fullscreen(is_full);
                }
                match screen {
                    Screen::Title if ui.align(0.0).button("QUIT") => k.quit(),
                    Screen::Title => {}
                    _ if ui.align(0.0).button("TO THE TITLE") => next = Some(Screen::Title),
                    _ => {}
                }
            });
        });
        next
    }
}
