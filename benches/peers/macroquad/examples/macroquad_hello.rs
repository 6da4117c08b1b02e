//! Koma's `hello`, for `scripts/build-times`. It ends after one frame.

use macroquad::prelude::*;

#[macroquad::main("Hello")]
async fn main() {
    let hero = load_texture("assets/hero.png").await.unwrap();
    clear_background(SKYBLUE);
    let ((x, y), rotation) = (mouse_position(), get_time() as f32);
    draw_texture_ex(&hero, x, y, WHITE, DrawTextureParams { rotation, ..Default::default() });
    next_frame().await;
}
