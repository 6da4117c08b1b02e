use koma_math::{Color, Transform, Vec2, Vec4, vec2};

use super::Paint;
use super::placement::sin_cos_of_four;
use crate::record::{Quad, pack_color};
use crate::{Gfx, Texture};

/// Few enough quads to stay in the nearest cache between their two passes.
const BLOCK: usize = 256;

impl Gfx {
    /// Draws many plain sprites, each centred on its transform and tinted. The picture is the same as
    /// from [`sprite`](Self::sprite), but a run with one texture is set up only once.
    ///
    /// ```
    /// # use koma_math::{Color, Transform};
    /// # let (mut gfx, star) = (koma_gfx::Gfx::new(64, 64)?, koma_gfx::Texture::white());
    /// gfx.sprites((0..9_u8).map(|index| (&star, Transform::at((f32::from(index), 0.0)), Color::GOLD)));
    /// # Ok::<(), koma_gfx::GfxError>(())
    /// ```
    #[inline]
    pub fn sprites<'t>(
        &mut self,
        sprites: impl IntoIterator<Item = (&'t Texture, Transform, Color)>,
    ) {
        let (paint, mut sprites) = (Paint::new(self), sprites.into_iter());
        let (tint, mut next) = (paint.ink(self), sprites.next());
        let is_plain = |color: Color| !(Vec4::from(color) * tint).cmpgt(Vec4::ONE).any();
        while let Some((texture, transform, color)) = next {
            let known = self.resolve(texture).filter(|known| {
                known.trim.is_none() && !self.scopes.local.adjusts_quads && is_plain(color)
            });
            let Some(known) =
                known.filter(|known| self.join_run(&paint, Some(known.binding), known.features))
            else {
                self.sprite(texture, transform.position)
                    .scale(transform.scale)
                    .rotation(transform.rotation)
                    .color(color);
                next = sprites.next();
                continue;
            };
            let (texels, quads) = (
                known.texels_of(None).0.to_array().map(f32::to_bits),
                &mut self.frame.geometry.quads,
            );
            let (mut transform, mut color, mut packed) =
                (transform, Vec4::from(color), pack_color(Vec4::from(color) * tint));
            // Each quad first holds its centre, size and angle, which `place` makes into its frame.
            let first = quads.len();
            next = loop {
                let draft = [
                    transform.position,
                    known.size * transform.scale,
                    Vec2::splat(transform.rotation),
                ];
                quads.push(Quad::new(draft, texels, packed, known.flags));
                match sprites.next() {
                    Some(same) if quads.len() - first == BLOCK || same.0.key != texture.key => {
                        break Some(same);
                    }
                    Some(same) if Vec4::from(same.2) == color => transform = same.1,
                    Some(same) if is_plain(same.2) => {
                        (transform, color, packed) =
                            (same.1, same.2.into(), pack_color(Vec4::from(same.2) * tint))
                    }
                    other => break other,
                }
            };
            place(&mut quads[first..]);
        }
    }
}

/// Four at a time, since one sine is a long chain of steps that each wait for the last.
fn place(quads: &mut [Quad]) {
    for four in quads.chunks_mut(4) {
        let angle = |index: usize| four.get(index).map_or(0.0, |quad| quad.down[0]);
        let [cosines, sines] = sin_cos_of_four(Vec4::new(angle(0), angle(1), angle(2), angle(3)))
            .map(|values| values.to_array());
        for ((quad, cos), sin) in four.iter_mut().zip(cosines).zip(sines) {
            let (across, down) =
                (vec2(cos, sin) * quad.across[0], vec2(-sin, cos) * quad.across[1]);
            let corner = Vec2::from(quad.origin) - (across + down) * 0.5;
            [quad.origin, quad.across, quad.down] = if corner.element_sum().is_finite() {
                [corner, across, down].map(Vec2::into)
            } else {
                [[0.0; 2]; 3]
            };
        }
    }
}
