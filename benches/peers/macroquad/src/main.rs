//! The scenes in macroquad, with its default batch size.

#[path = "../../../../examples/stress/scene.rs"]
mod scene;

use macroquad::prelude::*;
use scene::{Item, Run, Scene};

fn window() -> Conf {
    let (window_width, window_height) = (scene::WIDTH as i32, scene::HEIGHT as i32);
    let mut conf = Conf { window_width, window_height, sample_count: 1, ..Conf::default() };
    conf.platform.swap_interval = Some(0);
    conf
}

fn tint(item: Item) -> Color {
    Color::from_rgba(item.tint[0], item.tint[1], item.tint[2], 255)
}

fn sprite(texture: &Texture2D, item: Item) {
    let options = DrawTextureParams { rotation: item.angle, ..Default::default() };
    draw_texture_ex(texture, item.x - 8.0, item.y - 8.0, tint(item), options);
}

fn label(font: &Font, item: Item) {
    let options =
        TextParams { font: Some(font), font_size: 16, color: tint(item), ..Default::default() };
    draw_text_ex(&format!("Score {}", item.score), item.x, item.y + 15.0, options);
}

#[macroquad::main(window)]
async fn main() {
    let mut run = Run::from_arguments();
    let textures = [(); 8].map(|()| Texture2D::from_rgba8(16, 16, &scene::disc()));
    textures.iter().for_each(|texture| texture.set_filter(FilterMode::Linear));
    let font = load_ttf_font(&std::env::var("STRESS_FONT").unwrap()).await.unwrap();
    loop {
        clear_background(BLACK);
        match run.scene {
            Scene::Empty => {}
            Scene::Sprites => run.items().for_each(|item| sprite(&textures[0], item)),
            Scene::Textures => run.items().for_each(|item| sprite(&textures[item.texture], item)),
            Scene::Circles => {
                run.items().for_each(|item| draw_circle(item.x, item.y, 8.0, tint(item)))
            }
            Scene::Text => run.items().for_each(|item| label(&font, item)),
            Scene::Mixed => run.items().for_each(|item| {
                sprite(&textures[item.texture], item);
                draw_rectangle(item.x - 8.0, item.y - 12.0, 16.0, 3.0, tint(item));
                draw_circle(item.x + 12.0, item.y, 4.0, tint(item));
                label(&font, item);
            }),
        }
        next_frame().await;
        if !run.end_frame() {
            break;
        }
    }
}
