//! egui panels that tune a running game. Click the sky to move the fountain; a click on a panel does
//! not reach the game. F1 hides the panels.

use koma::gfx::Effect;
use koma::prelude::*;
use koma_egui::{Gui, egui};

struct Settings {
    options: EmitterOptions,
    color: [u8; 3],
    greeting: String,
    bloom: bool,
    stats: bool,
}

fn main() -> koma::Result<()> {
    let mut k = Koma::new(Config::new("Debug UI").size(960, 540).filter(Filter::Linear))?;
    let [hero, spark] = ["hero.png", "spark.png"].map(|path| k.assets.load::<Texture>(path));
    let options = k.assets.load::<Handle<EmitterOptions>>("particles/fountain.json");
    let mut settings = Settings {
        options: EmitterOptions::clone(&*options.wait()?),
        color: [255, 130, 50],
        greeting: "Tune me!".to_owned(),
        bloom: true,
        stats: true,
    };
    let mut fountain = Emitter::from_handle(options.clone(), 1);
    (fountain.position, fountain.texture) = (vec2(430.0, 450.0), Some(spark));
    let (mut gui, mut shown, bloom) = (Gui::new(), true, Effect::bloom());

    while k.start_frame() {
        gui.update(&mut k, |ui, k| {
            let window =
                egui::Window::new("Fountain").default_pos((660.0, 16.0)).default_width(240.0);
            window.open(&mut shown).show(ui, |ui| panel(ui, k, &mut settings, &hero));
        });
        shown ^= k.input.pressed(Key::F1);
        if k.input.down(Mouse::Left) {
            fountain.position = k.input.mouse_position();
        }
        let [red, green, blue] = settings.color;
        let color = Color::rgb8(red, green, blue);
        settings.options.color_over_life =
            [0.25, 0.6, 0.0].map(|alpha| color.with_alpha(alpha)).into();
        options.set(settings.options.clone());
        fountain.update(k.time.delta());

        k.gfx.rect(k.gfx.bounds()).gradient(Color::hex(0x0d1230), Color::hex(0x4a2560), Vec2::Y);
        k.gfx.ellipse((400.0, 600.0), (700.0, 150.0)).color(Color::hex(0x0a0c1e));
        fountain.draw(&mut k.gfx);
        if settings.bloom {
            k.gfx.post_process(&bloom);
        }
        k.gfx.sprite(&hero, (170.0, 420.0)).rotation((k.time.elapsed() * 2.0).sin() * 0.1);
        k.gfx.text(&settings.greeting, (170.0, 325.0)).size(28.0).centered();
        if settings.stats {
            k.draw_stats();
        }
        gui.draw(&mut k);
        k.end_frame()?;
    }
    Ok(())
}

fn panel(ui: &mut egui::Ui, k: &mut Koma, settings: &mut Settings, hero: &Texture) {
    let mut speed = k.time.speed();
    ui.add(egui::Slider::new(&mut settings.options.rate, 0.0..=3000.0).text("Rate"));
    ui.add(egui::Slider::new(&mut settings.options.gravity.x, -600.0..=600.0).text("Wind"));
    ui.add(egui::Slider::new(&mut settings.options.gravity.y, 0.0..=1500.0).text("Gravity"));
    ui.add(egui::Slider::new(&mut speed, 0.0..=3.0).text("Game speed"));
    k.time.set_speed(speed);
    ui.horizontal(|ui| {
        ui.color_edit_button_srgb(&mut settings.color);
        ui.checkbox(&mut settings.bloom, "Bloom");
        ui.checkbox(&mut settings.stats, "Statistics");
    });
    ui.separator();
    ui.horizontal(|ui| {
        ui.add(
            egui::Image::new(koma_egui::texture(ui, hero))
                .max_width(48.0)
                .fit_to_original_size(0.375),
        );
        ui.text_edit_singleline(&mut settings.greeting);
    });
}
