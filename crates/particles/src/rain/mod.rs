mod options;
mod stream;

use koma_assets::Assets;
use koma_gfx::{Gfx, Texture};
use koma_math::{Random, Rect, Vec2, Vec4};

pub use self::options::{RainImage, RainOptions};
use self::stream::{Sky, Stream};
use crate::OptionError;

/// A longer step is skipped, so that a stall does not dump a line of drops.
const LONGEST_STEP: f32 = 0.5;
const BURN_IN_STEP: f32 = 0.1;

/// A wave of a [`Rain`]. Once that has gone, the handle finds nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wave(u64);

/// One falling image. Its fields mean what those of [`RainOptions`] do, after any turn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "`RainOptions` explains them")]
// In this order, each four fields move on as one vector.
#[repr(C)]
pub struct Raindrop {
    pub position: Vec2,
    pub scale: f32,
    pub rotation: f32,
    pub velocity: Vec2,
    pub growth: f32,
    pub spin: f32,
    pub acceleration: Vec2,
    pub growth_acceleration: f32,
    pub spin_acceleration: f32,
    pub alpha: f32,
    pub fade: f32,
    pub fade_acceleration: f32,
    image: u32,
    start: Vec2,
}

impl Raindrop {
    /// Its place among the wave's images, which are followed by those of the tails.
    pub fn image(&self) -> usize {
        self.image as usize
    }

    #[inline]
    fn advance(&mut self, seconds: f32) {
        let speeds = Vec4::from((self.velocity, self.growth, self.spin));
        let changes =
            Vec4::from((self.acceleration, self.growth_acceleration, self.spin_acceleration));
        let values = Vec4::from((self.position, self.scale, self.rotation)) + speeds * seconds;
        [self.position.x, self.position.y, self.scale, self.rotation] = values.to_array();
        [self.velocity.x, self.velocity.y, self.growth, self.spin] =
            (speeds + changes * seconds).to_array();
        self.alpha = (self.alpha + self.fade * seconds).clamp(0.0, 1.0);
        self.fade += self.fade_acceleration * seconds;
    }
}

/// Waves of images that fall across an area, at random times.
///
/// ```
/// # use koma_particles::{Rain, RainOptions};
/// # let assets = koma_assets::Assets::new(Default::default());
/// let mut options = RainOptions::new([("leaf.png", 9.0), ("acorn.png", 1.0)]);
/// options.burn_in = 5.0;
/// let mut rain = Rain::new((0.0, 0.0, 800.0, 600.0), 1);
/// let wave = rain.start(options, &assets)?;
/// rain.update(1.0 / 60.0, &assets);
/// assert!(!rain.drops(wave).is_empty());
/// # Ok::<(), koma_particles::OptionError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rain {
    /// What it falls across.
    pub area: Rect,
    /// No more drops are made while there are this many; 200,000.
    pub max_drops: usize,
    streams: Vec<Stream>,
    started: u64,
    random: Random,
}

impl Rain {
    /// Rain with no waves yet.
    pub fn new(area: impl Into<Rect>, seed: u64) -> Self {
        Self {
            area: area.into(),
            max_drops: 200_000,
            streams: Vec::new(),
            started: 0,
            random: Random::new(seed),
        }
    }

    /// Starts a wave, in front of the others.
    ///
    /// # Errors
    /// If an option is out of range.
    pub fn start(&mut self, options: RainOptions, assets: &Assets) -> Result<Wave, OptionError> {
        self.add(options, assets, |stream, sky| {
            (0..(stream.options.burn_in / BURN_IN_STEP).round() as u32)
                .for_each(|_| stream.step(sky, BURN_IN_STEP));
        })
    }

    /// Makes a wave of one drop.
    ///
    /// # Errors
    /// If an option is out of range.
    pub fn drop_one(&mut self, options: RainOptions, assets: &Assets) -> Result<Wave, OptionError> {
        self.add(options, assets, |stream, sky| {
            stream.is_spawning = false;
            stream.spawn(sky);
        })
    }

