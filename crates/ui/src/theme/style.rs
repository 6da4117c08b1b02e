//! A theme with all that it left open worked out, for one size of screen.

use std::sync::Arc;

use koma_assets::Handle;
use koma_gfx::{Font, Gfx, Texture};
use koma_math::{Color, Rect, Vec2, vec2};

use super::{Look, Part, Skin, Theme};
use crate::options::length;

const PARTS: [Part; 10] = [
    Part::Panel,
    Part::Button,
    Part::Row,
    Part::Tab,
    Part::Field,
    Part::Slot,
    Part::Tooltip,
    Part::Track,
    Part::Fill,
    Part::Knob,
];
const LOW_RESOLUTION: f32 = 288.0;

#[derive(Clone)]
struct Coat {
    color: Color,
    border: Color,
    text: Option<Color>,
    radius: f32,
    /// With its inner part and its scale.
    picture: Option<(Texture, Option<Rect>, f32)>,
}

pub(crate) struct Style {
    pub(crate) theme: Arc<Theme>,
    /// The theme's handle and version, and the screen's height.
    made_for: (Handle<Theme>, u64, f32),
    pub(crate) em: f32,
    pub(crate) gap: f32,
    pub(crate) radius: f32,
    /// The thickness of borders and carets.
    pub(crate) line: f32,
    /// The room beside a scrolling area for its bar.
    pub(crate) gutter: f32,
    pub(crate) is_pixel_art: bool,
    pixel_font: Option<Font>,
    /// Normal, focused and pressed, and the padding.
    parts: Vec<([Coat; 3], Vec2)>,
}

impl Style {
    pub(crate) fn is_for(&self, theme: &Handle<Theme>, area: Rect) -> bool {
        let (handle, version, height) = &self.made_for;
        (handle, *version, *height) == (theme, theme.version(), area.height)
    }

    pub(crate) fn new(handle: &Handle<Theme>, area: Rect) -> Self {
        handle.settle();
        let (version, theme) = (handle.version(), handle.get().unwrap_or_default());
        let is_pixel_art = theme.pixel_art.unwrap_or(area.height <= LOW_RESOLUTION);
        let usual_em = match is_pixel_art {
            true => 8.0 * (area.height / 240.0).floor().max(1.0),
            false => (area.height / 30.0).round().max(14.0),
        };
        let em = theme.text_size.map_or(usual_em, length).clamp(1.0, 1e3);
        let mut style = Self {
            made_for: (handle.clone(), version, area.height),
            em,
            gap: theme.gap.map_or((em * 0.375).round(), length),
            radius: theme.radius.map_or(if is_pixel_art { 0.0 } else { em * 0.4 }, length),
            line: (em / if is_pixel_art { 8.0 } else { 14.0 }).round().max(1.0),
            gutter: 2.0 * (em * 0.3).round(),
            is_pixel_art,
            pixel_font: is_pixel_art.then(Font::pixel),
            parts: Vec::new(),
            theme,
        };
        style.parts = PARTS.iter().map(|&part| style.work_out(part)).collect();
        style
    }

