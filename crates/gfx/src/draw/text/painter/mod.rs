//! Turns a layout into quads: its shadow, then its outline, then its fill.

mod culling;
mod picture;
mod plain;
mod stack;

pub(super) use stack::Stack;

use koma_math::{Affine2, Color, Rect, Vec2, Vec4, vec2};
use koma_text::painting::{Letters, Line, Look, Role};
use koma_text::{Glyph, TextLayout};

use self::picture::{Brush, Picture};
use crate::Blend;
use crate::draw::{Paint, Recorder, sin_cos};
use crate::record::{Quad, Style, flags, pack_color};
use crate::shader::Features;

/// How one glyph is drawn, for [`TextDraw::each_glyph`](crate::TextDraw::each_glyph) to change.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct GlyphLook {
    /// Moves it.
    pub offset: Vec2,
    /// Turns it about its middle.
    pub rotation: f32,
    /// Stretches it about its middle.
    pub scale: Vec2,
    /// Its fill colour, which starts as the text's or its span's.
    pub color: Color,
    /// Multiplies the opacity of its fill, outline and shadow.
    pub alpha: f32,
    /// Multiplies its fill: top left, top right, bottom left, bottom right.
    pub corner_colors: Option<[Color; 4]>,
}

pub(super) type Edit<'a> = &'a mut dyn FnMut(&Glyph, &mut GlyphLook);

#[derive(Clone, Copy, PartialEq)]
enum Coat {
    Shadow(Vec2, Color),
    Outline,
    Fill,
}

impl Coat {
    fn shift(self) -> Vec2 {
        if let Self::Shadow(offset, _) = self { offset } else { Vec2::ZERO }
    }
}

struct Painter<'a> {
    recorder: &'a mut Recorder,
    layout: &'a TextLayout,
    look: &'a Look,
    paint: Paint,
    /// The scope's tint and the draw's alpha.
    tint: Vec4,
    world_from_layout: Affine2,
    pixels_per_unit: f32,
    /// Present if the text is upright and evenly scaled on the target.
    grid: Option<PixelGrid>,
    /// The part of the layout that can be seen; `None` if nothing is to be culled.
    sight: Option<Rect>,
    /// Its glyphs are being gathered, to be drawn as one picture.
    is_stacking: bool,
}

#[derive(Clone, Copy)]
struct PixelGrid {
    scale: Vec2,
    /// Its translation is the layout's origin, moved to a whole pixel. Glyphs are then rounded
    /// from there, so their spacing does not shimmer as the text moves.
    world_from_pixels: Affine2,
}

impl Recorder {
    pub(super) fn paint_text(
        &mut self,
        layout: &TextLayout,
        position: Vec2,
        (paint, look): (Paint, &Look),
        edit: Option<Edit<'_>>,
    ) {
        let turn = sin_cos(look.rotation);
        let placement = Affine2::from_cols(turn, turn.perp(), position);
        let world_from_layout = self.scopes.local.transform * placement;
        if !world_from_layout.is_finite() {
            return;
        }
        let pixels = self.scopes.pixels_from_local().map(|pixels| pixels * placement);
        let mut painter = Painter {
            layout,
            look,
            paint,
            tint: Paint { color: Color::WHITE, ..paint }.ink(self),
            world_from_layout,
            pixels_per_unit: pixels.map_or(0.0, |pixels| {
                pixels.x_axis.length_squared().max(pixels.y_axis.length_squared()).sqrt()
            }),
            grid: pixels.and_then(|pixels| PixelGrid::new(pixels, world_from_layout)),
            sight: None,
            is_stacking: false,
            recorder: self,
        };
        if edit.is_none() && !painter.find_sight() {
            return;
        }
        let edited = edit.map(|edit| painter.edited_looks(edit));
        let looks = edited.as_deref();

        let is_outlined = look.outline_width > 0.0
            || layout.styles.iter().any(|style| style.outline_width.is_some());
        painter.is_stacking = is_outlined && painter.would_show_through(looks);
        if let Some((offset, color)) = look.shadow {
            // Multiplying by a grey is painting a fainter black. That ends no batch, and works on a clear canvas.
            if color.r == color.g
                && color.g == color.b
                && (color.r == 0.0 || paint.blend == Blend::Alpha)
            {
                let black = Color::BLACK.with_alpha(color.a * (1.0 - color.r).max(0.0));
                painter.coat(Coat::Shadow(offset, black), looks);
            } else {
                painter.paint.blend = Blend::Multiply;
                painter.coat(Coat::Shadow(offset, color), looks);
                painter.finish_stack();
                painter.paint.blend = paint.blend;
            }
        }
        if is_outlined {
            painter.coat(Coat::Outline, looks);
        }
        painter.coat(Coat::Fill, looks);
        painter.finish_stack();
        if let Some(edited) = edited {
            self.text.looks = edited;
        }
    }
}

