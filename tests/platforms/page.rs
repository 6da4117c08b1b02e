//! What `browser/checks.mjs` runs in a page. The server names the scenario, and each line of the report goes
//! to the console.

use koma::assets::Source;
use koma::prelude::*;

macro_rules! say {
    ($($words:tt)*) => { log::warn!(target: "probe", $($words)*) };
}

fn main() -> koma::Result<()> {
    let mut k = Koma::new(Config::new("Probe").save_name("probe"))?;
    say!("{}", k.report().lines().find(|line| line.starts_with("Backend")).unwrap_or_default());
    match k.assets.load::<Handle<String>>("scenario.txt").wait()?.as_str() {
        "loading" => loading(&mut k),
        "sources" => sources(&mut k),
        "saves" => saves(&mut k),
        "input" => k.run(input),
        "sound" => {
            let tone = k.assets.load::<Music>("tone.wav");
            k.run(|k| {
                k.sfx.play_music(&tone, 0.0);
                input(k)
            })
        }
        "panic" => k.run(|k| panic!("on purpose <b>in frame {}</b>", k.time.frame())),
        other => Err(koma::Error::game(format!("there is no scenario \"{other}\""))),
    }
}

/// Nothing here waits, so frames must go on.
fn loading(k: &mut Koma) -> koma::Result<()> {
    let map = k.assets.load::<Handle<TileMap>>("platformer/level.tmx");
    let texts: Vec<Handle<String>> =
        (0..2000).map(|number| k.assets.load(format!("echo/{number}"))).collect();
    let _absent = ["hreo.png", "forbidden.png", "front-page.png", "broken.png"]
        .map(|name| k.assets.load::<Texture>(name));
    let (mut shares, mut frames_without_map) = (Vec::new(), 0);
    while k.start_frame() && !k.assets.progress().is_finished() {
        shares.push(k.assets.progress().fraction());
        // Its pictures are asked for last, so these frames run while its decoder lacks them.
        frames_without_map += u32::from(map.get().is_none() && k.assets.pending().len() == 1);
        k.gfx.clear(Color::NAVY);
        k.end_frame()?;
    }
    let is_whole = texts
        .iter()
        .enumerate()
        .all(|(number, text)| text.get().is_some_and(|text| *text == number.to_string()));
    let (progress, partly) =
        (k.assets.progress(), shares.iter().any(|share| (0.1..0.9).contains(share)));
    say!(
        "texts {is_whole}, map {}, failed {}, partly {partly}, rising {}, map in the background {}",
        map.get().is_some(),
        progress.failed,
        shares.is_sorted(),
        frames_without_map > 3
    );
    Ok(())
}

fn sources(k: &mut Koma) -> koma::Result<()> {
    let text = |k: &Koma, path: &str| k.assets.load::<Handle<String>>(path).wait();
    say!("odd name: {}", text(k, "echo\\é #1?&%20+")?);
    let spun = k.assets.load::<Handle<String>>("echo/spun");
    while spun.get().is_none() {}
    k.assets.overlay(
        Source::zip("data.zip")?
            .overlay(Source::embedded([("built-in.txt", b"embedded".as_slice())])),
    );
    say!(
        "layers: {} {} {}",
        text(k, "zipped.txt")?,
        text(k, "built-in.txt")?,
        text(k, "echo/fetched")?
    );
    k.assets.set_size_limit(1000);
    say!("limit: {:?}", text(k, "endless").err().map(|error| error.to_string()));
    say!("second window: {:?}", k.open_window(Config::new("Map")).err());

    let mut unseen = Koma::new(Config::new("Unseen").size(8, 8).headless(true))?;
    for (k, color) in [(k, Color::GOLD), (&mut unseen, Color::TEAL)] {
        k.run_frames(3, |k| {
            k.gfx.clear(Color::BLACK);
            k.gfx.rect((0.0, 0.0, 4.0, 4.0)).color(color);
            say!("read back {}", k.gfx.screenshot()?.pixel(1, 1) == Some(color));
            Ok(())
        })?;
    }
    Ok(())
}

fn saves(k: &mut Koma) -> koma::Result<()> {
    let (slot, runs) = (k.saves.section("slot é"), k.saves.get::<u32>("runs")?.unwrap_or(0));
    let mut actions = Actions::new().with("jump", Key::Space);
    k.saves.load_bindings("keys", &mut actions)?;
    say!(
        "runs {runs}, name {:?}, keys {:?}, jump {:?}",
        slot.get::<String>("name")?,
        k.saves.keys()?,
        actions.action_of(Key::J.into())
    );
    k.saves.set("runs", &(runs + 1))?;
    slot.set("name", "Zoë 🙂")?;
    k.saves.save_bindings("keys", &Actions::new().with("jump", Key::J))?;
    say!(
        "too large: {:?}",
        slot.set("name", &"x".repeat(12 << 20)).err().map(|error| error.to_string())
    );
    say!("seed {}", k.random.next_u32());
    Ok(())
}

fn input(k: &mut Koma) -> koma::Result<()> {
    k.gfx.clear(Color::NAVY);
    let input = &k.input;
    input
        .pressed_buttons()
        .for_each(|button| say!("pressed {button} at {}", input.mouse_position()));
    input
        .touches()
        .filter(|touch| touch.pressed)
        .for_each(|touch| say!("touch {}", touch.position));
    let facts = [
        (!input.text().is_empty()).then(|| format!("text {}", input.text())),
        input.composing().map(|(text, _)| format!("composing {text}")),
        (input.wheel() != Vec2::ZERO).then(|| format!("wheel {}", input.wheel().signum().y)),
        (k.window.is_cursor_locked() && input.mouse_motion() != Vec2::ZERO)
            .then(|| "motion".to_owned()),
        (k.window.resized() || k.time.frame() == 0).then(|| {
            format!(
                "size {} pixels {} full {}",
                k.window.size(),
                k.window.pixel_size(),
                k.window.is_fullscreen()
            )
        }),
        input
            .pressed(Key::F1)
            .then(|| format!("clock {} held {}", k.time.real_elapsed(), input.down(Key::Right))),
    ];
    facts.into_iter().flatten().for_each(|fact| say!("{fact}"));
    match () {
        () if k.input.pressed(Key::F2) => {
            k.input.set_text_entry(Some(Rect::new(10.0, 10.0, 100.0, 20.0)))
        }
        () if k.input.pressed(Key::F3) => k.window.set_cursor_locked(!k.window.is_cursor_locked()),
        () if k.input.pressed(Key::F4) => k.window.set_fullscreen(!k.window.is_fullscreen()),
        () if k.input.pressed(Key::V) => say!("clipboard {}", k.clipboard()),
        () => {}
    }
    Ok(())
}
