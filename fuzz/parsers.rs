//! Gives arbitrary bytes to the parser that `PARSER` names, and then uses what it made.

#![no_main]

use std::cell::RefCell;
use std::sync::LazyLock;

use koma::assets::{Atlas, Source};
use koma::gfx::Effect;
use koma::prelude::*;
use koma::ui::{RichText, Theme, Translations};

static PARSER: LazyLock<String> = LazyLock::new(|| std::env::var("PARSER").expect("PARSER is set"));
/// The files that the one under test may name.
static NEIGHBOURS: LazyLock<Source> =
    LazyLock::new(|| Source::folder(std::env::var("NEIGHBOURS").expect("NEIGHBOURS is set")));

thread_local! {
    static GFX: RefCell<Gfx> = RefCell::new(Gfx::new(64, 64).unwrap());
    static FOLDER: tempfile::TempDir = tempfile::tempdir().unwrap();
}

libfuzzer_sys::fuzz_target!(init: stop_only_for_own_panics(), |bytes: &[u8]| {
    GFX.with_borrow_mut(|gfx| {
        parse(gfx, bytes);
        if gfx.stats().textures > 200 || bytes.len() % 64 == 0 {
            gfx.discard();
            let _ = gfx.end_frame();
        }
        gfx.discard();
    });
});

/// The loader turns a panic in another crate's decoder into an error, so that is no find.
fn stop_only_for_own_panics() {
    let abort = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| place.file().contains("registry")) {
            abort(panic);
        }
    }));
}

fn parse(gfx: &mut Gfx, bytes: &[u8]) -> Option<()> {
    let name = format!("input.{}", PARSER.as_str());
    let assets = || {
        let mut assets = Assets::new(NEIGHBOURS.clone().overlay(Source::embedded([(&name, bytes.to_vec())])));
        // With no thread to start for each input, and a limit under which any input must be quick.
        assets.set_repeatable(true);
        assets.set_size_limit(16 << 20);
        assets
    };
    match PARSER.as_str() {
        "fnt" => {
            let font = assets().load::<Font>(&name).wait().ok()?;
            gfx.text("AVa b\né", Vec2::ZERO).font(&font).outline(1.0, Color::RED).wrap(40.0);
        }
        "sheet" | "aseprite" => {
            let sheet = assets().load::<Sheet>(&name).wait().ok()?;
            let mut sprite = AnimatedSprite::new(&sheet);
            for animation in sheet.animations().iter().take(8) {
                sprite.start(animation);
                sprite.update(1.7);
                sprite.draw(gfx);
            }
        }
        "tmx" | "ldtk" => {
            let map = assets().load::<Handle<TileMap>>(&name).wait().ok()?;
            map.draw(gfx);
            let _ =
                (map.bounds(), map.objects().count(), map.collider(&map.layers().first()?.name));
        }
        "atlas" => drop(assets().load::<Handle<Atlas>>(&name).wait()),
        "emitter" => {
            let mut emitter = Emitter::from_handle(
                assets()
                    .load::<Handle<EmitterOptions>>(&name)
                    .wait()
                    .ok()
                    .map(|options| Handle::new(EmitterOptions::clone(&options)))?,
                1,
            );
            emitter.update(0.1);
            emitter.draw(gfx);
        }
        "wav" => drop(assets().load::<Sound>(&name).wait()),
        "theme" => drop(assets().load::<Handle<Theme>>(&name).wait()),
        "ftl" => {
            let text = Translations::new(&assets(), "input.ftl", ["ar"]);
            for key in ["greeting", "thanks", "a"] {
                RichText::new(text.get(key).with("toll", 103).with("name", "{{b}}")).typewriter(9.0).update(1.0);
            }
        }
        "wgsl" => drop(Effect::new(str::from_utf8(bytes).ok()?).ok()?.set("color", Color::RED)),
        "markup" => {
            let text = koma::assets::decode_text(bytes).ok()?;
            assert_eq!(koma::gfx::strip_markup(&koma::gfx::escape_markup(&text)), text);
            let layout = gfx.text(&text, Vec2::ZERO).markup().wrap(50.0).layout();
            layout.index_at(layout.caret(bytes.len() / 2).center());
        }
        "bindings" => {
            let mut actions =
                Actions::new().with(Action::Jump, Key::Space).with(Action::Move, Control::WASD);
            actions.apply_text(str::from_utf8(bytes).ok()?).ok()?;
            let text = actions.to_text();
            assert!(actions.apply_text(&text).is_ok() && actions.to_text() == text);
        }
        "save" => FOLDER.with(|folder| {
            let saves = koma::Saves::in_folder(folder.path().join("saves"));
            let _ = std::fs::remove_dir_all(folder.path().join("saves"));
            std::fs::create_dir(folder.path().join("saves")).unwrap();
            std::fs::write(
                folder.path().join("saves/slot_1-258e136edb3c64bf6ee0141c381e12f6.save"),
                bytes,
            )
            .unwrap();
            let _ = (saves.keys(), saves.get::<ron::Value>("Slot 1"), saves.get::<Vec<u8>>("Slot 1"));
        }),
        "recording" => FOLDER.with(|folder| {
            std::fs::write(folder.path().join(&name), bytes).unwrap();
            // A size of zero ends it after the parsing, before the slow work of opening a GPU.
            drop(Koma::new(
                Config::new("").size(0, 0).quiet(true).replay(folder.path().join(&name)),
            ));
        }),
        other => panic!("there is no parser called {other}"),
    }
    Some(())
}

#[derive(Clone, Debug, PartialEq)]
enum Action {
    Jump,
    Move,
}
