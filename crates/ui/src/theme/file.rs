//! A theme as JSON.

use std::collections::BTreeMap;

use koma_assets::{AssetFile, Decode, DecodeError};
use koma_gfx::{Filter, Font, Texture};
use koma_math::{Color, ParseColorError, Rect, Vec2};
use serde::Deserialize;

use super::{Look, Part, Skin, Sounds, Theme};

const VERSION: u32 = 1;

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
struct CssColor(Color);

impl TryFrom<String> for CssColor {
    type Error = ParseColorError;

    fn try_from(text: String) -> Result<Self, ParseColorError> {
        text.parse().map(Self)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ThemeFile {
    version: Option<u32>,
    text: Option<CssColor>,
    muted: Option<CssColor>,
    accent: Option<CssColor>,
    surface: Option<CssColor>,
    control: Option<CssColor>,
    shade: Option<CssColor>,
    text_outline: Option<CssColor>,
    font: Option<String>,
    bold_font: Option<String>,
    italic_font: Option<String>,
    /// The size that pixel fonts were drawn for.
    font_pixels: Option<f32>,
    text_size: Option<f32>,
    gap: Option<f32>,
    radius: Option<f32>,
    pixel_art: Option<bool>,
    transition: Option<f32>,
    parts: Option<BTreeMap<Part, LookFile>>,
    pictures: Option<BTreeMap<String, String>>,
    sounds: Option<Sounds>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct LookFile {
    color: Option<CssColor>,
    border: Option<CssColor>,
    text: Option<CssColor>,
    radius: Option<f32>,
    picture: Option<String>,
    /// The part of the picture to use.
    source: Option<[f32; 4]>,
    inner: Option<[f32; 4]>,
    scale: Option<f32>,
    padding: Option<[f32; 2]>,
    focused: Option<Box<LookFile>>,
    pressed: Option<Box<LookFile>>,
}

impl LookFile {
    /// With only a source, it is cut from the `usual` picture.
    fn look(&self, usual: Option<&String>, texture: &impl Fn(&str) -> Texture) -> Look {
        let rect = |[x, y, width, height]: [f32; 4]| Rect::new(x, y, width, height);
        let whole = self
            .picture
            .as_ref()
            .or(usual.filter(|_| self.source.is_some()))
            .map(|path| texture(path));
        let picture = whole
            .map(|whole| self.source.map_or(whole.clone(), |source| whole.region(rect(source))));
        let [color, border, text] =
            [self.color, self.border, self.text].map(|color| Some(color?.0));
        let Self { radius, scale, .. } = *self;
        Look { color, border, text, radius, picture, inner: self.inner.map(rect), scale }
    }
}

impl Decode for Theme {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        let (read, usual): (ThemeFile, _) = (file.json()?, Self::default());
        if let Some(version) = read.version.filter(|&version| version > VERSION) {
            return Err(format!(
                "it is a theme of version {version}, and this Koma reads up to {VERSION}"
            )
            .into());
        }
        let font = |path: Option<String>| {
            let font = file.load::<Font>(&path?);
            Some(read.font_pixels.map_or(font.clone(), |pixels| font.pixelated(pixels)))
        };
        let texture = |path: &str| {
            let texture = file.load::<Texture>(path);
            if read.pixel_art == Some(true) { texture.filter(Filter::Nearest) } else { texture }
        };
        let skin = |own: LookFile| {
            let [focused, pressed] = [&own.focused, &own.pressed].map(|state| {
                state
                    .as_ref()
                    .map(|state| state.look(own.picture.as_ref(), &texture))
                    .unwrap_or_default()
            });
            Skin {
                normal: own.look(None, &texture),
                focused,
                pressed,
                padding: own.padding.map(Vec2::from),
            }
        };
        let Sounds { focus, change, choose, back } = read.sounds.unwrap_or_default();
        let [focus, change, choose, back] =
            [focus, change, choose, back].map(|path| path.map(|path| file.path_of(&path)));
        Ok(Self {
            text: read.text.map_or(usual.text, |color| color.0),
            muted: read.muted.map_or(usual.muted, |color| color.0),
            accent: read.accent.map_or(usual.accent, |color| color.0),
            surface: read.surface.map_or(usual.surface, |color| color.0),
            control: read.control.map_or(usual.control, |color| color.0),
            shade: read.shade.map_or(usual.shade, |color| color.0),
            text_outline: read.text_outline.map(|color| color.0),
            font: font(read.font),
            bold_font: font(read.bold_font),
            italic_font: font(read.italic_font),
            text_size: read.text_size,
            gap: read.gap,
            radius: read.radius,
            pixel_art: read.pixel_art,
            transition: read.transition.unwrap_or(usual.transition),
            parts: read.parts.into_iter().flatten().map(|(part, own)| (part, skin(own))).collect(),
            pictures: read
                .pictures
                .into_iter()
                .flatten()
                .map(|(name, path)| (name, texture(&path)))
                .collect(),
            sounds: Sounds { focus, change, choose, back },
        })
    }
}
