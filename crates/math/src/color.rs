use std::fmt;
use std::ops::Mul;
use std::str::FromStr;

use glam::Vec4;

/// An sRGB colour with straight (not premultiplied) alpha, each channel from 0 to 1.
///
/// The values are those an image editor shows, divided by 255. A tint may exceed 1 to brighten.
///
/// ```
/// # use koma_math::Color;
/// const SKY: Color = Color::hex(0x6495ed);
/// assert_eq!(SKY.with_alpha(0.5).to_rgba8(), [100, 149, 237, 128]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Color {
    /// Red.
    pub r: f32,
    /// Green.
    pub g: f32,
    /// Blue.
    pub b: f32,
    /// Opacity.
    pub a: f32,
}

macro_rules! css_colors {
    ($($name:ident = $hex:literal,)*) => {$(
        #[doc = concat!("The CSS colour of this name, `", stringify!($hex), "`.")]
        pub const $name: Self = Self::hex($hex);
    )*};
}

impl Color {
    /// No colour at all.
    pub const TRANSPARENT: Self = Self::rgba(0.0, 0.0, 0.0, 0.0);

    css_colors! {
        BLACK = 0x000000,
        BLUE = 0x0000ff,
        BROWN = 0xa52a2a,
        CORAL = 0xff7f50,
        CORNFLOWER_BLUE = 0x6495ed,
        CRIMSON = 0xdc143c,
        CYAN = 0x00ffff,
        GOLD = 0xffd700,
        GRAY = 0x808080,
        GREEN = 0x008000,
        LIME = 0x00ff00,
        MAGENTA = 0xff00ff,
        NAVY = 0x000080,
        ORANGE = 0xffa500,
        PINK = 0xffc0cb,
        PURPLE = 0x800080,
        RED = 0xff0000,
        SILVER = 0xc0c0c0,
        SKY_BLUE = 0x87ceeb,
        TEAL = 0x008080,
        WHITE = 0xffffff,
        YELLOW = 0xffff00,
    }

    /// An opaque colour.
    #[inline]
    pub const fn rgb(r: f32, g: f32, b: f32) -> Self {
        Self { r, g, b, a: 1.0 }
    }

    /// A colour with opacity.
    #[inline]
    pub const fn rgba(r: f32, g: f32, b: f32, a: f32) -> Self {
        Self { r, g, b, a }
    }

    /// An opaque colour from bytes.
    #[inline]
    pub const fn rgb8(r: u8, g: u8, b: u8) -> Self {
        Self::rgba8(r, g, b, 255)
    }

    /// A colour from bytes.
    #[inline]
    pub const fn rgba8(r: u8, g: u8, b: u8, a: u8) -> Self {
        // For every byte this is exactly the quotient by 255, with no division. A 255th of the byte itself is not.
        #[inline(always)]
        const fn unit(byte: u8) -> f32 {
            (byte as u32 * 3) as f32 * (1.0 / 765.0)
        }
        Self::rgba(unit(r), unit(g), unit(b), unit(a))
    }

    /// An opaque colour from `0xRRGGBB`.
    #[inline]
    pub const fn hex(rgb: u32) -> Self {
        let [_, r, g, b] = rgb.to_be_bytes();
        Self::rgb8(r, g, b)
    }

    /// A colour from `0xRRGGBBAA`. For `0xAABBGGRR`, swap the number's bytes first.
    #[inline]
    pub const fn hex_rgba(rgba: u32) -> Self {
        let [r, g, b, a] = rgba.to_be_bytes();
        Self::rgba8(r, g, b, a)
    }

    /// The colour as `0xRRGGBBAA`.
    pub fn to_hex_rgba(self) -> u32 {
        u32::from_be_bytes(self.to_rgba8())
    }

