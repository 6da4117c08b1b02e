//! Turns a layout into quads: its shadow, then its outline, then its fill.

mod plain;

use koma_assets::{Handle, Image};
use koma_math::{Affine2, Color, Rect, Vec2, Vec4, vec2};
use koma_text::painting::{BitmapFont, FaceKind, Line, Look, Role, Strike, UsedFace, raster_size};
use koma_text::{Glyph, TextLayout};

use crate::draw::{Paint, Recorder, Resolved, sin_cos};
use crate::record::{Quad, Style, flags, pack_color};
use crate::shader::Features;
use crate::{Blend, Filter, Texture};

/// In 3D a glyph's size on screen varies, so it is rasterised at least this large.
const PIXELS_IN_3D: f32 = 64.0;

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

/// A glyph's pixels, and where they go from its pen.
#[derive(Clone, Copy)]
struct Picture {
    source: Rect,
    offset: Vec2,
    /// The layout's units for each texel.
    texel: f32,
    /// It has the size of the target's pixels, or a multiple, so it is sharp if it lands on them.
    crisp: bool,
    /// It has a clear border that smooths its edges when it does not land on pixels.
    bordered: bool,
    has_color: bool,
    flags: u32,
    binding: u32,
    features: Features,
}

/// What stays the same from one glyph to the next, until the face, size or style changes.
#[derive(Clone, Copy)]
struct Brush {
    strike: Strike,
    crisp: bool,
    /// It is rasterised from outlines at the size that it is shown.
    unscaled: bool,
    /// The width of the outline being drawn, in the layout's units.
    growth: f32,
    color: Color,
    packed_color: u32,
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
            recorder: self,
        };
        let edited = edit.map(|edit| painter.edited_looks(edit));
        let looks = edited.as_deref();

        if let Some((offset, color)) = look.shadow {
            // For black the two modes give the same result, and this one does not end the batch.
            let is_black = color.with_alpha(1.0) == Color::BLACK;
            painter.paint.blend = if is_black { paint.blend } else { Blend::Multiply };
            painter.coat(Coat::Shadow(offset, color), looks);
            painter.paint.blend = paint.blend;
        }
        if look.outline_width > 0.0
            || layout.styles.iter().any(|style| style.outline_width.is_some())
        {
            painter.coat(Coat::Outline, looks);
        }
        painter.coat(Coat::Fill, looks);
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

    /// Lines of a long text are always culled; those of a label only under `Cull`.
    fn is_hidden(&self, line: &Line) -> bool {
        let (scopes, recording) = (&self.recorder.scopes, self.recorder.is_retaining);
        let cull = scopes.local.cull
            || (self.layout.lines.len() > 16 && !recording && scopes.setup().effect.is_none());
        cull && scopes.setup().visible.is_some_and(|visible| {
            let shadow = self.look.shadow.map_or(0.0, |(offset, _)| offset.length());
            let reach = line.rect.height * 2.0 + self.look.outline_width.max(0.0) + shadow;
            !visible.overlaps(line.rect.grow(reach).transformed(self.world_from_layout))
        })
    }

    #[inline]
    fn coat(&mut self, coat: Coat, looks: Option<&[GlyphLook]>) {
        let layout = self.layout;
        let is_uniform = layout.faces.len() == 1 && layout.styles.len() == 1;
        let key = |glyph: &Glyph| (glyph.face, glyph.size.to_bits(), glyph.style);
        for line in &layout.lines {
            if looks.is_none() && self.is_hidden(line) {
                continue;
            }
            let mut first = line.glyphs.start;
            for alike in
                layout.glyphs[line.glyphs.clone()].chunk_by(|a, b| is_uniform || key(a) == key(b))
            {
                let looks = looks.map(|looks| &looks[first..]);
                first += alike.len();
                let brush = self.brush(&alike[0], coat);
                if alike[0].size == 0.0 || (coat == Coat::Outline && brush.growth == 0.0) {
                    continue;
                }
                let done =
                    if looks.is_none() { self.paint_plainly(alike, &brush, coat) } else { 0 };
                if done < alike.len() {
                    self.paint_any(&alike[done..], &brush, coat, looks);
                }
            }
        }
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

    #[inline]
    fn brush(&self, glyph: &Glyph, coat: Coat) -> Brush {
        let (style, UsedFace { face, pixel_size }) = (
            &self.layout.styles[glyph.style as usize],
            &self.layout.faces[usize::from(glyph.face)],
        );
        let width = style.outline_width.unwrap_or(self.look.outline_width);
        let growth = if coat != Coat::Fill && width > 0.0 { width } else { 0.0 };
        let color = match coat {
            Coat::Shadow(_, color) => color,
            Coat::Outline => style.outline_color.unwrap_or(self.look.outline_color),
            Coat::Fill => style.color.unwrap_or(self.paint.color),
        };
        let shown = if self.pixels_per_unit > 0.0 {
            glyph.size * self.pixels_per_unit
        } else {
            glyph.size.max(PIXELS_IN_3D)
        };
        let (mut pixels, mut crisp) = match (&face.kind, *pixel_size) {
            (FaceKind::Bitmap(font), _) => (font.size, true),
            (FaceKind::Outline(_), Some(pixel_size)) => (pixel_size, true),
            (FaceKind::Outline(_), None) => raster_size(shown),
        };
        // The cost of an outline grows with the square of its width, so a wide one is made small.
        if growth * pixels / glyph.size > 32.0
            && pixel_size.is_none()
            && matches!(face.kind, FaceKind::Outline(_))
        {
            (pixels, crisp) = (raster_size(32.0 * glyph.size / growth).0, false);
        }
        let strike = Strike::new(face, pixels, growth * pixels / glyph.size, pixel_size.is_some());
        Brush {
            strike,
            crisp,
            unscaled: crisp && pixel_size.is_none() && matches!(face.kind, FaceKind::Outline(_)),
            growth,
            color,
            packed_color: pack_color(Vec4::from(color) * self.tint),
        }
    }

    #[inline(always)]
    fn picture(&mut self, glyph: &Glyph, brush: &Brush) -> Option<Picture> {
        let UsedFace { face, pixel_size } = &self.layout.faces[usize::from(glyph.face)];
        if let FaceKind::Bitmap(font) = &face.kind
            && (brush.growth == 0.0 || font.field_range.is_some())
        {
            return self.picture_on_page(font, glyph, brush.growth, pixel_size.is_some());
        }
        let Recorder { text, store, frame, .. } = &mut *self.recorder;
        let stamp = text.glyphs.get((store, &mut frame.pins), face, brush.strike, glyph.id)?;
        let texel = match self.grid {
            Some(grid) if brush.unscaled => grid.scale.y.recip(),
            _ => glyph.size / brush.strike.pixels(),
        };
        Some(Picture {
            source: (stamp.corner, stamp.size).into(),
            offset: stamp.offset,
            texel: texel * stamp.enlargement,
            crisp: brush.crisp && stamp.enlargement == 1.0,
            bordered: true,
            has_color: stamp.has_color,
            flags: stamp.page << flags::ARGUMENT_SHIFT
                | if pixel_size.is_some() { flags::NEAREST } else { 0 },
            binding: 0,
            features: Features::PAGED,
        })
    }

    fn picture_on_page(
        &mut self,
        font: &BitmapFont,
        glyph: &Glyph,
        growth: f32,
        pixelated: bool,
    ) -> Option<Picture> {
        let own = font.glyphs.get(usize::from(glyph.id)).filter(|own| !own.source.is_empty())?;
        let (texel, is_field) = (glyph.size / font.size, font.field_range.is_some());
        let page = self.font_page(&font.pages[own.page], is_field, is_field || !pixelated)?;
        // The field holds nothing past half its range, so an outline stops just short of that.
        let grown =
            font.field_range.map(|range| ((growth / texel / range).min(0.45) * 512.0) as u32);
        Some(Picture {
            source: own.source.translate(page.corner),
            offset: own.offset,
            texel,
            crisp: !is_field,
            bordered: false,
            has_color: false,
            flags: page.flags
                | grown.map_or(0, |grown| flags::FIELD | grown << flags::GROWTH_SHIFT),
            binding: page.binding,
            features: page.features | if is_field { Features::FIELDS } else { Features::empty() },
        })
    }

    fn font_page(
        &mut self,
        page: &Handle<Image>,
        is_field: bool,
        smooth: bool,
    ) -> Option<Resolved> {
        let key = (page.id(), smooth);
        self.recorder.text.font_pages.get(&key).copied().or_else(|| {
            let filter = if smooth { Filter::Linear } else { Filter::Nearest };
            let texture = Texture::from(page.clone()).premultiply(!is_field).filter(filter);
            let resolved = self.recorder.resolve(&texture)?;
            self.recorder.text.font_pages.insert(key, resolved);
            Some(resolved)
        })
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
        if self.recorder.join_run(&self.paint, Some(picture.binding), picture.features) {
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
        let [x, y, width, height] = quad.data.map(f32::from_bits);
        let styles = &mut self.recorder.frame.geometry.styles;
        (quad.color, quad.flags) = (styles.len() as u32, quad.flags | flags::STYLED);
        styles.push(Style {
            readable: [x, y, x + width, y + height],
            ..Style::with_corners(corners, ink)
        });
        self.push(quad, &Picture { features: picture.features | Features::EXTRAS, ..picture });
    }
}
