use std::f32::consts::TAU;

use koma_gfx::Texture;
use koma_math::{Color, Rect, Vec2, Vec3, Vec4};

/// Never negative, NaN or so large that its square overflows.
pub(crate) fn amount(value: f32) -> f32 {
    if value > 0.0 { value.min(1e9) } else { 0.0 }
}

#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// `None` for one that is directional.
    pub(crate) position: Option<Vec2>,
    /// How far it shines, or how long a directional one's shadows are.
    pub(crate) reach: f32,
    /// The way that it points, of length 1.
    pub(crate) direction: Vec2,
    pub(crate) color: Color,
    pub(crate) strength: f32,
    pub(crate) falloff: f32,
    pub(crate) height: Option<f32>,
    pub(crate) radius: f32,
    /// The full width of its beam in radians, and the share of that which fades.
    pub(crate) cone: (f32, f32),
    pub(crate) texture: Option<Texture>,
    pub(crate) mask: u8,
    pub(crate) has_shadows: bool,
}

impl Source {
    pub(crate) fn new(position: Option<Vec2>, reach: f32, direction: Vec2) -> Self {
        Self {
            position,
            reach: if position.is_none_or(Vec2::is_finite) { amount(reach) } else { 0.0 },
            direction: direction.normalize_or(Vec2::X),
            color: Color::WHITE,
            strength: 1.0,
            falloff: 2.0,
            height: None,
            radius: 0.0,
            cone: (TAU, 0.3),
            texture: None,
            mask: u8::MAX,
            has_shadows: true,
        }
    }

    pub(crate) fn power(&self) -> Vec3 {
        Vec4::from(self.color).truncate().map(amount) * amount(self.color.a) * self.strength
    }

    pub(crate) fn height(&self) -> f32 {
        self.height.unwrap_or(0.3 * self.reach).max(1e-3)
    }

    /// Where it is, as seen from a point.
    pub(crate) fn seen_from(&self, point: Vec2) -> Vec2 {
        self.position.unwrap_or(point - self.direction * self.reach)
    }

    /// What it can light of an area.
    pub(crate) fn bounds_within(&self, area: Rect) -> Option<Rect> {
        match self.position {
            _ if self.power() == Vec3::ZERO => None,
            Some(position) => Rect::from_center(position, 2.0 * self.reach)
                .intersection(area)
                .filter(|_| area.distance(position) < self.reach),
            None => Some(area),
        }
    }

    /// The cosines of the angles at which its beam ends, and is full.
    pub(crate) fn cosines(&self) -> [f32; 2] {
        let (width, softness) = self.cone;
        let outer = (width / 2.0).cos();
        if width < TAU {
            [outer, (width / 2.0 * (1.0 - softness)).cos().max(outer + 1e-4)]
        } else {
            [-3.0, -2.0]
        }
    }
}

/// The options of a light that has been named.
#[derive(Debug)]
pub struct Light<'a>(pub(crate) &'a mut Source);

impl Light<'_> {
    /// Its colour; white by default.
    pub fn color(self, color: Color) -> Self {
        self.0.color = color;
        self
    }

    /// What its colour is multiplied by. At 1 it shows a picture as that was painted, and more brightens it.
    pub fn strength(self, strength: f32) -> Self {
        self.0.strength = amount(strength);
        self
    }

    /// The power of the share of its reach that is left, by which it fades: 0 is not at all, 1 is evenly,
    /// and the default is 2.
    pub fn falloff(self, power: f32) -> Self {
        self.0.falloff = amount(power).min(64.0);
        self
    }

    /// How far it is above the scene, which only normal maps show; by default 0.3 of its reach. A lower
    /// one brings out more relief.
    pub fn height(self, height: f32) -> Self {
        self.0.height = Some(amount(height));
        self
    }

    /// The radius of the lamp itself. The larger it is, the softer its shadows; by default they are hard.
    /// For a directional light it is how far they have spread at their ends.
    pub fn radius(self, radius: f32) -> Self {
        self.0.radius = amount(radius);
        self
    }

    /// The share of a spot's beam, from its edge in, that fades; 0.3 by default.
    pub fn softness(self, share: f32) -> Self {
        self.0.cone.1 = amount(share).min(1.0);
        self
    }

    /// A picture that it shines through, over the square that it reaches. The picture's right is the way
    /// that the light points. It is used at 256 pixels a side, and a scene can have 16 different ones.
    pub fn texture(self, texture: &Texture) -> Self {
        self.0.texture = Some(texture.clone()).filter(|_| self.0.position.is_some());
        self
    }

    /// Turns a point light's texture, or points another kind, in radians.
    pub fn rotation(self, radians: f32) -> Self {
        self.0.direction = Vec2::from_angle(radians).normalize_or(Vec2::X);
        self
    }

    /// It touches only the [surfaces](crate::Surface::mask) that share a bit with this; by default, all.
    pub fn mask(self, bits: u8) -> Self {
        self.0.mask = bits;
        self
    }

    /// Whether walls stop it, as they do by default.
    pub fn shadows(self, has_shadows: bool) -> Self {
        self.0.has_shadows = has_shadows;
        self
    }
}
