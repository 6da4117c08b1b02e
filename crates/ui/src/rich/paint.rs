//! Lays rich text out, and draws it.

use std::sync::Arc;

use koma_gfx::{Gfx, SpanStyle, TextLayout, Texture};
use koma_math::{Affine2, Color, Rect, Vec2, vec2};

use super::RichText;
use super::parse::Manner;
use crate::texts::{Setting, Texts};
use crate::theme::Style;
use crate::tree::hash;

/// Of a picture, in ems.
const PICTURE_HEIGHT: f32 = 1.0;
/// How far a slanted letter leans for each unit of its height.
const SLANT: f32 = 0.2;

impl RichText {
    /// Each picture with its byte, and its size in ems.
    fn found_pictures<'a>(
        &'a self,
        style: &'a Style,
        em: f32,
    ) -> impl Iterator<Item = (usize, Option<&'a Texture>, Vec2)> {
        let theme = &*style.theme;
        self.parsed.pictures.iter().map(move |(byte, name)| {
            let own =
                self.pictures.iter().rfind(|(own, _)| own == name).map(|(_, texture)| texture);
            let texture = own.or(theme.pictures.get(name));
            if texture.is_none() {
                let known = self.pictures.iter().map(|(name, _)| name).chain(theme.pictures.keys());
                self.misspellings.report(
                    "koma::ui",
                    "rich text has no picture",
                    name,
                    known.map(String::as_str),
                );
            }
            let shape = texture
                .map(|texture| texture.size().x / texture.size().y)
                .filter(|shape| shape.is_normal());
            let mut height = PICTURE_HEIGHT * self.parsed.manner_at(*byte).size;
            // Pixel art keeps all its pixels, unless it is far too large for the line.
            let own = texture.map(|texture| texture.size().y / em);
            if let Some(own) =
                own.filter(|own| style.is_pixel_art && own.is_normal() && *own <= 2.0 * height)
            {
                height = own * (height / own).round().max(1.0);
            }
            (*byte, texture, vec2(shape.unwrap_or(1.0), 1.0) * height)
        })
    }

    pub(crate) fn lay_out(
        &self,
        gfx: &mut Gfx,
        texts: &mut Texts,
        style: &Style,
        setting: Setting,
    ) -> Arc<TextLayout> {
        let (theme, pictures) = (&*style.theme, || self.found_pictures(style, setting.size));
        let (parsed, faces) = (&*self.parsed, [&theme.bold_font, &theme.italic_font]);
        let key = hash((parsed.key, faces.map(|face| face.as_ref().map(|face| face.version()))));
        let key = pictures().fold(key, |key, (.., size)| hash((key, size.x.to_bits())));
        texts.get((key, self.text()), setting, |font| {
            let mut draw = setting
                .apply(gfx.text(&parsed.markup, Vec2::ZERO).font(font).markup(), self.text());
            let ends =
                parsed.manners.iter().skip(1).map(|(start, _)| *start).chain([parsed.text.len()]);
            for (&(start, manner), end) in parsed.manners.iter().zip(ends) {
                let style = SpanStyle::new().size(setting.size * manner.size);
                let face = faces[0]
                    .as_ref()
                    .filter(|_| manner.is_bold)
                    .or(faces[1].as_ref().filter(|_| manner.is_italic));
                draw = draw.span(start..end, face.map_or(style.clone(), |face| style.font(face)));
            }
            for (byte, _, size) in pictures() {
                draw = draw.span(
                    byte..byte + 3,
                    SpanStyle::new().blank((setting.size * (size.x + 0.125)).ceil()),
                );
            }
            draw.layout()
        })
    }

    pub(crate) fn paint(
        &self,
        gfx: &mut Gfx,
        (layout, origin): (&TextLayout, Vec2),
        style: &Style,
        (ink, em, time): (Color, f32, f64),
    ) {
        let (parsed, theme, shown) = (&*self.parsed, &*style.theme, self.shown().len());
        let motion = |byte: usize, x: f32| {
            let manner = parsed.manner_at(byte);
            // By place rather than by letter, so that joined scripts bend and do not break.
            let wave = (time * 7.0 - f64::from(x / em) * 1.2).sin() as f32
                * 0.12
                * f32::from(manner.waves);
            let noise = hash((byte, (time * 24.0) as u64)).to_le_bytes();
            let shake = (vec2(noise[3].into(), noise[5].into()) / 255.0 - 0.5)
                * 0.16
                * f32::from(manner.shakes);
            let offset = (shake + vec2(0.0, wave)) * em * manner.size;
            if style.is_pixel_art { offset.round() } else { offset }
        };
        // Faces that the theme lacks are made from the others.
        let is_thickened = |manner: Manner| manner.is_bold && theme.bold_font.is_none();
        let is_slanted = |manner: Manner| {
            manner.is_italic
                && (theme.italic_font.is_none() || (manner.is_bold && theme.bold_font.is_some()))
        };
        let thickness = if style.is_pixel_art { style.line } else { (em / 24.0).max(0.6) };
        let coat = |gfx: &mut Gfx, is_wanted: &dyn Fn(usize, Manner) -> bool| {
            let is_any_thick = parsed.manners.iter().any(|(_, manner)| is_thickened(*manner));
            for is_second in [false, true].into_iter().take(1 + usize::from(is_any_thick)) {
                let draw = gfx.text_layout(layout, origin).color(ink).reveal(self.typed());
                draw.each_glyph(|glyph, look| {
                    let manner = parsed.manner_at(glyph.index());
                    let is_drawn =
                        is_wanted(glyph.index(), manner) && (!is_second || is_thickened(manner));
                    look.alpha = is_drawn.into();
                    look.offset = motion(glyph.index(), glyph.position().x)
                        + vec2(thickness * f32::from(is_second), 0.0);
                });
            }
        };
        coat(gfx, &|_, manner| !is_slanted(manner));
        for (bytes, line) in layout
            .lines()
            .filter(|(_, line)| line.translate(origin).overlaps(gfx.bounds()))
            .collect::<Vec<_>>()
        {
            let starts_in = parsed
                .manners
                .iter()
                .any(|(start, manner)| bytes.contains(start) && is_slanted(*manner));
            if starts_in || is_slanted(parsed.manner_at(bytes.start)) {
                let lean = Affine2::from_cols(
                    Vec2::X,
                    vec2(-SLANT, 1.0),
                    vec2(SLANT * (origin.y + line.y + line.height * 0.6), 0.0),
                );
                gfx.with(lean, |gfx| {
                    coat(gfx, &|byte, manner| bytes.contains(&byte) && is_slanted(manner))
                });
            }
        }
        for (byte, texture, size) in
            self.found_pictures(style, em).filter(|(byte, ..)| *byte < shown)
        {
            let Some(glyph) = layout.glyphs().iter().find(|glyph| glyph.index() == byte) else {
                continue;
            };
            let centre = origin
                + glyph.position()
                + vec2(glyph.advance() / 2.0, -0.35 * parsed.manner_at(byte).size * em);
            let rect =
                style.snap(Rect::from_center(centre + motion(byte, glyph.position().x), size * em));
            match texture {
                Some(texture) => _ = gfx.sprite_rect(texture, rect),
                None => _ = gfx.rect(rect).border(style.line).color(Color::MAGENTA),
            }
        }
    }
}