    fn add(
        &mut self,
        options: RainOptions,
        assets: &Assets,
        prepare: impl FnOnce(&mut Stream, &mut Sky<'_>),
    ) -> Result<Wave, OptionError> {
        let (mut stream, room) = (Stream::new(Wave(self.started), options)?, self.room());
        prepare(&mut stream, &mut Sky { area: self.area, assets, random: &mut self.random, room });
        (self.started, stream.first_new) = (self.started + 1, 0);
        Ok(self.streams.push_mut(stream).handle)
    }

    /// Ends a wave's spawning. It goes once its drops have fallen.
    pub fn stop(&mut self, wave: Wave) {
        self.stream_mut(wave).into_iter().for_each(|stream| stream.is_spawning = false);
    }

    /// The waves that are left, from the back.
    pub fn waves(&self) -> impl Iterator<Item = Wave> {
        self.streams.iter().map(|stream| stream.handle)
    }

    /// How many drops there are in all.
    pub fn drop_count(&self) -> usize {
        self.streams.iter().map(|stream| stream.drops.len()).sum()
    }

    /// A wave's drops, from the back.
    pub fn drops(&self, wave: Wave) -> &[Raindrop] {
        self.streams.iter().find(|stream| stream.handle == wave).map_or(&[], |stream| &stream.drops)
    }

    /// The drops that a wave made in the last update or as it started, to count or change.
    pub fn just_created(&mut self, wave: Wave) -> &mut [Raindrop] {
        self.stream_mut(wave).map_or(&mut [], |stream| &mut stream.drops[stream.first_new..])
    }

    /// The front drop whose unturned box holds a point, such as a click.
    pub fn pick(&mut self, point: impl Into<Vec2>) -> Option<(Wave, &mut Raindrop)> {
        let point = point.into();
        self.streams.iter_mut().rev().find_map(|stream| {
            let size = |drop: &Raindrop| {
                stream
                    .options
                    .size
                    .or_else(|| stream.texture(drop).map(Texture::size))
                    .unwrap_or_default()
                    * drop.scale.abs()
            };
            let index = stream
                .drops
                .iter()
                .rposition(|drop| Rect::from_center(drop.position, size(drop)).contains(point))?;
            Some((stream.handle, &mut stream.drops[index]))
        })
    }

    /// Moves everything on. A step of over half a second is skipped.
    pub fn update(&mut self, delta: f32, assets: &Assets) {
        let (room, seconds) =
            (self.room(), if (0.0..=LONGEST_STEP).contains(&delta) { delta } else { 0.0 });
        let mut sky = Sky { area: self.area, assets, random: &mut self.random, room };
        self.streams.retain_mut(|stream| {
            stream.step(&mut sky, seconds);
            stream.is_spawning || !stream.drops.is_empty()
        });
    }

    /// Draws every drop.
    pub fn draw(&self, gfx: &mut Gfx) {
        self.draw_with(|_, drop, texture| {
            gfx.sprite(texture, drop.position)
                .rotation(drop.rotation)
                .scale(drop.scale)
                .alpha(drop.alpha);
        });
    }

    /// Gives each drop, from the back, for the game to draw its own way.
    #[inline]
    pub fn draw_with(&self, mut draw: impl FnMut(Wave, &Raindrop, &Texture)) {
        for stream in &self.streams {
            for drop in &stream.drops {
                if let Some(texture) = stream.texture(drop) {
                    draw(stream.handle, drop, texture);
                }
            }
        }
    }

    fn room(&self) -> usize {
        self.max_drops.saturating_sub(self.drop_count())
    }

    fn stream_mut(&mut self, wave: Wave) -> Option<&mut Stream> {
        self.streams.iter_mut().find(|stream| stream.handle == wave)
    }
}
