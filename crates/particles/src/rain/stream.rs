//! One wave and its drops.

use koma_assets::Assets;
use koma_gfx::Texture;
use koma_math::{Random, Rect, Vec2, vec2};

use super::options::Weights;
use super::{RainImage, RainOptions, Raindrop, Wave};
use crate::OptionError;

#[derive(Clone, Debug)]
pub(super) struct Stream {
    pub(super) handle: Wave,
    pub(super) options: RainOptions,
    /// For the drops, and for their tails if those have images of their own.
    weights: (Weights, Option<Weights>),
    pub(super) drops: Vec<Raindrop>,
    /// Where the drops of the last update begin.
    pub(super) first_new: usize,
    pub(super) is_spawning: bool,
    longest_side: f32,
}

/// What spawning needs from outside the wave.
pub(super) struct Sky<'a> {
    pub(super) area: Rect,
    pub(super) assets: &'a Assets,
    pub(super) random: &'a mut Random,
    /// How many more drops there may be.
    pub(super) room: usize,
}

impl Stream {
    pub(super) fn new(handle: Wave, options: RainOptions) -> Result<Self, OptionError> {
        options.check()?;
        let tails = (!options.tail_images.is_empty())
            .then(|| Weights::new("tail_images", &options.tail_images));
        let weights = (Weights::new("images", &options.images)?, tails.transpose()?);
        let sizes =
            options.images.iter().filter_map(|image| image.texture.as_ref().map(Texture::size));
        let longest_side = sizes.fold(0.0, |longest, size| size.max_element().max(longest));
        Ok(Self {
            handle,
            options,
            weights,
            drops: Vec::new(),
            first_new: 0,
            is_spawning: true,
            longest_side,
        })
    }

    /// The tails' images are numbered after the drops'.
    #[inline]
    pub(super) fn texture(&self, drop: &Raindrop) -> Option<&Texture> {
        let (images, index) = (&self.options.images, drop.image as usize);
        images
            .get(index)
            .or_else(|| self.options.tail_images.get(index - images.len()))?
            .texture
            .as_ref()
    }

    pub(super) fn step(&mut self, sky: &mut Sky<'_>, seconds: f32) {
        let (diagonal, before) = (sky.area.size().length(), self.drops.len());
        let near = sky.area.grow(diagonal / 4.0);
        let mut kept = 0;
        for index in 0..before {
            // Moved on in a copy: reading a whole drop just after writing its parts would stall.
            let mut drop = self.drops[index];
            drop.advance(seconds);
            if drop.position.distance_squared(drop.start) < diagonal * diagonal
                || near.contains(drop.position)
            {
                self.drops[kept] = drop;
                kept += 1;
            }
        }
        self.drops.truncate(kept);
        (sky.room, self.first_new) =
            (sky.room.saturating_add(before - self.drops.len()), self.drops.len());
        if self.is_spawning {
            let share =
                if self.options.constant_density { self.extent(sky.area).x / 1000.0 } else { 1.0 };
            (0..poisson(sky.random, (seconds * self.options.rate * share).into(), sky.room))
                .for_each(|_| self.spawn(sky));
        }
    }

    /// The area's length across the flow, and along it.
    fn extent(&self, area: Rect) -> Vec2 {
        let turn = Vec2::from_angle(self.options.angle).abs();
        vec2(area.size().abs().dot(turn), area.size().abs().dot(vec2(turn.y, turn.x)))
    }

    fn choose(&mut self, sky: &mut Sky<'_>, is_tail: bool) -> u32 {
        let (images, weights, first): (&mut [RainImage], _, _) =
            match self.weights.1.as_ref().filter(|_| is_tail) {
                Some(weights) => {
                    (&mut self.options.tail_images, weights, self.options.images.len())
                }
                None => (&mut self.options.images, &self.weights.0, 0),
            };
        let index = weights.pick(sky.random);
        let texture = images[index].load(sky.assets);
        if self.options.size.is_none() {
            // Only its size tells how far out of view a drop must start.
            texture.image().into_iter().for_each(|image| image.settle());
        }
        self.longest_side = self.longest_side.max(texture.size().max_element());
        (first + index) as u32
    }

    pub(super) fn spawn(&mut self, sky: &mut Sky<'_>) {
        /// The guess at the size of an image that failed to load.
        const UNKNOWN_SIDE: f32 = 128.0;
        let Some(room) = sky.room.checked_sub(1) else { return };
        let (image, extent, options, random) =
            (self.choose(sky, false), self.extent(sky.area), &self.options, &mut *sky.random);
        let turn = Vec2::from_angle(options.angle);
        let along = match options.lanes {
            Some(lanes) => random.range(0..=lanes) as f32 / (lanes as f32 + 1.0),
            None => random.unit(),
        };
        let side = options.size.map_or(
            if self.longest_side > 0.0 { self.longest_side } else { UNKNOWN_SIDE },
            Vec2::max_element,
        );
        let start = sky.area.center()
            + turn.rotate(vec2(
                (along - 0.5 + options.shift) * extent.x,
                -extent.y / 2.0 - options.scale.end * side,
            ));
        let mut any = |range: &std::ops::Range<f32>| random.range(range.clone());
        let drop = Raindrop {
            position: start,
            velocity: turn.rotate(vec2(any(&options.speed_x), any(&options.speed_y))),
            acceleration: turn
                .rotate(vec2(any(&options.acceleration_x), any(&options.acceleration_y))),
            scale: any(&options.scale),
            growth: any(&options.growth),
            growth_acceleration: any(&options.growth_acceleration),
            rotation: any(&options.rotation) + options.angle,
            spin: any(&options.spin),
            spin_acceleration: any(&options.spin_acceleration),
            alpha: any(&options.alpha).clamp(0.0, 1.0),
            fade: any(&options.fade),
            fade_acceleration: any(&options.fade_acceleration),
            image,
            start,
        };
        let pieces = room.min(options.tail_length as usize);
        let (mut offset, mut factor) = (options.tail_offset, 1.0);
        for _ in 0..pieces {
            let (image, start) = (self.choose(sky, true), start + turn.rotate(offset));
            self.drops.push(Raindrop {
                position: start,
                start,
                scale: drop.scale * factor,
                image,
                ..drop
            });
            (offset, factor) =
                (offset + self.options.tail_step * factor, factor * self.options.tail_decay);
        }
        self.drops.push(drop);
        if self.options.size.is_none() && self.longest_side > side {
            // A piece of its tail is the largest image yet.
            let (first, back) = (
                self.drops.len() - pieces - 1,
                turn.perp() * self.options.scale.end * (side - self.longest_side),
            );
            for drop in &mut self.drops[first..] {
                (drop.position, drop.start) = (drop.position + back, drop.start + back);
            }
        }
        sky.room = room - pieces;
    }
}

/// Counts arrivals, up to `most`. Adding their gaps holds for any mean; multiplying their chances
/// would underflow near 745.
fn poisson(random: &mut Random, mean: f64, most: usize) -> usize {
    let mut time = 0.0;
    let arrives = |_: &usize| {
        time -= ((f64::from(random.next_u32()) + 0.5) / 2_f64.powi(32)).ln();
        time < mean
    };
    (0..most).take_while(arrives).count()
}
