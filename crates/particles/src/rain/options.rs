use std::f32::consts::TAU;
use std::ops::Range;

use koma_assets::Assets;
use koma_gfx::Texture;
use koma_math::{Random, Vec2};

use crate::OptionError;
use crate::check::{ANY, POSITIVE, ordered, require, within};

/// An image for drops, with how often it is chosen. A path is loaded when it is first chosen, so a
/// wave can have thousands. A `Texture`, a path, or either with a weight converts into one.
#[derive(Clone, Debug)]
pub struct RainImage {
    path: String,
    pub(super) texture: Option<Texture>,
    weight: f32,
}

impl From<Texture> for RainImage {
    fn from(texture: Texture) -> Self {
        Self { path: String::new(), texture: Some(texture), weight: 1.0 }
    }
}

impl From<&str> for RainImage {
    fn from(path: &str) -> Self {
        Self { path: path.to_owned(), texture: None, weight: 1.0 }
    }
}

impl<T: Into<RainImage>> From<(T, f32)> for RainImage {
    fn from((image, weight): (T, f32)) -> Self {
        Self { weight, ..image.into() }
    }
}

impl RainImage {
    pub(super) fn load(&mut self, assets: &Assets) -> &Texture {
        self.texture.get_or_insert_with(|| assets.load(&self.path))
    }
}

/// The running totals of some weights.
#[derive(Clone, Debug)]
pub(super) struct Weights(Vec<f64>);

impl Weights {
    pub(super) fn new(option: &'static str, images: &[RainImage]) -> Result<Self, OptionError> {
        images.iter().try_for_each(|image| within(option, image.weight, 0.0..=f32::MAX))?;
        let totals: Vec<_> = images
            .iter()
            .scan(0.0, |total, image| {
                *total += f64::from(image.weight);
                Some(*total)
            })
            .collect();
        require(option, totals.last() > Some(&0.0), || {
            "has no images, or weights that sum to zero".to_owned()
        })?;
        Ok(Self(totals))
    }

    pub(super) fn pick(&self, random: &mut Random) -> usize {
        let mark = f64::from(random.next_u32()) / 2_f64.powi(32) * self.0[self.0.len() - 1];
        self.0.partition_point(|&total| total <= mark)
    }
}

/// What a wave of [`Rain`](crate::Rain) drops. Each range is drawn from evenly, and speeds are per
/// second. Motion is given as if falling straight down, and `angle` turns it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RainOptions {
    /// What the drops look like.
    pub images: Vec<RainImage>,
    /// Drops a second for each 1,000 units of width across the flow; 7.
    pub rate: f32,
    /// With `false`, `rate` is for the whole width, whatever that is.
    pub constant_density: bool,
    /// 0 falls down, and a quarter turn runs from right to left.
    pub angle: f32,
    /// Moves the line that drops start on, by a share of its length.
    pub shift: f32,
    /// With n lanes, drops start only at k / (n + 1) of the way along it, for k from 0 to n.
    pub lanes: Option<u32>,
    /// Seconds to run for at the start, up to an hour, so that the view is already full.
    pub burn_in: f32,
    /// The size of a drop at scale 1, for starting out of sight and for picking. By default it is
    /// that of its image.
    pub size: Option<Vec2>,
    /// 0.38 to 1.
    pub scale: Range<f32>,
    /// Any.
    pub rotation: Range<f32>,
    /// 1.
    pub alpha: Range<f32>,
    /// Across the flow; −1 to 1.
    pub speed_x: Range<f32>,
    /// Along the flow; 100.
    pub speed_y: Range<f32>,
    /// −1 to 1.
    pub spin: Range<f32>,
    /// The speed of the scale.
    pub growth: Range<f32>,
    /// The speed of the alpha.
    pub fade: Range<f32>,
    /// The change in `speed_x`.
    pub acceleration_x: Range<f32>,
    /// The change in `speed_y`.
    pub acceleration_y: Range<f32>,
    /// The change in `spin`.
    pub spin_acceleration: Range<f32>,
    /// The change in `growth`.
    pub growth_acceleration: Range<f32>,
    /// The change in `fade`.
    pub fade_acceleration: Range<f32>,
    /// How many pieces follow each drop; none.
    pub tail_length: u32,
    /// What they look like; by default, as `images`.
    pub tail_images: Vec<RainImage>,
    /// From the drop to the first piece.
    pub tail_offset: Vec2,
    /// From the first piece to the second.
    pub tail_step: Vec2,
    /// What multiplies the scale and the step from each piece to the next; 1.
    pub tail_decay: f32,
}

impl RainOptions {
    /// The defaults, with these images.
    pub fn new(images: impl IntoIterator<Item = impl Into<RainImage>>) -> Self {
        const NONE: Range<f32> = 0.0..0.0;
        Self {
            images: images.into_iter().map(Into::into).collect(),
            rate: 7.0,
            constant_density: true,
            angle: 0.0,
            shift: 0.0,
            lanes: None,
            burn_in: 0.0,
            size: None,
            scale: 0.38..1.0,
            rotation: 0.0..TAU,
            alpha: 1.0..1.0,
            speed_x: -1.0..1.0,
            speed_y: 100.0..100.0,
            spin: -1.0..1.0,
            growth: NONE,
            fade: NONE,
            acceleration_x: NONE,
            acceleration_y: NONE,
            spin_acceleration: NONE,
            growth_acceleration: NONE,
            fade_acceleration: NONE,
            tail_length: 0,
            tail_images: Vec::new(),
            tail_offset: Vec2::new(0.0, -20.0),
            tail_step: Vec2::new(0.0, -20.0),
            tail_decay: 1.0,
        }
    }

    pub(super) fn check(&self) -> Result<(), OptionError> {
        within("rate", self.rate, POSITIVE)?;
        within("burn_in", self.burn_in, 0.0..=3600.0)?;
        within("tail_decay", self.tail_decay, POSITIVE)?;
        let numbers = [
            ("angle", self.angle),
            ("shift", self.shift),
            ("tail_offset", self.tail_offset.length()),
            ("tail_step", self.tail_step.length()),
            ("size", self.size.map_or(0.0, Vec2::length)),
        ];
        numbers.into_iter().try_for_each(|(name, value)| within(name, value, ANY))?;
        let ranges = [
            ("scale", &self.scale),
            ("rotation", &self.rotation),
            ("alpha", &self.alpha),
            ("speed_x", &self.speed_x),
            ("speed_y", &self.speed_y),
            ("spin", &self.spin),
            ("growth", &self.growth),
            ("fade", &self.fade),
            ("acceleration_x", &self.acceleration_x),
            ("acceleration_y", &self.acceleration_y),
            ("spin_acceleration", &self.spin_acceleration),
            ("growth_acceleration", &self.growth_acceleration),
            ("fade_acceleration", &self.fade_acceleration),
        ];
        ranges.into_iter().try_for_each(|(name, range)| ordered(name, range, ANY))
    }
}
