//! `koma::ui` on a whole `Koma`: its sounds, reloading and replays.

use koma::assets::Source;
use koma::input::Event;
use koma::prelude::*;
use koma::ui::{Cutscene, Theme, Translations, Ui};

#[test]
fn a_replay_repeats_a_paste_and_a_cutscene_with_its_choice() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("run.recording");
    let play = |config: Config, is_live: bool| {
        let mut k = Koma::new(config.headless(true).drawing(false).strict(true)).unwrap();
        let (mut ui, mut name, mut hero) = (Ui::new(), String::new(), Vec2::ZERO);
        let mut scene = Cutscene::<Vec2>::new(async |s| {
            let way = s.choose("", "Which way?", ["East", "South"]).await;
            s.walk(|hero| hero, [(900.0, 0.0), (0.0, 900.0)][way], 60.0).await;
        });
        k.set_clipboard(if is_live { "Ada" } else { "another machine's" });
        let languages = k.system_languages();
        assert!(languages.is_empty(), "whatever the machine speaks");
        k.run_frames(60, |k| {
            ui.start(k);
            if k.time.frame() < 10 {
                ui.text_field("Name", &mut name);
            }
            scene.update(&mut hero, k.time.delta());
            scene.show(&mut ui);
            ui.draw(k);
            match k.time.frame() {
                3 if is_live => [Key::LeftCtrl, Key::V]
                    .map(|key| k.input.send(Event::Pressed(key.into())))
                    .len(),
                30 if is_live => [Pad::Down, Pad::A].map(|pad| k.input.tap(pad)).len(),
                _ => 0,
            };
            Ok(())
        })
        .unwrap();
        (name, hero, languages)
    };
    let live = play(Config::new("Live").record(&file), true);
    assert!(live.0 == "Ada" && live.1.x == 0.0 && live.1.y > 20.0, "{live:?}");
    assert_eq!(play(Config::new("Again").replay(&file), false), live);
}

#[test]
fn a_theme_sounds_and_it_and_translations_reload() {
    let folder = tempfile::tempdir().unwrap();
    let save = |size: u32, word: &str| {
        let theme = format!(r#"{{ "text_size": {size}, "sounds": {{ "choose": "blip.wav" }} }}"#);
        std::fs::write(folder.path().join("theme.json"), theme).unwrap();
        std::fs::write(folder.path().join("en.ftl"), format!("go = {word}")).unwrap();
    };
    save(20, "Go");
    std::fs::copy("assets/sounds/blip.wav", folder.path().join("blip.wav")).unwrap();
    let config = Config::new("Reload").assets(Source::folder(folder.path())).hot_reload(true);
    let mut k = Koma::new(config.headless(true).drawing(false)).unwrap();
    let (mut ui, text) = (Ui::new(), Translations::new(&k.assets, "{}.ftl", ["en"]));
    ui.set_theme(&k.assets.load::<Handle<Theme>>("theme.json"));
    let frame = |k: &mut Koma, ui: &mut Ui| {
        assert!(k.start_frame() && k.time.frame() < 3000, "gave up waiting");
        ui.start(k);
        ui.button(text.get("go"));
        ui.draw(k);
        k.end_frame().unwrap();
    };
    frame(&mut k, &mut ui);
    assert!(ui.press("Go"));
    frame(&mut k, &mut ui);
    assert!(k.sfx.bus("ui").peak() > 0.05);
    save(30, "Begin");
    while ui.find("Begin").is_none() || ui.em() != 30.0 {
        frame(&mut k, &mut ui);
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
}
