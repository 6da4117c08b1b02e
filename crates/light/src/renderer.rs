//! Draws a scene to three canvases, and those to the target with light on them.

use koma_assets::{Handle, Image, Warnings};
use koma_gfx::{Camera, Canvas, Effect, Filter, Gfx, Offscreen, Texture, Uniform};
use koma_math::{Color, Rect, Vec2, Vec4, vec2};

use crate::Surface;
use crate::lights::Named;
use crate::surface::USUAL_MASK;
use crate::table::{TILES, Table};

/// The lights' textures are kept in four rows of four cells.
const CELL: u32 = 256;
/// Words in a row of the table's texture.
const ROW: usize = 2048;

pub(crate) struct Renderer {
    /// What takes light, what gives its own, and normals with masks.
    canvases: [Canvas; 3],
    cells: Option<Canvas>,
    surface: Effect,
    lit: Effect,
    table: Table,
    words: Handle<Image>,
    warnings: Warnings,
}

/// What a scene's draws go through.
pub(crate) struct SceneState([Canvas; 3], Effect);

impl SceneState {
    pub(crate) fn draw<R>(&self, gfx: &mut Gfx, draw: impl FnOnce(&mut Gfx) -> R) -> R {
        gfx.with(self.0.each_ref(), |gfx| gfx.clear(Color::TRANSPARENT));
        gfx.with((Offscreen(self.0.each_ref()), &self.1), draw)
    }
}

fn set(effect: &mut Effect, name: &str, value: impl Uniform) {
    effect.set(name, value).expect("the tests set every one of these");
}

fn image_of(words: &[u32], rows: usize) -> Image {
    let mut bytes = Vec::with_capacity(rows * ROW * 4);
    bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
    bytes.resize(rows * ROW * 4, 0);
    Image::from_rgba(ROW as u32, rows as u32, bytes)
        .expect("the table is kept within a size that fits")
}

impl Renderer {
    pub(crate) fn new(gfx: &Gfx) -> Self {
        let [surface, mut lit] = [include_str!("surface.wgsl"), include_str!("lit.wgsl")]
            .map(|source| Effect::new(source).expect("the tests compile it"));
        let words = Handle::new(image_of(&[], 1));
        set(&mut lit, "table", &Texture::from(words.clone()).premultiply(false));
        let canvases = [(); 3].map(|()| gfx.screen_canvas());
        Self {
            canvases,
            cells: None,
            surface,
            lit,
            table: Table::default(),
            words,
            warnings: Warnings::new("koma::light"),
        }
    }

    pub(crate) fn start(&mut self, gfx: &Gfx) -> SceneState {
        self.canvases.iter_mut().for_each(|canvas| gfx.fit_to_target(canvas));
        SceneState(self.canvases.clone(), self.surface.clone())
    }

    pub(crate) fn effect_for(&self, gfx: &mut Gfx, surface: Surface<'_>) -> Effect {
        let mut effect = self.surface.clone();
        set(&mut effect, "emission", surface.emission);
        set(&mut effect, "mask", f32::from(surface.mask ^ USUAL_MASK) / 255.0);
        if let Some([picture, normals]) =
            surface.normals.filter(|[_, normals]| normals.state().is_ready())
            && let Some(texels) =
                gfx.texels_of(whole_of(picture, normals).as_ref().unwrap_or(picture))
        {
            set(&mut effect, "picture", Vec4::from((texels.min(), texels.size())));
            set(&mut effect, "normals", &normals.premultiply(false));
        }
        effect
    }

    pub(crate) fn finish(&mut self, gfx: &mut Gfx, named: &Named, ambient: Color) {
        let (view, [colors, glows, normals]) = (gfx.view(), &self.canvases);
        let (viewport, density) = (view.viewport(), colors.pixel_size().as_vec2() / colors.size());
        let world =
            view.screen_from_world().inverse() * koma_math::Affine2::from_scale(density.recip());
        let area = viewport.intersection((Vec2::ZERO, colors.size()));
        let Some(area) = area.filter(|_| world.is_finite() && gfx.is_drawing()) else { return };
        let pixel = world.x_axis.length().max(world.y_axis.length());
        self.table.fill(named, &view, pixel);
        if self.table.is_cut_short {
            self.warnings.add("a scene has more lights, edges or lights' textures than fit, and some were left out");
        }
        // It only grows, so that the GPU keeps one texture for it.
        let rows = self.table.words.len().div_ceil(ROW).next_multiple_of(4);
        self.words.set(image_of(
            &self.table.words,
            rows.max(self.words.get().map_or(0, |old| old.height() as usize)),
        ));
        if !self.table.textures.is_empty() {
            self.cells = self.cells.take().or_else(|| gfx.canvas(4 * CELL, 4 * CELL).ok());
            if let Some(cells) = &self.cells {
                gfx.with(cells, |gfx| draw_cells(gfx, &self.table.textures));
                set(&mut self.lit, "cells", &cells.filter(Filter::Linear));
            }
        }
        let (lit, tiles) = (&mut self.lit, TILES.as_vec2() / (viewport.size() * density));
        set(lit, "glows", glows);
        set(lit, "normals", normals);
        set(lit, "axes", Vec4::from((world.x_axis, world.y_axis)));
        set(lit, "origin", world.translation);
        set(lit, "pixel", pixel);
        set(lit, "ambient", ambient);
        set(lit, "tiles", Vec4::from((viewport.min() * density, tiles)));
        set(lit, "first_tile", self.table.first_tile);
        gfx.with((&Camera::new(), &*lit), |gfx| _ = gfx.sprite_rect(colors, area).source(area));
    }
}

/// The image that a frame or tile is cut from, if the normal map is of that.
fn whole_of(picture: &Texture, normals: &Texture) -> Option<Texture> {
    let whole = Texture::from(picture.image()?.clone());
    (whole.size() != picture.size() && whole.size() == normals.size()).then_some(whole)
}

fn draw_cells(gfx: &mut Gfx, textures: &[Texture]) {
    gfx.clear(Color::BLACK);
    for (texture, cell) in textures.iter().zip(0..) {
        let corner = vec2((cell % 4 * CELL) as f32, (cell / 4 * CELL) as f32);
        gfx.sprite_rect(texture, Rect::from((corner, Vec2::splat(CELL as f32))));
    }
}
