//! Tests of egui over a game, by scripted input and pixels.

#[cfg(target_os = "linux")]
#[path = "../../../../tests/support/display.rs"]
#[allow(dead_code, reason = "the facade's tests use the rest")]
mod display;

use egui::{Color32, Sense, pos2};
use koma::Cursor;
use koma::prelude::*;
use koma_egui::{Gui, egui};

/// A game with one panel, from (10, 10), that holds a button and then a text box.
struct Game {
    k: Koma,
    gui: Gui,
    clicks: u32,
    name: String,
    /// What the game itself saw.
    presses: usize,
}

const BUTTON: (f32, f32) = (20.0, 18.0);
const TEXT_BOX: (f32, f32) = (100.0, 42.0);

impl Game {
    fn new(config: Config) -> Self {
        let k = Koma::new(config.size(400, 300).strict(true)).unwrap();
        let mut game = Self { k, gui: Gui::new(), clicks: 0, name: String::new(), presses: 0 };
        game.step(3);
        game
    }

    fn headless() -> Self {
        Self::new(Config::new("test").headless(true))
    }

    fn step(&mut self, frames: u64) {
        let frame = |k: &mut Koma| {
            self.gui.update(k, |ui, _| {
                egui::Area::new(egui::Id::unique("panel")).fixed_pos(pos2(10.0, 10.0)).show(
                    ui,
                    |ui| {
                        self.clicks += u32::from(ui.button("Button").clicked());
                        ui.text_edit_singleline(&mut self.name);
                    },
                );
            });
            self.presses += k.input.pressed_buttons().count() + k.input.text().len();
            self.gui.draw(k);
            Ok(())
        };
        self.k.run_frames(frames, frame).unwrap();
    }

    fn click(&mut self, position: impl Into<Vec2>) {
        self.k.input.move_mouse(position);
        self.step(1);
        self.k.input.press(Mouse::Left);
        self.step(1);
        self.k.input.release(Mouse::Left);
        self.step(2);
    }

    fn shortcut(&mut self, key: Key) {
        let command = if cfg!(target_os = "macos") { Key::Super } else { Key::Ctrl };
        self.k.input.press(command);
        self.k.input.tap(key);
        self.k.input.release(command);
        self.step(1);
    }
}

#[test]
fn a_click_goes_to_the_panel_or_to_the_game_but_never_both() {
    let mut game = Game::headless();
    game.click(BUTTON);
    assert_eq!((game.clicks, game.presses), (1, 0));
    game.click((300.0, 250.0));
    assert_eq!((game.clicks, game.presses), (1, 1));

    game.k.input.send(koma::input::Event::Touched(7, BUTTON.into()));
    game.step(1);
    game.k.input.send(koma::input::Event::TouchEnded(7));
    game.step(1);
    assert_eq!((game.clicks, game.presses), (2, 1));
}

#[test]
fn a_text_box_takes_the_keyboard_and_the_cursor_and_gives_them_back() {
    let mut game = Game::headless();
    game.k.window.set_cursor(Cursor::Crosshair);
    game.click(TEXT_BOX);
    assert!(game.k.input.text_entry().is_some() && game.k.window.cursor() == Cursor::Text);
    game.k.input.type_text("Zoë!");
    game.k.input.tap(Key::Backspace);
    game.step(1);
    [Key::A, Key::X, Key::V, Key::V].into_iter().for_each(|key| game.shortcut(key));
    game.k.input.send(koma::input::Event::Composing("にほ".into(), None));
    game.step(1);
    game.k.input.type_text("日本");
    game.k.input.tap(Key::Enter);
    game.k.input.move_mouse((300.0, 250.0));
    game.step(2);
    assert_eq!((&*game.name, game.presses), ("ZoëZoë日本", 0));

    game.k.input.tap(Key::W);
    game.step(1);
    assert!(
        game.presses == 1
            && game.k.input.text_entry().is_none()
            && game.k.window.cursor() == Cursor::Crosshair
    );
}

