//! Makes the art and sounds in `assets/` that the other examples load.
//!
//! The pictures are drawn with Koma's own shapes and saved from a canvas, with no window.

mod pictures;
mod pixel_art;
mod sounds;

use std::path::Path;

fn main() -> koma::Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets");
    pictures::save_all(&folder)?;
    pixel_art::save_all(&folder.join("pixel"))?;
    sounds::save_all(&folder.join("sounds")).map_err(koma::Error::game)
}
