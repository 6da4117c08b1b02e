//! Packs pictures into an atlas, and draws its page beside its entries. Press T to switch trimming,
//! and S to save it as `atlas.json` in the working directory.

use koma::assets::{Atlas, AtlasBuilder};
use koma::prelude::*;

const GEMS: u32 = 70;
const PICTURES: [&str; 3] = ["hero", "tree", "crate"];

fn main() -> koma::Result<()> {
    let config = Config::new("Atlas").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let mut builder = AtlasBuilder::new().padding(2);
    for name in PICTURES {
        builder.add(
            name,
            Image::clone(&*k.assets.load::<Handle<Image>>(format!("{name}.png")).wait()?),
        )?;
    }
    for index in 0..GEMS {
        builder.add(format!("gem {index}"), gem(&mut k)?)?;
    }
    let mut trim = true;
    let mut atlas = builder.clone().trim(trim).build()?;
    let mut textures = TextureAtlas::new(atlas.clone());

    while k.start_frame() {
        if k.input.pressed(Key::T) {
            trim = !trim;
            atlas = builder.clone().trim(trim).build()?;
            textures = TextureAtlas::new(atlas.clone());
        }
        if k.input.pressed(Key::S) {
            atlas.save("atlas.json")?;
        }
        k.gfx.clear(Color::hex(0x161a2e));
        draw_page(&mut k.gfx, &atlas, trim);

        // An entry is a texture like any other, and has its untrimmed size.
        for index in 0..GEMS {
            let turn = index as f32 * 2.4 + k.time.elapsed() * 0.2;
            let place =
                vec2(730.0, 280.0) + Vec2::from_angle(turn) * (index as f32 + 12.0).sqrt() * 22.0;
            k.gfx
                .sprite(&textures.texture(format!("gem {index}")), place)
                .scale(0.62)
                .rotation(turn);
        }
        k.gfx.sprite(&textures.texture("hero"), (730.0, 276.0)).scale(0.9);
        k.gfx.text("Its entries, as sprites", (730.0, 32.0)).size(17.0).centered();
        k.end_frame()?;
    }
    Ok(())
}

fn draw_page(gfx: &mut Gfx, atlas: &Atlas, trimmed: bool) {
    let page = Texture::from(atlas.pages()[0].clone());
    let (size, name) = (page.size(), if trimmed { "trimmed" } else { "untrimmed" });
    gfx.text(format_args!("The page: {}x{}, {name}", size.x, size.y), (262.0, 32.0))
        .size(17.0)
        .centered();
    gfx.with(Transform::at((32.0, 56.0)).scale(460.0 / size.max_element()), |gfx| {
        gfx.rect((Vec2::ZERO, size)).color(Color::hex(0x0d0f1d));
        for (_, entry) in atlas.entries() {
            gfx.rect((entry.corner.as_vec2(), entry.size.as_vec2())).color(Color::hex(0x2b3158));
        }
        gfx.sprite(&page, Vec2::ZERO).origin(Vec2::ZERO);
    });
}

/// A cut stone of a random size, in the middle of a 96-pixel picture.
fn gem(k: &mut Koma) -> koma::Result<Image> {
    let radii = vec2(k.random.range(14.0..38.0), k.random.range(14.0..38.0));
    let (sides, hue) = (k.random.range(4..=8), k.random.range(0.0..360.0));
    let corner =
        |index: u32| Vec2::from_angle(index as f32 / sides as f32 * std::f32::consts::TAU) * radii;
    let canvas = k.gfx.canvas(96, 96)?;
    k.gfx.with((&canvas, Transform::at((48.0, 48.0))), |gfx| {
        gfx.polygon((0..sides).map(corner)).color(Color::hsl(hue, 0.75, 0.45));
        for side in 0..sides {
            let light =
                0.52 - 0.18 * (corner(side) + corner(side + 1)).normalize().dot(vec2(0.6, 0.8));
            gfx.triangle(Vec2::ZERO, corner(side), corner(side + 1))
                .color(Color::hsl(hue, 0.8, light));
        }
        gfx.polygon((0..sides).map(|side| corner(side) * 0.55)).gradient(
            Color::hsl(hue, 0.9, 0.85),
            Color::hsl(hue, 0.8, 0.6),
            Vec2::ONE,
        );
    });
    Ok(k.gfx.read_canvas(&canvas)?)
}