    fn work_out(&self, part: Part) -> ([Coat; 3], Vec2) {
        let Theme { text, muted, accent, surface, control, .. } = *self.theme;
        let (none, well, edge) =
            (control.with_alpha(0.0), surface.lerp(Color::BLACK, 0.3), control.lerp(muted, 0.2));
        let (dim, deep, faint) =
            (accent.lerp(surface, 0.25), surface.with_alpha(1.0), accent.with_alpha(0.0));
        // The fill, border and text of each state, and the padding in ems.
        let (colors, padding) = match part {
            Part::Panel => ([(surface, edge, None); 3], vec2(1.0, 0.875)),
            Part::Button => (
                [(control, none, None), (accent, none, Some(deep)), (dim, none, Some(deep))],
                vec2(0.875, 0.375),
            ),
            Part::Row => (
                [(none, faint, None), (control, accent, None), (control, accent, None)],
                vec2(0.5, 0.25),
            ),
            Part::Tab => (
                [
                    (none, faint, Some(muted)),
                    (none, accent, Some(text)),
                    (control, faint, Some(accent)),
                ],
                vec2(0.875, 0.375),
            ),
            Part::Field => ([(well, edge, None); 3], vec2(0.375, 0.125)),
            Part::Slot => (
                [(well, edge, None), (control, accent, None), (control, accent, None)],
                Vec2::splat(0.25),
            ),
            Part::Tooltip => ([(well, muted, None); 3], vec2(0.5, 0.25)),
            Part::Track => {
                ([(edge, none, None), (well, none, None), (well, none, None)], Vec2::ZERO)
            }
            Part::Fill => ([(accent, none, None); 3], Vec2::ZERO),
            Part::Knob => ([(text, none, None); 3], Vec2::ZERO),
        };
        let radius =
            self.radius * if part == Part::Panel || part >= Part::Track { 1.6 } else { 1.0 };
        let Skin { normal, focused, pressed, padding: given } =
            self.theme.parts.get(&part).cloned().unwrap_or_default();
        let coat = |own: &Look, state: usize| {
            // A part that has no states of its own looks the same in all.
            let own_or = |field: fn(&Look) -> Option<Color>| {
                field(own)
                    .or(field(&normal)
                        .filter(|_| colors[state] == colors[0] || part == Part::Track))
            };
            let picture = own.picture.as_ref().or(normal.picture.as_ref()).map(|picture| {
                (
                    picture.clone(),
                    own.inner.or(normal.inner),
                    own.scale.or(normal.scale).unwrap_or(1.0),
                )
            });
            let (color, border, ink) = match picture {
                // With no picture or colour for the focus, a line shows it.
                Some(_)
                    if state == 1
                        && own.picture.is_none()
                        && own.color.is_none()
                        && colors[1] != colors[0]
                        && part != Part::Track =>
                {
                    (Color::WHITE, accent, normal.text)
                }
                Some(_) => (Color::WHITE, none, normal.text),
                None => colors[state],
            };
            Coat {
                color: own_or(|look| look.color).unwrap_or(color),
                border: own_or(|look| look.border).unwrap_or(border),
                text: own_or(|look| look.text).or(ink),
                radius: own.radius.or(normal.radius).map_or(radius, length),
                picture,
            }
        };
        (
            [coat(&normal, 0), coat(&focused, 1), coat(&pressed, 2)],
            given.map_or((padding * self.em).round(), |given| given.map(length)),
        )
    }

    pub(crate) fn font<'a>(&'a self, gfx: &'a Gfx) -> &'a Font {
        let pixel = self.pixel_font.as_ref().filter(|_| *gfx.default_font() == Font::default());
        self.theme.font.as_ref().or(pixel).unwrap_or(gfx.default_font())
    }

    pub(crate) fn padding(&self, part: Part) -> Vec2 {
        self.parts[part as usize].1
    }

    pub(crate) fn snap(&self, rect: Rect) -> Rect {
        if self.is_pixel_art {
            Rect::from(((rect.min() + 0.01).round(), rect.size().round()))
        } else {
            rect
        }
    }

    /// Draws a part that is this far lit, and perhaps pressed. Returns the colour of text on it.
    pub(crate) fn paint(
        &self,
        gfx: &mut Gfx,
        part: Part,
        rect: Rect,
        (lit, is_pressed): (f32, bool),
        fill: Option<Color>,
    ) -> Option<Color> {
        let [normal, focused, pressed] = &self.parts[part as usize].0;
        let coat = if is_pressed {
            pressed
        } else if lit > 0.5 {
            focused
        } else {
            normal
        };
        let (mut color, mut border, mut text) = (coat.color, coat.border, coat.text);
        if lit > 0.0 && lit < 1.0 && !is_pressed {
            let [from, to] = [normal, focused].map(|coat| coat.text.unwrap_or(self.theme.text));
            (color, text) = (normal.color.lerp(focused.color, lit), Some(from.lerp(to, lit)));
        }
        if lit > 0.0 {
            border = if is_pressed { pressed } else { normal }.border.lerp(focused.border, lit);
        }
        let color = fill.unwrap_or(color);
        match &coat.picture {
            _ if rect.is_empty() => return text,
            Some((picture, inner, scale)) => {
                let third = (picture.size() / 3.0).floor();
                gfx.nine_slice(
                    picture,
                    rect,
                    inner.unwrap_or((third, picture.size() - 2.0 * third).into()),
                )
                .scale(*scale)
                .color(color);
            }
            None if color.a > 0.0 => _ = gfx.rect(rect).radius(coat.radius).color(color),
            None => {}
        }
        if border.a > 0.0 {
            gfx.rect(rect).radius(coat.radius).border(self.line).color(border);
        }
        text
    }
}
