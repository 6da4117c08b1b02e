//! egui's textures and triangles as Koma's.

use std::collections::HashMap;

use egui::epaint::{ClippedPrimitive, ImageData, ImageDelta, Primitive};
use egui::load::SizedTexture;
use egui::{Color32, TextureFilter, TextureId, TextureWrapMode, TexturesDelta};
use koma::gfx::{Mesh, Vertex};
use koma::prelude::*;

/// The game's textures that the panels show in this frame, in the context's own storage.
#[derive(Clone, Default)]
struct Shown(Vec<Texture>);

/// A texture, atlas entry or canvas as something that egui can show in this frame.
///
/// ```
/// # use koma::prelude::*;
/// # let mut k = Koma::new(Config::new("Test").headless(true))?;
/// # let hero = Texture::white();
/// koma_egui::Gui::new().update(&mut k, |ui, _| {
///     ui.image(koma_egui::texture(ui, &hero));
/// });
/// # Ok::<(), koma::Error>(())
/// ```
pub fn texture(context: &egui::Context, texture: &Texture) -> SizedTexture {
    let index = context.data_mut(|data| {
        let Shown(shown) = data.get_temp_mut_or_default(egui::Id::NULL);
        shown.push(texture.clone());
        shown.len() - 1
    });
    SizedTexture::new(TextureId::User(index as u64), texture.size().to_array())
}

#[derive(Default)]
pub(crate) struct Painter {
    primitives: Vec<ClippedPrimitive>,
    own: HashMap<TextureId, Texture>,
    /// egui frees a texture after the frame that last shows it.
    retired: Vec<TextureId>,
    shown: Vec<Texture>,
}

impl Painter {
    pub(crate) fn take_frame(
        &mut self,
        context: &egui::Context,
        primitives: Vec<ClippedPrimitive>,
        mut changes: TexturesDelta,
    ) {
        self.retired.drain(..).for_each(|id| drop(self.own.remove(&id)));
        for (id, deltas) in &changes.set {
            deltas.iter().for_each(|delta| _ = self.update_texture(*id, delta));
        }
        self.retired.extend(&changes.free);
        changes.clear();
        self.primitives = primitives;
        self.shown = context
            .data_mut(|data| data.remove_temp::<Shown>(egui::Id::NULL))
            .unwrap_or_default()
            .0;
    }

    fn update_texture(&mut self, id: TextureId, delta: &ImageDelta) -> Option<()> {
        let ImageData::Color(pixels) = &delta.image;
        let [width, height] = pixels.resolution().map(|side| side as u32);
        let image = Image::from_rgba(
            width,
            height,
            pixels.pixels().iter().flat_map(Color32::to_array).collect(),
        )
        .ok()?;
        if let Some([x, y]) = delta.pos {
            let whole = self.own.get(&id)?.image()?;
            return whole.edit(|whole| whole.paste(&image, ivec2(x as i32, y as i32))).ok();
        }
        let filter = match delta.options.magnification {
            TextureFilter::Nearest => Filter::Nearest,
            TextureFilter::Linear => Filter::Linear,
        };
        let wrap = match delta.options.wrap_mode {
            TextureWrapMode::ClampToEdge => Wrap::Clamp,
            TextureWrapMode::Repeat => Wrap::Repeat,
            TextureWrapMode::MirroredRepeat => Wrap::Mirror,
        };
        // egui's pixels are premultiplied already.
        self.own.insert(id, Texture::new(image).premultiply(false).filter(filter).wrap(wrap));
        Some(())
    }

    /// Draws in egui's points.
    pub(crate) fn draw(&self, gfx: &mut Gfx) {
        for ClippedPrimitive { clip_rect, primitive } in &self.primitives {
            let clip = rect(
                clip_rect
                    .intersect(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::Vec2::splat(1e6))),
            );
            gfx.with(Clip(clip), |gfx| match primitive {
                Primitive::Mesh(mesh) => _ = self.draw_mesh(gfx, mesh),
                Primitive::Clear(area) => {
                    _ = gfx.rect(rect(*area)).color(Color::TRANSPARENT).blend(Blend::Opaque)
                }
                // These are written for one of egui's own renderers.
                Primitive::Callback(_) => {}
            });
        }
    }

    fn draw_mesh(&self, gfx: &mut Gfx, mesh: &egui::Mesh) -> Option<()> {
        let texture = match mesh.texture_id {
            TextureId::User(index) => self.shown.get(index as usize)?,
            own => self.own.get(&own)?,
        };
        let vertices = mesh.vertices.iter().map(|vertex| {
            Vertex::new((vertex.pos.x, vertex.pos.y))
                .uv((vertex.uv.x, vertex.uv.y))
                .color(straight(vertex.color))
        });
        gfx.mesh(&Mesh::new(vertices.collect::<Vec<_>>(), &mesh.indices[..]).ok()?)
            .texture(texture);
        Some(())
    }
}

fn rect(rect: egui::Rect) -> Rect {
    Rect::new(rect.min.x, rect.min.y, rect.width(), rect.height())
}

/// egui has colours that add light and hide nothing. Those get the least alpha that can carry them.
fn straight(premultiplied: Color32) -> Color {
    let [red, green, blue, alpha] =
        premultiplied.to_array().map(|channel| f32::from(channel) / 255.0);
    let alpha = alpha.max(red).max(green).max(blue);
    if alpha == 0.0 {
        Color::TRANSPARENT
    } else {
        Color::rgba(red / alpha, green / alpha, blue / alpha, alpha)
    }
}
