use koma_math::{Color, IntoSize, Rect, UVec2, Vec2, Vec4};

use super::placement::{Placement, quad_options};
use super::textures::TextureSlot;
use super::{Extras, Paint, Recorder, Resolved, paint_options};
#[cfg(doc)]
use crate::Gfx;
use crate::Texture;
use crate::record::{Quad, Style, flags, pack_color, pack_unit_color};
use crate::shader::Features;

impl Recorder {
    #[inline(always)]
    pub(crate) fn sprite(
        &mut self,
        texture: &Texture,
        position: impl Into<Vec2>,
    ) -> SpriteDraw<'_> {
        self.begin_sprite(texture, position.into())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin_sprite(&mut self, texture: &Texture, position: Vec2) -> SpriteDraw<'_> {
        SpriteDraw {
            texture: self.find_texture(texture),
            paint: Paint::new(self),
            recorder: self,
            finish,
            position,
            size: None,
            scale: Vec2::ONE,
            flip: Vec2::ONE,
            origin: Vec2::splat(0.5),
            rotation: 0.0,
            source: None,
            fills_rect: false,
            has_extras: false,
        }
    }

    #[inline]
    pub(crate) fn sprite_rect(
        &mut self,
        texture: &Texture,
        rect: impl Into<Rect>,
    ) -> SpriteDraw<'_> {
        let rect = rect.into();
        let mut sprite = self.sprite(texture, rect.min()).size(rect.size());
        sprite.fills_rect = true;
        sprite
    }

    /// Takes everything by value, so that the caller's builder stays in registers.
    #[inline(never)]
    fn place_sprite(
        &mut self,
        placement: Placement,
        texture: TextureSlot,
        source: Option<Rect>,
        paint: Paint,
        has_extras: bool,
    ) {
        let Some(&texture) = self.textures.get(texture).drawn() else { return };
        let mut frame = match has_extras {
            true => placement.slanted_frame(&self.scratch.extras),
            false => placement.frame(),
        };
        if self.scopes.setup().lens.snaps() {
            frame[0] += self.snapping_shift(placement.position, Some(frame));
        }
        self.push_sprite(frame, &texture, source, &paint, has_extras);
    }

    /// Adds a sprite whose frame is known. `source` is in the texture's own pixels.
    #[inline(always)]
    pub(super) fn push_sprite(
        &mut self,
        frame: [Vec2; 3],
        texture: &Resolved,
        source: Option<Rect>,
        paint: &Paint,
        has_extras: bool,
    ) {
        match texture.trim {
            None => self.push_whole_sprite(frame, texture, source, paint, has_extras),
            Some(_) => self.push_trimmed_sprite(frame, *texture, source, *paint, has_extras),
        }
    }

    /// Shrinks the quad to the pixels that the atlas kept.
    #[inline(never)]
    fn push_trimmed_sprite(
        &mut self,
        [corner, across, down]: [Vec2; 3],
        texture: Resolved,
        source: Option<Rect>,
        paint: Paint,
        has_extras: bool,
    ) {
        let Some((kept, source, place)) = texture.kept_part(&self.frame, source) else { return };
        if let (true, Some(corners)) = (has_extras, &mut self.scratch.extras.corners) {
            let [top_left, top_right, bottom_left, bottom_right] = *corners;
            let at = |x: f32, y: f32| {
                top_left.lerp(top_right, x).lerp(bottom_left.lerp(bottom_right, x), y)
            };
            *corners = [
                at(place.x, place.y),
                at(place.right(), place.y),
                at(place.x, place.bottom()),
                at(place.right(), place.bottom()),
            ];
        }
        let frame =
            [corner + across * place.x + down * place.y, across * place.width, down * place.height];
        self.push_whole_sprite(frame, &kept, Some(source), &paint, has_extras);
    }

    #[inline(always)]
    fn push_whole_sprite(
        &mut self,
        frame: [Vec2; 3],
        texture: &Resolved,
        source: Option<Rect>,
        paint: &Paint,
        has_extras: bool,
    ) {
        let (texels, overhangs) = texture.texels_of(source);
        let ink = paint.ink(self);
        let quad =
            Quad::new(frame, texels.to_array().map(f32::to_bits), pack_color(ink), texture.flags);
        if has_extras || overhangs || ink.cmpgt(Vec4::ONE).any() {
            let extras = if has_extras { self.scratch.extras } else { Extras::default() };
            self.push_rare_sprite(quad, *texture, *paint, extras, overhangs);
        } else {
            self.push_quad(quad, paint, Some(texture.binding), texture.features);
        }
    }

    #[cold]
    fn push_rare_sprite(
        &mut self,
        mut quad: Quad,
        texture: Resolved,
        paint: Paint,
        extras: Extras,
        overhangs: bool,
    ) {
        let ink = paint.ink(self) * Vec4::splat(extras.brightness).with_w(1.0);
        let boost = Vec4::from(extras.boost).with_w(extras.greyscale);
        let mut features = texture.features;
        if extras.snap {
            quad.flags |= flags::SNAP;
            features |= Features::EXTRAS;
        }
        if overhangs
            || extras.corners.is_some()
            || boost != Vec4::ZERO
            || ink.cmpgt(Vec4::ONE).any()
        {
            let [x, y, width, height] = quad.data.map(f32::from_bits);
            let source = Rect::from_corners((x, y), (x + width, y + height));
            let (first, last) = (texture.corner, texture.corner + texture.texels);
            let first_read = source.min().floor().min(last - 1.0).max(first);
            let last_read = source.max().ceil().max(first + 1.0).min(last);
            let style = Style {
                boost: boost.to_array(),
                readable: [first_read.x, first_read.y, last_read.x, last_read.y],
                ..Style::with_corners(extras.corners.unwrap_or([Color::WHITE; 4]), ink)
            };
            self.push_styled(quad, style, &paint, Some(texture.binding), features);
        } else {
            quad.color = pack_color(ink);
            self.push_quad(quad, &paint, Some(texture.binding), features);
        }
    }
}

