use std::collections::BTreeSet;

use koma_assets::{Assets, Handle, Source};
use koma_ui::Theme;

use crate::*;

fn every_widget(ui: &mut Ui, (): &mut ()) {
    ui.panel(|ui| {
        ui.heading("Options");
        ui.tabs(&mut 0, &["Game", "Vidéo"]);
        ui.toggle("Music", &mut true);
        ui.slider("Volume", &mut 0.37, 0.0..=1.0);
        ui.picker("Level", &mut 0, &["Easy"]);
        ui.text_field("Name", &mut "Zoë".to_owned());
        ui.progress(0.3);
        ui.button("Back");
    });
}

#[test]
fn at_320_by_180_the_default_theme_fits_and_has_no_blended_pixel() {
    let picture = Game::sized((320, 180), true, (), every_widget).picture();
    let colors: BTreeSet<_> = picture.rgba().chunks(4).collect();
    // The backdrop, five colours of the theme, a well and an edge.
    assert_eq!(colors.len(), 8);
    let panel = ink(&picture, |pixel| pixel != [0, 0, 0, 255]).unwrap();
    assert!(panel.y > 0.0 && panel.bottom() < 180.0 && panel.height > 120.0);
}

#[test]
fn a_pixel_fonts_brackets_turn_round_in_right_to_left_text() {
    let ids = |text| {
        let layout = koma_gfx::TextLayout::new(text, &koma_gfx::Font::pixel(), 8.0, None);
        layout.glyphs()[..3].iter().map(koma_gfx::Glyph::id).collect::<Vec<_>>()
    };
    assert_eq!(ids("שלום (1)"), ids("(1)"));
}

#[test]
fn five_hundred_widgets_take_a_few_draw_calls() {
    let mut game = Game::sized((1280, 720), true, (), |ui, ()| {
        ui.text_size(9.0).gap(1.0).grid(5, |ui| {
            for column in 0..5 {
                ui.height(600.0).scroll(|ui| {
                    ui.gap(1.0).grid(4, |ui| {
                        (0..100).for_each(|cell| _ = ui.padding(1.0).button(column * 100 + cell))
                    })
                });
            }
        });
    });
    let stats = game.frames(1).machine.gfx.stats();
    assert!(stats.draw_calls <= 5 && stats.quads > 1800, "{stats:?}");
}

#[test]
fn a_theme_file_gives_nine_slices_and_sounds_and_follows_a_reload() {
    let folder = tempfile::tempdir().unwrap();
    let frame = Image::from_fn(18, 9, |x, y| {
        if x >= 9 {
            Color::YELLOW
        } else if (3..6).contains(&x) && (3..6).contains(&y) {
            Color::BLUE
        } else {
            Color::RED
        }
    });
    frame.unwrap().save_png(folder.path().join("ui/frame.png")).unwrap();
    let json = r#"{ "version": 1, "pixel_art": true, "text": "lime", "transition": 0, // No motion.
        "parts": { "button": { "picture": "frame.png", "source": [0, 0, 9, 9], "scale": 2, "focused": { "source": [9, 0, 9, 9] } } },
        "sounds": { "focus": "tick.wav", "choose": "../ok.wav" }, }"#;
    std::fs::write(folder.path().join("ui/theme.json"), json).unwrap();
    let mut assets = Assets::new(Source::folder(folder.path()));
    let theme = assets.load::<Handle<Theme>>("ui/theme.json");
    let mut game = Game::sized((200, 150), true, (), |ui, ()| {
        ["a", "b"].into_iter().for_each(|name| _ = ui.width(80.0).height(40.0).button(name))
    });
    game.ui.set_theme(&theme);
    theme.wait().unwrap();
    assets.wait_all().unwrap();
    let picture = game.frames(1).tap([Key::Down, Key::Enter]).picture();
    let area_of = |picture: &Image, color: Color| ink(picture, |pixel| pixel == color.to_rgba8());
    let found =
        [Color::RED, Color::BLUE, Color::YELLOW].map(|color| area_of(&picture, color).unwrap());
    assert_eq!(found, [game.rect("a"), game.rect("a").grow(-6.0), game.rect("b")]);
    assert!(area_of(&picture, Color::LIME).is_some());
    assert_eq!(game.machine.sounds, ["ui/tick.wav", "ok.wav"]);

    let mut edited = Theme::default();
    edited.accent = Color::LIME;
    theme.set(edited);
    assert_eq!(area_of(&game.frames(1).picture(), Color::LIME), Some(game.rect("b")));
}