    /// An opaque colour from hue in degrees, as in CSS, and saturation and lightness from 0 to 1.
    pub fn hsl(hue: f32, saturation: f32, lightness: f32) -> Self {
        let reach = saturation * lightness.min(1.0 - lightness);
        let channel = |offset: f32| {
            let sector = (offset + hue / 30.0).rem_euclid(12.0);
            lightness - reach * (sector - 3.0).min(9.0 - sector).clamp(-1.0, 1.0)
        };
        Self::rgb(channel(0.0), channel(8.0), channel(4.0))
    }

    /// The same colour with another opacity.
    #[inline]
    #[must_use]
    pub const fn with_alpha(self, a: f32) -> Self {
        Self { a, ..self }
    }

    /// The colour this share of the way to white, with the same alpha.
    #[must_use]
    pub fn lighten(self, share: f32) -> Self {
        self.lerp(Self::WHITE.with_alpha(self.a), share)
    }

    /// The colour this share of the way to black, with the same alpha.
    #[must_use]
    pub fn darken(self, share: f32) -> Self {
        self.lerp(Self::BLACK.with_alpha(self.a), share)
    }

    /// The colour a fraction `t` of the way to `other`.
    #[inline]
    #[must_use]
    pub fn lerp(self, other: Self, t: f32) -> Self {
        Vec4::from(self).lerp(other.into(), t).into()
    }

    /// The channels as bytes, clamped and rounded. NaN becomes 0.
    #[inline]
    pub fn to_rgba8(self) -> [u8; 4] {
        // This runs once per draw call, and is several times cheaper than four saturating casts.
        // Adding 2^23 rounds to a whole number and leaves it in the low bits; 2^31 rounds to a multiple
        // of 256. So each sum of two lanes ends in two of the bytes.
        const LOW: f32 = 8_388_608.0;
        const HIGH: f32 = LOW * 256.0;
        let channels = Vec4::from(self);
        let unit = Vec4::select(channels.cmpgt(Vec4::ZERO), channels, Vec4::ZERO).min(Vec4::ONE);
        let scaled = unit * Vec4::new(255.0, 65_280.0, 255.0, 65_280.0);
        let rounded = scaled + Vec4::new(LOW, HIGH, LOW, HIGH) - Vec4::new(0.0, HIGH, 0.0, HIGH);
        let pairs = rounded + glam::Vec4Swizzles::yyww(rounded);
        (pairs.x.to_bits() & 0xffff | pairs.z.to_bits() << 16).to_le_bytes()
    }
}

/// The text is not a CSS colour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseColorError(String);

impl fmt::Display for ParseColorError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\" is not a colour; use a CSS name, #rrggbb, rgb() or hsl()", self.0)
    }
}

impl std::error::Error for ParseColorError {}

/// As `#rrggbb`, or `#rrggbbaa` if it is not opaque.
impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_hex_rgba() {
            opaque if opaque & 255 == 255 => write!(f, "#{:06x}", opaque >> 8),
            rgba => write!(f, "#{rgba:08x}"),
        }
    }
}

impl FromStr for Color {
    type Err = ParseColorError;

    /// Reads any CSS colour: a name, 3, 4, 6 or 8 hex digits, `rgb()`, `hsl()` and the rest.
    fn from_str(text: &str) -> Result<Self, ParseColorError> {
        let color = csscolorparser::parse(text).map_err(|_| ParseColorError(text.to_owned()))?;
        Ok(Self::rgba(color.r, color.g, color.b, color.a))
    }
}

impl Mul for Color {
    type Output = Self;

    /// Tints one colour by another.
    #[inline]
    fn mul(self, tint: Self) -> Self {
        (Vec4::from(self) * Vec4::from(tint)).into()
    }
}

impl From<Color> for Vec4 {
    #[inline]
    fn from(color: Color) -> Self {
        Self::new(color.r, color.g, color.b, color.a)
    }
}

impl From<Vec4> for Color {
    #[inline]
    fn from(channels: Vec4) -> Self {
        let [r, g, b, a] = channels.to_array();
        Self { r, g, b, a }
    }
}

impl From<[u8; 4]> for Color {
    #[inline]
    fn from([r, g, b, a]: [u8; 4]) -> Self {
        Self::rgba8(r, g, b, a)
    }
}