impl Resolved {
    /// The corner and size of the texels that a source rectangle spans, and whether it passes an
    /// edge that does not wrap, where a neighbour in the page would otherwise show.
    #[inline(always)]
    pub(super) fn texels_of(&self, source: Option<Rect>) -> (Vec4, bool) {
        let Some(source) = source.filter(|_| !self.placeholder) else {
            return (Vec4::from((self.corner, self.texels)), false);
        };
        let density = self.texels / self.size;
        let (from, to) = (source.min() * density, source.max() * density);
        let outside = from.min(to).cmplt(Vec2::ZERO) | from.max(to).cmpgt(self.texels);
        let overhangs = (outside.x && self.flags & flags::WRAP_X == 0)
            || (outside.y && self.flags & flags::WRAP_Y == 0);
        (Vec4::from((self.corner + from, to - from)), overhangs)
    }

    /// Cells are counted along the rows, and the index wraps around.
    #[inline]
    pub(super) fn cell(&self, index: u32, grid: UVec2) -> Rect {
        let grid = grid.max(UVec2::ONE);
        let size = self.size / grid.as_vec2();
        (UVec2::new(index % grid.x, index / grid.x % grid.y).as_vec2() * size, size).into()
    }
}

/// The options of [`Gfx::sprite`]. The draw is made when this is dropped.
#[derive(Debug)]
pub struct SpriteDraw<'a> {
    recorder: &'a mut Recorder,
    finish: fn(&mut SpriteDraw<'_>),
    texture: TextureSlot,
    position: Vec2,
    size: Option<Vec2>,
    scale: Vec2,
    flip: Vec2,
    origin: Vec2,
    rotation: f32,
    source: Option<Rect>,
    paint: Paint,
    /// `position` is the top-left corner rather than the origin.
    fills_rect: bool,
    has_extras: bool,
}

