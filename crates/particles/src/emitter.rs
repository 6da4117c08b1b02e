use std::f32::consts::TAU;
use std::ops::Range;

use koma_assets::{AssetFile, Decode, DecodeError, Handle};
use koma_gfx::{Blend, Gfx, Texture};
use koma_math::{Color, Lerp, Random, Rect, Vec2};
use serde::{Deserialize, Deserializer};

use crate::OptionError;
use crate::check::{ANY, POSITIVE, ordered, require, within};

/// Where an emitter's particles start, about its position.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum EmitterShape {
    /// At it.
    Point,
    /// On a line this far each way from it.
    Line(Vec2),
    /// Within this radius.
    Circle(f32),
    /// Within a rectangle of this size.
    Rect(Vec2),
}

/// What an [`Emitter`] makes. It loads from JSON with the same names, in which a range is
/// `[min, max]` and a colour is CSS.
///
/// Each `over_life` list is spread evenly from a particle's birth to its end.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct EmitterOptions {
    /// Particles a second while it streams; 50.
    pub rate: f32,
    /// Where they start.
    pub shape: EmitterShape,
    /// Seconds; 1.
    pub lifetime: Range<f32>,
    /// The angle that they set off at; any.
    pub direction: Range<f32>,
    /// Units a second; 50 to 100.
    pub speed: Range<f32>,
    /// Their width; 8.
    pub size: Range<f32>,
    /// Radians a second; 0.
    pub spin: Range<f32>,
    /// Their acceleration.
    pub gravity: Vec2,
    /// Their colours; white, fading out.
    #[serde(deserialize_with = "css_colors")]
    pub color_over_life: Vec<Color>,
    /// Factors of their size.
    pub size_over_life: Vec<f32>,
    /// Factors of their speed.
    pub speed_over_life: Vec<f32>,
    /// Whether they add light.
    pub additive: bool,
    /// No more are made while there are this many; 10,000.
    pub max_particles: usize,
}

fn css_colors<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Color>, D::Error> {
    Vec::<String>::deserialize(deserializer)?
        .iter()
        .map(|text| text.parse().map_err(serde::de::Error::custom))
        .collect()
}

impl Default for EmitterOptions {
    fn default() -> Self {
        Self {
            rate: 50.0,
            shape: EmitterShape::Point,
            lifetime: 1.0..1.0,
            direction: 0.0..TAU,
            speed: 50.0..100.0,
            size: 8.0..8.0,
            spin: 0.0..0.0,
            gravity: Vec2::ZERO,
            color_over_life: vec![Color::WHITE, Color::WHITE.with_alpha(0.0)],
            size_over_life: vec![1.0],
            speed_over_life: vec![1.0],
            additive: false,
            max_particles: 10_000,
        }
    }
}

impl EmitterOptions {
    fn check(&self) -> Result<(), OptionError> {
        within("rate", self.rate, POSITIVE)?;
        ordered("lifetime", &self.lifetime, 1e-3..=1e9)?;
        ordered("size", &self.size, POSITIVE)?;
        [("direction", &self.direction), ("speed", &self.speed), ("spin", &self.spin)]
            .into_iter()
            .try_for_each(|(name, range)| ordered(name, range, ANY))?;
        within("gravity", self.gravity.length(), ANY)?;
        let lists = [
            ("color_over_life", self.color_over_life.len()),
            ("size_over_life", self.size_over_life.len()),
            ("speed_over_life", self.speed_over_life.len()),
        ];
        lists.into_iter().try_for_each(|(name, length)| {
            require(name, length > 0, || "needs at least one value".to_owned())
        })
    }
}

impl Decode for EmitterOptions {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        let options: Self = file.json()?;
        Ok(options.check().map(|()| options)?)
    }
}

/// One of an [`Emitter`]'s particles.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Particle {
    /// Where it is.
    pub position: Vec2,
    /// Its velocity, before the factor for its age.
    pub velocity: Vec2,
    /// How much of its life has gone, from 0 to 1.
    pub age: f32,
    lifetime: f32,
    size: f32,
    rotation: f32,
    spin: f32,
}

impl Particle {
    fn advance(&mut self, options: &EmitterOptions, seconds: f32) {
        let factor = sample(&options.speed_over_life, self.age + 0.5 * seconds / self.lifetime)
            .unwrap_or(1.0);
        self.position += (self.velocity + options.gravity * 0.5 * seconds) * factor * seconds;
        self.velocity += options.gravity * seconds;
        (self.age, self.rotation) =
            (self.age + seconds / self.lifetime, self.rotation + self.spin * seconds);
    }
}

fn sample<T: Lerp + Copy>(values: &[T], age: f32) -> Option<T> {
    let last = values.len().checked_sub(1)?;
    let place = age.clamp(0.0, 1.0) * last as f32;
    let index = place as usize;
    Some(values[index].lerp(values[last.min(index + 1)], place - index as f32))
}

