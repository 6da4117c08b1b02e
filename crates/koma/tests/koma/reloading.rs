//! Each built-in asset type changes on screen when its file does.

use std::fs;
use std::path::Path;

use koma::assets::{AtlasBuilder, Source};
use koma::gfx::Effect;
use koma::prelude::*;

fn save_all(folder: &Path, color: Color) {
    let image = Image::new(4, 4, color).unwrap();
    image.save_png(folder.join("plain.png")).unwrap();
    image.save_png(folder.join("page.png")).unwrap();
    let glyph = "char id=65 x=0 y=0 width=4 height=4 xoffset=0 yoffset=0 xadvance=4";
    fs::write(
        folder.join("font.fnt"),
        format!("common lineHeight=4 base=4\npage id=0 file=page.png\n{glyph}"),
    )
    .unwrap();
    let Color { r, g, b, .. } = color;
    fs::write(
        folder.join("fx.wgsl"),
        format!("fn fragment(in: Fragment) -> vec4f {{ return vec4f({r}, {g}, {b}, 1); }}"),
    )
    .unwrap();

    let sheet = r#"{"animations": {"idle": {"*": {"imageNames": ["page"]}}}}"#;
    let map = r#"<map version="1.8" orientation="orthogonal" width="1" height="1" tilewidth="4" tileheight="4">
        <imagelayer offsetx="20"><image source="page.png"/></imagelayer></map>"#;
    fs::write(folder.join("sheet.json"), sheet).unwrap();
    fs::write(folder.join("map.tmx"), map).unwrap();

    // The filler's size depends on the colour, so the entry moves within the page.
    let mut atlas = AtlasBuilder::new();
    atlas
        .add("filler", Image::new(2 + 20 * r as u32, 2 + 20 * r as u32, Color::WHITE).unwrap())
        .unwrap();
    atlas.add("entry", image).unwrap();
    atlas.build().unwrap().save(folder.join("art.json")).unwrap();
}

#[test]
fn textures_fonts_effects_atlases_sheets_and_maps_follow_their_files() {
    let folder = tempfile::tempdir().unwrap();
    save_all(folder.path(), Color::RED);
    let mut k = Koma::new(
        crate::config().size(24, 4).assets(Source::folder(folder.path())).hot_reload(true),
    )
    .unwrap();
    let (plain, font, effect): (Texture, Font, Effect) =
        (k.assets.load("plain.png"), k.assets.load("font.fnt"), k.assets.load("fx.wgsl"));
    let entry = k.assets.load::<TextureAtlas>("art.json").texture("entry");

    let (sheet, map): (Sheet, Handle<TileMap>) =
        (k.assets.load("sheet.json"), k.assets.load("map.tmx"));

    for color in [Color::RED, Color::BLUE] {
        let limit = std::time::Instant::now() + std::time::Duration::from_secs(30);
        while k.gfx.screenshot().unwrap() != Image::new(24, 4, color).unwrap() {
            assert!(
                k.start_frame() && std::time::Instant::now() < limit,
                "gave up waiting for {color:?}"
            );
            k.gfx.sprite(&plain, (2.0, 2.0));
            k.gfx.sprite(&entry, (6.0, 2.0));
            k.gfx.text("A", (8.0, 0.0)).font(&font);
            k.gfx.with(&effect, |gfx| drop(gfx.rect((12.0, 0.0, 4.0, 4.0))));
            sheet.draw_frame(&mut k.gfx, 0, (18.0, 2.0));
            map.get().iter().for_each(|map| map.draw(&mut k.gfx));
            k.end_frame().unwrap();
        }
        save_all(folder.path(), Color::BLUE);
    }
}
