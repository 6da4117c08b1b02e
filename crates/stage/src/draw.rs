use koma_gfx::{Gfx, Texture, Tint, Wrap};
use koma_math::{Color, Rect, Transform, Vec2, vec2};

use crate::Object;
use crate::object::Look;

impl Object {
    /// `lag` is the share of its last step that is yet to be shown. A text learns its size here.
    pub(crate) fn draw(&mut self, gfx: &mut Gfx, lag: f32) {
        if matches!(self.look, Look::Text) {
            self.size = Some(gfx.text(&self.text, Vec2::ZERO).size(self.font_size).measure());
        }
        let (area, shift, view) = (self.bounds(), -self.last_step * lag, gfx.view().visible_rect());
        let tint = Tint(self.color * Color::WHITE.with_alpha(self.alpha));
        gfx.with((Transform::at(shift), tint), |gfx| match (&self.look, self.thickness) {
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
            (Look::Text, _) => _ = gfx.text(&self.text, area.min()).size(self.font_size),
        });
    }

    fn repeat(&self, gfx: &mut Gfx, strip: &Texture, area: Rect, scroll: Vec2) {
        let texels = strip.size() / vec2(self.columns as f32, 1.0);
        let frame =
            strip.region((Vec2::X * texels.x * self.frame() as f32, texels)).wrap(Wrap::Repeat);
        gfx.sprite_rect(&frame, area)
            .source(((-scroll / self.scale).rem_euclid(texels), area.size() / self.scale));
    }
}
