use koma_gfx::{Align, Gfx, TextDraw, Texture, Tint, Wrap};
use koma_math::{Color, Rect, Transform, Vec2, vec2};

use crate::Object;
use crate::object::{Lettering, Look};

impl Object {
    /// `lag` is the share of its last step that is yet to be shown. A text learns its size here.
    pub(crate) fn draw(&mut self, gfx: &mut Gfx, lag: f32) {
        let is_text = matches!(self.look, Look::Text);
        if is_text {
            self.size = Some(self.write(gfx, Rect::default()).measure());
        }
        let (area, shift, view) = (self.bounds(), -self.last_step * lag, gfx.view().visible_rect());
        // A text's outline has a colour of its own.
        let tint = Tint(
            if is_text { Color::WHITE } else { self.color } * Color::WHITE.with_alpha(self.alpha),
        );
        let is_turned = self.rotation != 0.0 && !matches!(self.look, Look::Background(_));
        let mut place = if is_turned { self.turn() } else { Transform::IDENTITY };
        place.position += shift;
        gfx.with((place, tint), |gfx| match (&self.look, self.thickness) {
            (Look::Sprite(texture), _) => {
                _ = gfx
                    .sprite_rect(texture, area)
                    .cell(self.frame(), (self.columns, 1))
                    .flip_x(self.flip_x)
            }
            (Look::Tiled(texture), _) => {
                self.repeat(gfx, texture, area, self.scroll - self.scroll_velocity * lag)
            }
            (Look::Background(texture), _) => self.repeat(
                gfx,
                texture,
                view.translate(-shift),
                self.position + shift - view.min(),
            ),
            (Look::Ellipse, None) => _ = gfx.ellipse(area.center(), area.size() / 2.0),
            (Look::Ellipse, Some(thickness)) => {
                _ = gfx.ellipse(area.center(), area.size() / 2.0).outline(thickness)
            }
            (Look::Rect, None) => _ = gfx.rect(area),
            (Look::Rect, Some(thickness)) => _ = gfx.rect(area).outline(thickness),
            (Look::Line, thickness) => {
                _ = gfx
                    .line(self.position, self.position + self.size.unwrap_or_default())
                    .thickness(thickness.unwrap_or(1.0))
            }
            (Look::Text, Some(thickness)) => {
                _ = self.write(gfx, area).color(Color::TRANSPARENT).outline(thickness, self.color)
            }
            (Look::Text, None) => {
                let (width, color) = self.lettering.outline.unwrap_or((0.0, Color::TRANSPARENT));
                self.write(gfx, area).color(self.color).outline(width, color);
            }
        });
    }

    fn write<'a>(&'a self, gfx: &'a mut Gfx, area: Rect) -> TextDraw<'a> {
        let Lettering { font, size, line_spacing, align, .. } = &self.lettering;
        let align = align.unwrap_or(if self.is_centered { Align::Center } else { Align::Left });
        let text = gfx
            .text_rect(&self.text, area)
            .wrap(f32::INFINITY)
            .size(*size)
            .spacing((1.0, *line_spacing))
            .align(align);
        if let Some(font) = font { text.font(font) } else { text }
    }

    fn repeat(&self, gfx: &mut Gfx, strip: &Texture, area: Rect, scroll: Vec2) {
        let texels = strip.size() / vec2(self.columns as f32, 1.0);
        let frame =
            strip.region((Vec2::X * texels.x * self.frame() as f32, texels)).wrap(Wrap::Repeat);
        gfx.sprite_rect(&frame, area)
            .source(((-scroll / self.scale).rem_euclid(texels), area.size() / self.scale));
    }
}
