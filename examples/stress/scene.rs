//! The benchmark's scenes and its clock, in plain Rust so that the peers can share them.

use std::time::Instant;

pub(crate) const WIDTH: u32 = 1280;
pub(crate) const HEIGHT: u32 = 720;
const WARM_UP_FRAMES: u32 = 5;
const TIMED_FRAMES: u32 = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scene {
    Empty,
    /// Rotated and tinted, with one texture.
    Sprites,
    /// The same, going round eight textures.
    Textures,
    Circles,
    /// Labels that change every frame.
    Text,
    /// Each item is a sprite, a bar, a circle and a label.
    Mixed,
}

const SCENES: [(&str, Scene, u32); 6] = [
    ("empty", Scene::Empty, 0),
    ("sprites", Scene::Sprites, 50_000),
    ("textures", Scene::Textures, 20_000),
    ("circles", Scene::Circles, 10_000),
    ("text", Scene::Text, 1_000),
    ("mixed", Scene::Mixed, 2_000),
];

/// One thing to draw, in one frame.
#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub(crate) x: f32,
    pub(crate) y: f32,
    pub(crate) angle: f32,
    pub(crate) tint: [u8; 3],
    pub(crate) texture: usize,
    pub(crate) score: u32,
}

impl Item {
    #[inline]
    pub(crate) fn new(index: u32, frame: u32) -> Self {
        Self {
            x: ((37 * index + 3 * frame) % 1264 + 8) as f32,
            y: ((91 * index + index / 704 + 2 * frame) % 704 + 8) as f32,
            angle: (index % 628) as f32 * 0.01 + 0.02 * frame as f32,
            tint: [128 + (index % 128) as u8, 255 - (index % 100) as u8, 200],
            texture: index as usize % 8,
            score: 7 * index + frame,
        }
    }
}

/// The RGBA of a white disc, 16 pixels across, on transparency.
pub(crate) fn disc() -> Vec<u8> {
    let is_inside = |pixel: i32| (pixel % 16 * 2 - 15).pow(2) + (pixel / 16 * 2 - 15).pow(2) <= 256;
    (0..256).flat_map(|pixel| [255, 255, 255, if is_inside(pixel) { 255 } else { 0 }]).collect()
}

/// A run of `PROGRAM SCENE [COUNT] [--hold]`. With `--hold` it draws its first frame for ever.
pub(crate) struct Run {
    pub(crate) scene: Scene,
    count: u32,
    holds: bool,
    frame: u32,
    started: Instant,
}

impl Run {
    /// Exits with the usage if the arguments are wrong.
    pub(crate) fn from_arguments() -> Self {
        let (flags, words): (Vec<_>, Vec<_>) =
            std::env::args().skip(1).partition(|word| word == "--hold");
        let name = words.first().map_or("mixed", String::as_str);
        let run = SCENES.iter().find(|scene| scene.0 == name).and_then(|&(_, scene, usual)| {
            let count = words.get(1).map_or(Some(usual), |count| count.parse().ok())?;
            let run =
                Self { scene, count, holds: !flags.is_empty(), frame: 0, started: Instant::now() };
            (count <= 5_000_000 && words.len() <= 2).then_some(run)
        });
        run.unwrap_or_else(|| {
            let names = SCENES.map(|scene| scene.0).join(", ");
            eprintln!("Give a scene ({names}), and then, if you like, a count of up to 5000000.");
            std::process::exit(2)
        })
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = Item> + use<> {
        let frame = self.frame;
        (0..self.count).map(move |index| Item::new(index, frame))
    }

    /// Counts a frame. After the last, it prints their mean length in ms and returns false.
    pub(crate) fn end_frame(&mut self) -> bool {
        self.frame += u32::from(!self.holds);
        if self.frame == WARM_UP_FRAMES {
            println!("Timing {TIMED_FRAMES} frames. The mean, in ms:");
            self.started = Instant::now();
        }
        if self.frame == WARM_UP_FRAMES + TIMED_FRAMES {
            println!("{:.3}", self.started.elapsed().as_secs_f64() * 1e3 / f64::from(TIMED_FRAMES));
        }
        self.frame < WARM_UP_FRAMES + TIMED_FRAMES
    }
}
