//! Shows how Koma reads a file: `inspect FILE [--out PATH]`.
//!
//! With no `--out` it opens a viewer. With `--out` it needs no display: it writes what it read to
//! PATH and prints one line of JSON.

mod font;
mod kind;
mod map;
mod sheet;
mod sound;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use koma::Error;
use koma::assets::Source;
use koma::prelude::*;

use crate::kind::Kind;

const USAGE: &str = "usage: inspect FILE [--out PATH]";

/// What was read from a file.
struct Report {
    facts: serde_json::Value,
    picture: Image,
    /// If there is one, it is written in place of the picture, and the viewer plays it.
    sound: Option<Sound>,
}

/// Koma prints warnings by itself only once it has a window.
struct Warner;

impl log::Log for Warner {
    fn enabled(&self, about: &log::Metadata<'_>) -> bool {
        about.target().starts_with("koma")
    }

    fn log(&self, record: &log::Record<'_>) {
        if self.enabled(record.metadata()) {
            eprintln!("warning: {}", record.args());
        }
    }

    fn flush(&self) {}
}

fn main() -> ExitCode {
    let _ = log::set_logger(&Warner).map(|()| log::set_max_level(log::LevelFilter::Warn));
    match inspect() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn inspect() -> koma::Result<()> {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let (file, out) = match &arguments[..] {
        [file] if file != "--out" => (file, None),
        [file, flag, out] | [flag, out, file] if flag == "--out" => (file, Some(out)),
        _ => return Err(Error::game(USAGE)),
    };
    let assets = Assets::new(Source::default());
    let report = match kind::of(file) {
        Kind::Map => map::read(&assets.load_file(file))?,
        Kind::Sheet => sheet::read(&assets.load_file(file))?,
        Kind::Font => font::read(&assets.load_file(file))?,
        Kind::Sound => sound::read(&assets.load_file(file))?,
        Kind::Image => read_image(&assets.load_file(file))?,
    };
    match out {
        Some(out) => {
            match &report.sound {
                Some(sound) => sound::save(sound, out)?,
                None => report.picture.save_png(out)?,
            }
            println!("{}", report.facts);
            Ok(())
        }
        None => view(file, report),
    }
}

/// A picture of some drawing, on transparency.
fn render(size: Vec2, draw: impl FnOnce(&mut Gfx)) -> koma::Result<Image> {
    let mut gfx = Gfx::new(1, 1)?;
    let canvas = gfx.canvas(size.x.ceil() as u32, size.y.ceil() as u32)?;
    gfx.with(&canvas, draw);
    Ok(gfx.read_canvas(&canvas)?)
}

fn read_image(image: &Handle<Image>) -> koma::Result<Report> {
    let picture = Image::clone(&*image.wait()?);
    Ok(Report {
        facts: serde_json::json!({ "width": picture.width(), "height": picture.height() }),
        picture,
        sound: None,
    })
}

fn view(file: &Path, report: Report) -> koma::Result<()> {
    let mut k = Koma::new(Config::new(file.display().to_string()).size(960, 600))?;
    let picture = Texture::new(report.picture);
    let shade = |x, y| Color::hex(if x == y { 0x262633 } else { 0x2f2f3f });
    let checks = Texture::new(Image::from_fn(2, 2, shade)?).wrap(Wrap::Repeat);
    let voice = report.sound.map(|sound| k.sfx.play(&sound).voice());
    while k.start_frame() {
        let screen = k.gfx.bounds();
        k.gfx.sprite_rect(&checks, screen).source((Vec2::ZERO, screen.size() / 16.0));
        // Small pictures grow by whole steps and stay crisp; large ones shrink smoothly.
        let fit = ((screen.size() - vec2(32.0, 80.0)) / picture.size()).min_element();
        let (scale, shown) = if fit >= 1.0 {
            (fit.floor(), picture.clone())
        } else {
            (fit, picture.filter(Filter::Linear).mipmaps(Filter::Linear))
        };
        k.gfx.sprite(&shown, screen.center() - vec2(0.0, 20.0)).scale(scale);
        if let Some(voice) = &voice {
            if k.input.pressed(Key::Space) {
                voice.replay();
            }
            let size = picture.size() * scale;
            let top = screen.center() - vec2(0.0, 20.0) - size / 2.0
                + Vec2::X * size.x * voice.time() / voice.duration();
            k.gfx.line(top, top + Vec2::Y * size.y).color(Color::GOLD);
        }
        let bar = Rect::new(0.0, screen.height - 40.0, screen.width, 40.0);
        k.gfx.rect(bar).color(Color::hex(0x14141c));
        k.gfx.text_rect(&report.facts, bar).size(16.0).centered();
        k.end_frame()?;
    }
    Ok(())
}
