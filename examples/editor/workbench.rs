//! The main window: egui panels around a view of the scene.

use koma::gfx::Canvas;
use koma::prelude::*;
use koma_egui::{Gui, egui};

use super::scene::{Kind, Scene, Thing};

pub(crate) const ACCENT: Color = Color::hex(0xffd24a);

pub(crate) struct Workbench {
    pub(crate) scene: Scene,
    pub(crate) selected: usize,
    pub(crate) wants_close_up: bool,
    drags_a_thing: bool,
    camera: Camera,
    /// What the middle panel shows.
    view: Canvas,
    view_size: Vec2,
}

impl Workbench {
    pub(crate) fn new(k: &Koma) -> koma::Result<Self> {
        Ok(Self {
            scene: Scene::new(&k.assets),
            selected: 0,
            wants_close_up: true,
            drags_a_thing: false,
            camera: Camera::centered_on(Vec2::ZERO),
            view: k.gfx.canvas(1, 1)?,
            view_size: Vec2::ONE,
        })
    }

    pub(crate) fn frame(&mut self, k: &mut Koma, gui: &mut Gui) -> koma::Result<()> {
        let density = k.window.scale_factor();
        let pixels = (self.view_size * density).as_uvec2().max(koma::math::UVec2::ONE);
        if pixels != self.view.pixel_size() {
            self.view = k.gfx.canvas(pixels.x, pixels.y)?;
        }
        gui.update(k, |ui, k| {
            egui::Panel::top("tools").show(ui, |ui| ui.horizontal(|ui| self.tools(ui, k)));
            egui::Panel::left("things").exact_size(150.0).show(ui, |ui| self.list(ui));
            egui::Panel::right("inspector").exact_size(210.0).show(ui, |ui| self.inspector(ui));
            egui::CentralPanel::no_frame().show(ui, |ui| self.viewport(ui));
        });

        let (camera, seconds) = (self.camera.zoom(self.camera.zoom * density), k.time.elapsed());
        k.gfx.with((&self.view, &camera), |gfx| {
            gfx.clear(Color::BLACK);
            self.scene.draw(gfx, seconds);
            let frame = self.scene.things[self.selected].bounds().grow(5.0);
            gfx.rect(frame).radius(6.0).outline(2.0).color(ACCENT).layer(f32::MAX);
        });
        k.gfx.clear(Color::BLACK);
        gui.draw(k);
        Ok(())
    }

    fn tools(&mut self, ui: &mut egui::Ui, k: &mut Koma) {
        let mut plays = !k.is_paused();
        ui.toggle_value(&mut self.wants_close_up, "Close-up window");
        ui.toggle_value(&mut plays, "Play");
        k.set_paused(!plays);
        ui.separator();
        for kind in Kind::ALL {
            if ui.button(format!("+ {kind:?}")).clicked() {
                self.selected = self.scene.things.len();
                self.scene.things.push(Thing::new(kind, self.camera.position));
            }
        }
        ui.separator();
        ui.weak("Drag a thing to move it, or the grass to pan. Scroll to zoom.");
    }

    fn list(&mut self, ui: &mut egui::Ui) {
        ui.heading("Scene");
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for (index, thing) in self.scene.things.iter().enumerate() {
                ui.selectable_value(&mut self.selected, index, format!("{:?} {index}", thing.kind));
            }
        });
    }

    fn inspector(&mut self, ui: &mut egui::Ui) {
        let picture =
            koma_egui::texture(ui, self.scene.picture(self.scene.things[self.selected].kind));
        let thing = &mut self.scene.things[self.selected];
        ui.heading(format!("{:?} {}", thing.kind, self.selected));
        ui.vertical_centered(|ui| {
            ui.add(egui::Image::new(picture).fit_to_exact_size((110.0, 110.0).into()))
        });
        ui.separator();
        egui::Grid::new("fields").show(ui, |ui| {
            ui.label("Feet");
            ui.horizontal(|ui| {
                [&mut thing.feet.x, &mut thing.feet.y]
                    .map(|axis| ui.add(egui::DragValue::new(axis)))
            });
            ui.end_row();
            ui.label("Scale");
            ui.add(egui::Slider::new(&mut thing.scale, 0.4..=2.5).show_value(false));
            ui.end_row();
            ui.label("Colour");
            ui.color_edit_button_srgb(&mut thing.color);
        });
    }

    fn viewport(&mut self, ui: &mut egui::Ui) {
        let size = ui.available_size();
        self.view_size = vec2(size.x, size.y);
        let image =
            egui::Image::new(koma_egui::texture(ui, &self.view)).maintain_aspect_ratio(false);
        let response = ui.add(image.fit_to_exact_size(size).sense(egui::Sense::drag()));
        let pressed_on =
            ui.input(|input| input.pointer.press_origin()).map(|place| place - response.rect.min);
        if let Some(place) = pressed_on.filter(|_| response.drag_started()) {
            let picked =
                self.scene.pick(self.camera.view(self.view_size).to_world((place.x, place.y)));
            self.selected = picked.unwrap_or(self.selected);
            self.drags_a_thing = picked.is_some();
        }
        let moved = vec2(response.drag_delta().x, response.drag_delta().y) / self.camera.zoom;
        match self.drags_a_thing {
            true => self.scene.things[self.selected].feet += moved,
            false => self.camera.position -= moved,
        }
        if response.hovered() {
            let scrolled = ui.input(|input| input.smooth_scroll_delta.y);
            self.camera.zoom = (self.camera.zoom * (scrolled * 0.003).exp()).clamp(0.3, 4.0);
        }
    }
}