impl PixelGrid {
    #[inline]
    fn new(pixels_from_layout: Affine2, world_from_layout: Affine2) -> Option<Self> {
        let Affine2 { matrix2, translation } = pixels_from_layout;
        let scale = vec2(matrix2.x_axis.x, matrix2.y_axis.y);
        let upright = matrix2.x_axis.y.abs() + matrix2.y_axis.x.abs() < scale.x * 1e-5;
        (upright && (scale.x - scale.y).abs() < scale.x * 0.01).then(|| {
            let to_whole_pixel = Affine2::from_translation(round(translation) - translation);
            Self {
                scale,
                world_from_pixels: world_from_layout
                    * Affine2::from_scale(scale.recip())
                    * to_whole_pixel,
            }
        })
    }
}

/// To the nearest whole number, without the call into libm that `round` is on plain x86-64. The
/// small lean keeps a value that is a half give or take rounding from going either way.
#[inline]
fn round(value: Vec2) -> Vec2 {
    (value + 0.01 + 12_582_912.0) - 12_582_912.0
}

impl Painter<'_> {
    fn edited_looks(&mut self, edit: Edit<'_>) -> Vec<GlyphLook> {
        let mut looks = std::mem::take(&mut self.recorder.text.looks);
        looks.clear();
        let edited = self.layout.glyphs.iter().map(|glyph| {
            let color = self.layout.styles[glyph.style as usize].color.unwrap_or(self.paint.color);
            let mut look = GlyphLook {
                offset: Vec2::ZERO,
                rotation: 0.0,
                scale: Vec2::ONE,
                color,
                alpha: 1.0,
                corner_colors: None,
            };
            if glyph.role == Role::Ink {
                edit(glyph, &mut look);
            }
            look
        });
        looks.extend(edited);
        looks
    }

    #[inline]
    fn coat(&mut self, coat: Coat, looks: Option<&[GlyphLook]>) {
        let layout = self.layout;
        let is_uniform = layout.faces.len() == 1 && layout.styles.len() == 1;
        let parts_ligatures = layout.styles.len() > 1 || self.look.revealed != u32::MAX;
        let key = |glyph: &Glyph| (glyph.face, glyph.size.to_bits(), glyph.style);
        let is_alike = |a: &Glyph, b: &Glyph| {
            (is_uniform || key(a) == key(b))
                && !(parts_ligatures && a.shared_bytes | b.shared_bytes != 0)
        };
        for line in &layout.lines {
            let seen = self.seen_part(line);
            let (mut rest, mut first) = (&layout.glyphs[seen.clone()], seen.start);
            while !rest.is_empty() {
                let count = if is_uniform && !parts_ligatures {
                    rest.len()
                } else {
                    rest.chunk_by(is_alike).next().map_or(1, <[Glyph]>::len)
                };
                let (alike, looks) = (&rest[..count], looks.map(|looks| &looks[first..]));
                if parts_ligatures && alike[0].shared_bytes != 0 {
                    self.paint_letters((line, first), coat, looks.map(|looks| looks[0]));
                } else if let Some(brush) = self.brush_with_ink(&alike[0], coat) {
                    let done = if looks.is_none() && !self.is_stacking {
                        self.paint_plainly(alike, &brush, coat)
                    } else {
                        0
                    };
                    if done < alike.len() {
                        self.paint_any(&alike[done..], &brush, coat, looks);
                    }
                }
                (rest, first) = (&rest[count..], first + count);
            }
        }
    }

    #[inline]
    fn brush_with_ink(&self, glyph: &Glyph, coat: Coat) -> Option<Brush> {
        Some(self.brush(glyph, coat))
            .filter(|brush| glyph.size != 0.0 && (coat != Coat::Outline || brush.growth != 0.0))
    }

    /// A ligature, in upright slices wherever its letters differ in style or in being revealed.
    #[cold]
    fn paint_letters(
        &mut self,
        (line, index): (&Line, usize),
        coat: Coat,
        look: Option<GlyphLook>,
    ) {
        let (layout, whole) = (self.layout, self.layout.glyphs[index]);
        layout.letters_of(line, index, self.look.revealed, |Letters { style, sides }| {
            let mut glyph = whole;
            glyph.style = style;
            let Some(brush) = self.brush_with_ink(&glyph, coat) else { return };
            let Some(mut picture) = self.picture(&glyph, &brush) else { return };
            if picture.bordered {
                (picture.source, picture.offset, picture.bordered) =
                    (picture.source.grow(1.0), picture.offset - 1.0, false);
            }
            let [left, right] = sides.map(|x| {
                ((x - glyph.position.x) / picture.texel - picture.offset.x)
                    .round()
                    .max(0.0)
                    .min(picture.source.width)
            });
            (picture.source.x, picture.source.width) = (picture.source.x + left, right - left);
            picture.offset.x += left;
            let look = look.map(|look| GlyphLook {
                color: if style == whole.style { look.color } else { brush.color },
                ..look
            });
            if left < right {
                self.push_changed(
                    &picture,
                    glyph.position + coat.shift(),
                    (&brush, coat),
                    look.as_ref(),
                );
            }
        });
    }

    #[inline(never)]
    fn paint_any(
        &mut self,
        glyphs: &[Glyph],
        brush: &Brush,
        coat: Coat,
        looks: Option<&[GlyphLook]>,
    ) {
        for (index, glyph) in glyphs.iter().enumerate() {
            if glyph.role != Role::Ink || glyph.byte >= self.look.revealed {
                continue;
            }
            let Some(picture) = self.picture(glyph, brush) else { continue };
            let pen = glyph.position + coat.shift();
            match looks {
                None if !picture.has_color => {
                    self.push(self.quad(&picture, pen, brush.packed_color), &picture)
                }
                _ => self.push_changed(
                    &picture,
                    pen,
                    (brush, coat),
                    looks.map(|looks| &looks[index]),
                ),
            }
        }
    }

    #[inline(always)]
    fn quad(&self, picture: &Picture, pen: Vec2, color: u32) -> Quad {
        let (space, corner, texel, source) = match &self.grid {
            Some(grid) if picture.crisp => {
                let texel = picture.texel * grid.scale.y;
                (
                    &grid.world_from_pixels,
                    round(pen * grid.scale) + picture.offset * texel,
                    texel,
                    picture.source,
                )
            }
            _ => {
                let border = f32::from(picture.bordered);
                (
                    &self.world_from_layout,
                    pen + (picture.offset - border) * picture.texel,
                    picture.texel,
                    picture.source.grow(border),
                )
            }
        };
        let size = source.size() * texel;
        let frame = [space.transform_point2(corner), space.x_axis * size.x, space.y_axis * size.y];
        Quad::new(
            frame,
            [source.x, source.y, source.width, source.height].map(f32::to_bits),
            color,
            picture.flags,
        )
    }

    #[inline(always)]
    fn push(&mut self, quad: Quad, picture: &Picture) {
        if self.is_stacking {
            self.recorder.text.stack.add(quad, [quad.color; 4], picture.field_range);
        } else if self.recorder.join_run(&self.paint, Some(picture.binding), picture.features) {
            self.recorder.frame.geometry.quads.push(quad);
        }
    }

    /// A glyph that the game has edited, or one with colours of its own.
    #[cold]
    fn push_changed(
        &mut self,
        picture: &Picture,
        pen: Vec2,
        (brush, coat): (&Brush, Coat),
        look: Option<&GlyphLook>,
    ) {
        let mut color = look.filter(|_| coat == Coat::Fill).map_or(brush.color, |look| look.color);
        if picture.has_color && coat == Coat::Fill {
            color = Color::WHITE.with_alpha(color.a);
        }
        let ink =
            Vec4::from(color) * self.tint * Vec4::ONE.with_w(look.map_or(1.0, |look| look.alpha));
        let Some(look) = look else {
            return self.push(self.quad(picture, pen, pack_color(ink)), picture);
        };

        let bent = look.rotation != 0.0 || look.scale != Vec2::ONE;
        let picture =
            Picture { crisp: picture.crisp && !bent && look.offset == Vec2::ZERO, ..*picture };
        let mut quad = self.quad(&picture, pen + look.offset, pack_color(ink));
        if bent {
            let middle =
                pen + look.offset + (picture.offset + picture.source.size() * 0.5) * picture.texel;
            let bend = Affine2::from_scale_angle_translation(look.scale, look.rotation, middle)
                * Affine2::from_translation(-middle);
            quad.transform(&(self.world_from_layout * bend * self.world_from_layout.inverse()));
        }
        let Some(corners) = look.corner_colors.filter(|_| coat == Coat::Fill) else {
            return self.push(quad, &picture);
        };
        if self.is_stacking {
            let corners = corners.map(|corner| pack_color(Vec4::from(corner) * ink));
            return self.recorder.text.stack.add(quad, corners, picture.field_range);
        }
        let [x, y, width, height] = quad.data.map(f32::from_bits);
        let style =
            Style { readable: [x, y, x + width, y + height], ..Style::with_corners(corners, ink) };
        (quad.color, quad.flags) =
            (self.recorder.frame.geometry.push_style(&style), quad.flags | flags::STYLED);
        self.push(quad, &Picture { features: picture.features | Features::EXTRAS, ..picture });
    }
}