#[test]
fn panels_keep_their_size_under_a_scaled_resolution() {
    let mut game =
        Game::new(Config::new("test").headless(true).resolution(Resolution::fit(100, 75)));
    game.click(Vec2::from(BUTTON) / 4.0);
    game.click(BUTTON);
    assert_eq!((game.clicks, game.presses), (1, 1));
}

#[test]
fn colours_clips_text_and_both_kinds_of_texture_reach_the_screen() {
    let (mut k, mut gui) =
        (Koma::new(Config::new("test").size(200, 100).headless(true)).unwrap(), Gui::new());
    let halves = Texture::new(
        Image::from_fn(20, 20, |x, _| if x < 10 { Color::RED } else { Color::LIME }).unwrap(),
    );
    let picture =
        egui::ColorImage::filled([4, 4], Color32::from_rgba_premultiplied(0, 128, 0, 128));
    let mut own = gui.context().load_texture("own", picture, egui::TextureOptions::NEAREST);
    k.run_frames(3, |k| {
        if k.time.frame() == 1 {
            own.set_partial(
                [2, 0],
                egui::ColorImage::filled([2, 4], Color32::YELLOW),
                egui::TextureOptions::NEAREST,
            );
        }
        gui.update(k, |ui, _| {
            let square = |x: f32| egui::Rect::from_min_size(pos2(x, 0.0), egui::Vec2::splat(20.0));
            ui.allocate_rect(square(0.0), Sense::hover());
            ui.painter().with_clip_rect(square(-10.0)).rect_filled(
                square(0.0),
                0.0,
                Color32::from_black_alpha(128),
            );
            egui::Image::new(koma_egui::texture(ui, &halves)).paint_at(ui, square(20.0));
            egui::Image::new(&own).paint_at(ui, square(40.0));
            ui.painter().text(
                pos2(60.0, 0.0),
                egui::Align2::LEFT_TOP,
                "I",
                egui::FontId::proportional(80.0),
                Color32::WHITE,
            );
        });
        k.gfx.clear(Color::BLUE);
        gui.draw(k);
        k.gfx.rect(k.gfx.bounds()).color(Color::BLUE).layer(1000);
        Ok(())
    })
    .unwrap();
    let screen = k.gfx.screenshot().unwrap();
    let at = |x: u32, y: u32| screen.pixel(x, y).unwrap().to_rgba8();
    assert_eq!(
        [5, 15, 25, 35, 45, 55].map(|x| at(x, 10)),
        [
            [0, 0, 127, 255],
            [0, 0, 255, 255],
            [255, 0, 0, 255],
            [0, 255, 0, 255],
            [0, 128, 127, 255],
            [255, 255, 0, 255]
        ]
    );
    let stem = (60..200).filter(|&x| at(x, 45) == [255; 4]).count();
    assert!((2..12).contains(&stem), "{stem}");
}

#[cfg(target_os = "linux")]
#[test]
fn text_goes_to_and_from_other_programs_and_a_replay_pastes_the_same() {
    use std::process::Command;

    display::run(&[], |_| {
        let folder = tempfile::tempdir().unwrap();
        let recording = folder.path().join("run");
        let mut game = Game::new(Config::new("clipboard").sound_device(false).record(&recording));
        game.click(TEXT_BOX);
        game.k.input.type_text("from the game");
        game.step(1);
        [Key::A, Key::C].into_iter().for_each(|key| game.shortcut(key));
        let pasted =
            Command::new("xclip").args(["-selection", "clipboard", "-o"]).output().unwrap();
        assert_eq!(pasted.stdout, b"from the game");

        let copy = "printf déjà | xclip -selection clipboard >/dev/null 2>&1";
        assert!(Command::new("sh").args(["-c", copy]).status().unwrap().success());
        display::until("the other program's text", || {
            [Key::A, Key::V].into_iter().for_each(|key| game.shortcut(key));
            game.name == "déjà"
        });

        let mut replay = Game::new(Config::new("replay").headless(true).replay(recording));
        replay.step(u64::MAX);
        assert_eq!(replay.name, "déjà");
    });
}
