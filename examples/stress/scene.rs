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
    /// Sprites, drawn in order of y.
    Sorted,
    /// Sprites from a corner of each of eight large textures.
    Sheets,
    Polygons,
    /// Smooth lines through twenty points.
    Trails,
    /// Sprites, blended ordinarily and additively by turns.
    Blends,
    /// Sprites under a shader, each with its own value for it.
    Uniforms,
    /// Sprites, each under its own clip.
    Clips,
    Cyrillic,
}

const SCENES: [(&str, Scene, u32); 14] = [
    ("empty", Scene::Empty, 0),
    ("sprites", Scene::Sprites, 50_000),
    ("textures", Scene::Textures, 20_000),
    ("circles", Scene::Circles, 10_000),
    ("text", Scene::Text, 1_000),
    ("mixed", Scene::Mixed, 2_000),
    ("sorted", Scene::Sorted, 20_000),
    ("sheets", Scene::Sheets, 10_000),
    ("polygons", Scene::Polygons, 5_000),
    ("trails", Scene::Trails, 1_000),
    ("blends", Scene::Blends, 5_000),
    ("uniforms", Scene::Uniforms, 2_000),
    ("clips", Scene::Clips, 2_000),
    ("cyrillic", Scene::Cyrillic, 1_000),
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
    pub(crate) is_odd: bool,
    pub(crate) flash: f32,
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
            is_odd: index % 2 == 1,
            flash: (index % 100) as f32 / 100.0,
        }
    }

    #[inline]
    pub(crate) fn hexagon(self) -> [(f32, f32); 6] {
        std::array::from_fn(|corner| {
            let (sin, cos) = (self.angle + corner as f32 * std::f32::consts::FRAC_PI_3).sin_cos();
            (self.x + 8.0 * cos, self.y + 8.0 * sin)
        })
    }

    #[inline]
    pub(crate) fn trail(self) -> [(f32, f32); 20] {
        std::array::from_fn(|point| {
            let point = point as f32;
            (self.x + 4.0 * point, self.y + 6.0 * (self.angle + point / 2.0).sin())
        })
    }
}

/// The RGBA of a clear square with a white disc, 16 pixels across, in its top-left corner.
pub(crate) fn disc(side: u32) -> Vec<u8> {
    let is_inside = |x: i64, y: i64| (x * 2 - 15).pow(2) + (y * 2 - 15).pow(2) <= 256;
    let alpha =
        |pixel: u32| u8::from(is_inside((pixel % side).into(), (pixel / side).into())) * 255;
    (0..side * side).flat_map(|pixel| [255, 255, 255, alpha(pixel)]).collect()
}

impl Scene {
    pub(crate) fn texture_side(self) -> u32 {
        if self == Self::Sheets { 1024 } else { 16 }
    }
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

    /// For a framework that draws in call order alone.
    #[allow(dead_code, reason = "only the peers need it")]
    pub(crate) fn items_by_y(&self) -> Vec<Item> {
        let mut items: Vec<_> = self.items().collect();
        items.sort_by(|a, b| a.y.total_cmp(&b.y));
        items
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