/// Bursts and streams of particles, which stay behind when it moves.
///
/// ```
/// # use koma_particles::{Emitter, EmitterOptions};
/// let mut options = EmitterOptions::default();
/// options.rate = 0.0;
/// let mut sparks = Emitter::new(options, 1)?;
/// sparks.burst((100.0, 50.0), 40);
/// sparks.update(1.0 / 60.0);
/// assert_eq!(sparks.particles().len(), 40);
/// # Ok::<(), koma_particles::OptionError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Emitter {
    /// Where it streams from.
    pub position: Vec2,
    /// Whether it streams. It starts on.
    pub streaming: bool,
    /// What each particle looks like; `None` is a disc.
    pub texture: Option<Texture>,
    options: Handle<EmitterOptions>,
    particles: Vec<Particle>,
    random: Random,
    /// The fraction of a particle that is due.
    owed: f32,
    last_position: Option<Vec2>,
}

impl Emitter {
    /// An emitter at the origin.
    ///
    /// # Errors
    /// If an option is out of range.
    pub fn new(options: EmitterOptions, seed: u64) -> Result<Self, OptionError> {
        options.check().map(|()| Self::from_handle(Handle::new(options), seed))
    }

    /// An emitter that follows a loaded file of options. It makes nothing until that is ready.
    pub fn from_handle(options: Handle<EmitterOptions>, seed: u64) -> Self {
        Self {
            position: Vec2::ZERO,
            streaming: true,
            texture: None,
            options,
            particles: Vec::new(),
            random: Random::new(seed),
            owed: 0.0,
            last_position: None,
        }
    }

    /// Its options, which can be changed through the handle.
    pub fn options(&self) -> &Handle<EmitterOptions> {
        &self.options
    }

    /// Its particles, oldest first.
    pub fn particles(&self) -> &[Particle] {
        &self.particles
    }

    /// Makes some particles at once, about a position.
    pub fn burst(&mut self, position: impl Into<Vec2>, count: usize) {
        let (position, Some(options)) = (position.into(), self.options.get()) else { return };
        (0..count.min(self.room(&options))).for_each(|_| self.spawn(&options, position, 0.0));
    }

    /// Moves everything on. A stream is spread over the time and over the emitter's path, so it is
    /// as smooth at any frame rate.
    pub fn update(&mut self, delta: f32) {
        let Some(options) = self.options.get().filter(|_| delta > 0.0 && delta.is_finite()) else {
            return;
        };
        self.particles.retain_mut(|particle| {
            particle.advance(&options, delta);
            particle.age < 1.0
        });
        let from = self.last_position.replace(self.position).unwrap_or(self.position);
        let due = if self.streaming { self.owed + options.rate.max(0.0) * delta } else { 0.0 };
        self.owed = due.min(1e9).fract();
        for index in (0..(due as usize).min(self.room(&options))).rev() {
            let seconds = (index as f32 + self.owed) / options.rate;
            self.spawn(&options, self.position.lerp(from, seconds / delta), seconds);
        }
    }

    /// Draws every particle.
    pub fn draw(&self, gfx: &mut Gfx) {
        let Some(options) = self.options.get() else { return };
        let blend = if options.additive { Blend::Add } else { Blend::Alpha };
        let aspect =
            self.texture.as_ref().map_or(Vec2::ONE, |texture| texture.size() / texture.size().x);
        for particle in &self.particles {
            let size = particle.size * sample(&options.size_over_life, particle.age).unwrap_or(1.0);
            let color = sample(&options.color_over_life, particle.age).unwrap_or(Color::WHITE);
            match &self.texture {
                Some(texture) => {
                    _ = gfx
                        .sprite(texture, particle.position)
                        .size(aspect * size)
                        .rotation(particle.rotation)
                        .color(color)
                        .blend(blend)
                }
                None => _ = gfx.circle(particle.position, size / 2.0).color(color).blend(blend),
            }
        }
    }

    fn room(&self, options: &EmitterOptions) -> usize {
        options.max_particles.saturating_sub(self.particles.len())
    }

    /// `seconds` is how long ago it was born.
    fn spawn(&mut self, options: &EmitterOptions, position: Vec2, seconds: f32) {
        let random = &mut self.random;
        let offset = match options.shape {
            EmitterShape::Point => Vec2::ZERO,
            EmitterShape::Line(reach) => reach * random.range(-1.0..1.0),
            EmitterShape::Circle(radius) => random.direction() * radius * random.unit().sqrt(),
            EmitterShape::Rect(size) => random.point_in(Rect::from_center(Vec2::ZERO, size)),
        };
        let [angle, speed, lifetime, size, spin] =
            [&options.direction, &options.speed, &options.lifetime, &options.size, &options.spin]
                .map(|range| random.range(range.clone()));
        let mut particle = Particle {
            position: position + offset,
            velocity: Vec2::from_angle(angle) * speed,
            age: 0.0,
            lifetime,
            size,
            rotation: angle,
            spin,
        };
        particle.advance(options, seconds);
        self.particles.extend((particle.age < 1.0).then_some(particle));
    }
}
