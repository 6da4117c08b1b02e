//! Makes the art and sounds in `assets/` that the other examples load.
//!
//! The pictures are drawn with Koma's own shapes and saved from a canvas, with no window.

mod dusk;
mod frames;
mod hills;
mod level;
mod neon;
mod pictures;
mod pixel_art;
mod pixel_font;
mod quest_art;
mod quest_cast;
mod quest_maps;
mod quest_props;
mod sounds;
mod valley;

use std::path::Path;

fn main() -> koma::Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets");
    pictures::save_all(&folder)?;
    pixel_art::save_all(&folder.join("pixel"))?;
    dusk::save_all(&folder.join("platformer"))?;
    level::save(&folder.join("platformer"))?;
    valley::save(&folder.join("platformer"))?;
    pixel_font::save(&folder.join("platformer"))?;
    frames::save(&folder.join("ui"))?;
    quest_art::save_all(&folder.join("quest"))?;
    quest_cast::save_all(&folder.join("quest"))?;
    quest_maps::save_all(&folder.join("quest"))?;
    neon::save_all(&folder.join("swarm"))?;
    Ok(sounds::save_all(&folder.join("sounds"))?)
}