impl SpriteDraw<'_> {
    paint_options!();
    quad_options!();

    /// The size before scaling; by default that of the source. A negative side mirrors.
    #[inline]
    pub fn size(mut self, size: impl IntoSize) -> Self {
        self.size = Some(size.into_size());
        self
    }

    /// Multiplies the size. A negative factor mirrors about the origin.
    #[inline]
    pub fn scale(mut self, scale: impl IntoSize) -> Self {
        self.scale = scale.into_size();
        self
    }

    /// Whether to mirror it left to right, about the origin.
    #[inline]
    pub fn flip_x(mut self, flip: bool) -> Self {
        self.flip.x = if flip { -1.0 } else { 1.0 };
        self
    }

    /// Whether to mirror it top to bottom, about the origin.
    #[inline]
    pub fn flip_y(mut self, flip: bool) -> Self {
        self.flip.y = if flip { -1.0 } else { 1.0 };
        self
    }

    /// The point that sits on the position and that it turns about: (0, 0) is the top left and
    /// (1, 1) the bottom right.
    #[inline]
    pub fn origin(mut self, origin: impl Into<Vec2>) -> Self {
        self.origin = origin.into();
        self
    }

    /// The clockwise turn in radians.
    #[inline]
    pub fn rotation(mut self, radians: f32) -> Self {
        self.rotation = radians;
        self
    }

    /// The part of the texture to show, in its pixels. Nothing around that part bleeds in. Past
    /// the texture's edge, its [`Wrap`](crate::Wrap) applies.
    #[inline]
    pub fn source(mut self, source: impl Into<Rect>) -> Self {
        self.source = Some(source.into());
        self
    }

    /// Shows one cell of a sheet with `grid` columns and rows. Cells are counted along the rows,
    /// and the index wraps around, so a frame counter can be given as it is.
    #[inline]
    pub fn cell(mut self, index: u32, grid: impl Into<UVec2>) -> Self {
        self.source = self
            .recorder
            .textures
            .get(self.texture)
            .drawn()
            .map(|texture| texture.cell(index, grid.into()));
        self
    }

    /// Shrinks the source chosen so far by a margin on every side, for sheets with gaps.
    #[inline]
    pub fn inset(mut self, margin: impl IntoSize) -> Self {
        let whole = self
            .recorder
            .textures
            .get(self.texture)
            .drawn()
            .map(|texture| (Vec2::ZERO, texture.size).into());
        self.source = self.source.or(whole).map(|source| source.grow(-margin.into_size()));
        self
    }

    /// Adds a colour to each texel before the tint, ignoring its alpha. White flashes a hit.
    pub fn boost(mut self, boost: Color) -> Self {
        self.extras().boost = boost;
        self
    }

    /// Multiplies red, green and blue; over 1 brightens.
    pub fn brightness(mut self, brightness: f32) -> Self {
        self.extras().brightness = brightness;
        self
    }

    /// Drains the texture's colour before the tint, from 0 (not at all) to 1 (grey).
    pub fn grayscale(mut self, amount: f32) -> Self {
        self.extras().greyscale = amount;
        self
    }
}

impl Drop for SpriteDraw<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        (self.finish)(self);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn finish(draw: &mut SpriteDraw<'_>) {
    let SpriteDraw { origin, rotation, paint, source, has_extras, .. } = *draw;
    let recorder = &mut *draw.recorder;
    let known = recorder.textures.get(draw.texture);
    let texture = &known.resolved;
    let size = draw.size.unwrap_or(source.map_or(texture.size, |source| source.size().abs()));
    let position = if draw.fills_rect { draw.position + size * origin } else { draw.position };
    let placement = Placement { position, size: size * draw.scale * draw.flip, origin, rotation };

    let ((texels, overhangs), ink) = (texture.texels_of(source), paint.ink(recorder));
    let is_rare = has_extras || overhangs || !known.is_plain || recorder.scopes.local.adjusts_quads;
    let Some(color) = pack_unit_color(ink).filter(|_| !is_rare) else {
        std::hint::cold_path();
        return recorder.place_sprite(placement, draw.texture, source, paint, has_extras);
    };
    let texels = texels.to_array().map(f32::to_bits);
    if origin == Vec2::splat(0.5) {
        // The sine and cosine cost as much as all the rest, so they are left to the vertex shader.
        let frame = [position, placement.size, Vec2::new(rotation, 0.0)];
        let quad = Quad::new(frame, texels, color, texture.flags | flags::TURNED);
        recorder.push_placed(quad, paint.run_key(texture.binding), texture.features);
    } else {
        let quad = Quad::new(placement.frame(), texels, color, texture.flags);
        recorder.push_quad(quad, &paint, Some(texture.binding), texture.features);
    }
}