#[test]
fn a_theme_of_version_1_opens_whole() {
    let theme = Assets::new(Source::folder("tests/fixtures"))
        .load::<Handle<Theme>>("theme-v1.json")
        .wait()
        .unwrap();
    let colors = [
        theme.text,
        theme.muted,
        theme.accent,
        theme.surface,
        theme.control,
        theme.shade,
        theme.text_outline.unwrap(),
    ];
    assert_eq!(
        colors.map(Color::to_hex_rgba),
        [0xffffffff, 0x808080ff, 0xffff00ff, 0x000080ff, 0x008080ff, 0x00000088, 0x000000ff]
    );
    assert_eq!(
        (theme.text_size, theme.gap, theme.radius, theme.pixel_art, theme.transition),
        (Some(16.0), Some(3.0), Some(2.0), Some(true), 0.25)
    );
    assert!(
        [&theme.font, &theme.bold_font, &theme.italic_font].iter().all(|font| font.is_some())
            && theme.pictures.contains_key("coin")
    );
    let koma_ui::Skin { normal, focused, pressed, padding, .. } =
        &theme.parts[&koma_ui::Part::Button];
    assert_eq!(
        [normal.color, normal.border, normal.text, pressed.color],
        [Color::RED, Color::BLUE, Color::LIME, Color::GOLD].map(Some)
    );
    assert_eq!(
        (normal.radius, normal.scale, normal.inner, *padding),
        (Some(1.0), Some(2.0), Some(Rect::new(2.0, 2.0, 5.0, 5.0)), Some(vec2(4.0, 2.0)))
    );
    assert!(
        focused.picture.is_some()
            && focused.picture != normal.picture
            && theme.sounds.back.as_deref() == Some("d.wav")
    );
}

#[test]
fn a_faulty_theme_names_its_fault_and_leaves_the_default() {
    for (json, fault) in [
        (r#"{"acent": "red"}"#, "acent"),
        (r#"{"parts": {"buton": {}}}"#, "buton"),
        (r#"{"version": 2}"#, "version 2"),
        (r#"{"text": "redd"}"#, "redd"),
    ] {
        let theme = Assets::new(Source::embedded([("theme.json", json.as_bytes())]))
            .load::<Handle<Theme>>("theme.json");
        let error = theme.wait().unwrap_err().to_string();
        assert!(error.contains(fault), "{error}");
        let mut game = Game::new((), every_widget);
        let before = game.rect("Back");
        game.ui.set_theme(&theme);
        assert_eq!(game.frames(1).rect("Back"), before);
    }
}

#[test]
fn the_pixel_font_has_its_own_picture_for_each_letter_of_its_languages() {
    let letters = "œŒæÆøØåÿŸçñßãąćęłńóśźżĄĆĘŁŃÓŚŹŻőűŐŰğışĞİŞčšž«»„€£°";
    let pictures = letters.chars().map(|letter| {
        let picture = Game::sized((40, 30), true, (), move |ui, ()| ui.label(letter)).picture();
        let colors: BTreeSet<_> = picture.rgba().chunks(4).collect();
        assert_eq!(colors.len(), 2, "{letter} is blurred or blank");
        picture.rgba().to_vec()
    });
    assert_eq!(pictures.collect::<BTreeSet<_>>().len(), letters.chars().count());
}
