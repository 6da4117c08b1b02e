//! What is sent to the GPU, and what is kept there.

use koma_gfx::{Camera, Filter, Wrap};
use koma_math::{Random, Vec2};

use crate::*;

const MIB: u64 = 1 << 20;

fn plain(width: u32, height: u32, color: Rgba) -> Texture {
    Texture::new(Image::new(width, height, color.into()).unwrap())
}

fn idle(gfx: &mut Gfx, frames: u32) {
    (0..frames).for_each(|_| gfx.end_frame().unwrap());
}

#[test]
fn sheets_share_a_draw_call_and_waste_little_memory() {
    for (width, height, count) in [
        (1024, 1024, 20),
        (2048, 2048, 3),
        (2048, 512, 8),
        (1100, 1100, 8),
        (1920, 1080, 4),
        (700, 700, 8),
    ] {
        let mut gfx = gfx(60, 1);
        let color = |index: u32| [(index % count * 12) as u8, 9, 9, 255];
        let sheets: Vec<_> = (0..count).map(|index| plain(width, height, color(index))).collect();
        let image = frame(&mut gfx, |g| {
            (0..60).for_each(|x| {
                drop(
                    g.sprite(&sheets[(x % count) as usize], centre(x, 0))
                        .source((600.0, 500.0, 1.0, 1.0)),
                )
            });
        });
        assert_pixels(&image, 0, |x, _| color(x));
        let (stats, bytes) = (gfx.stats(), u64::from(width * height * count * 4));
        assert!(
            stats.draw_calls == 1 && stats.texture_bytes < bytes + MIB,
            "{width}x{height}: {stats:?}"
        );
    }
}

#[test]
fn an_edit_sends_only_what_changed_and_looks_like_a_new_texture() {
    let (mut gfx, mut random) = (gfx(150, 130), Random::new(1));
    let forms: [fn(&Texture) -> Texture; 4] = [
        Texture::clone,
        |texture| texture.wrap(Wrap::Repeat),
        |texture| texture.region((13.0, 40.0, 121.0, 77.0)).wrap(Wrap::Mirror),
        |texture| texture.filter(Filter::Linear).mipmaps(Filter::Nearest),
    ];
    let sizes = |g: &mut Gfx, texture: &Texture| {
        [1.0, 0.5, 0.13, 0.02]
            .into_iter()
            .for_each(|scale| drop(g.sprite(texture, Vec2::ZERO).origin(Vec2::ZERO).scale(scale)))
    };
    for form in forms {
        let original = texture(147, 129, |x, y| [x as u8, y as u8, 7, 200]);
        let (edited, handle) = (form(&original), original.image().unwrap());
        frame(&mut gfx, |g| sizes(g, &edited));
        for round in 0..40 {
            let (x, y, color) = (random.range(0..150), random.range(0..130), random.color());
            let change = |image: &mut Image| match round % 8 {
                5 => {
                    image.paste(&Image::new(40, 40, color).unwrap(), (x as i32 - 20, y as i32 - 20))
                }
                6 => image.flip_x(),
                7 if round < 20 => image.rgba_mut()[x as usize] = 3,
                7 => *image = Image::new(147, 129, color).unwrap(),
                _ => image.set_pixel(x, y, color),
            };
            handle.edit(change).unwrap();
            let image = frame(&mut gfx, |g| sizes(g, &edited));
            assert!(round % 8 > 4 || gfx.stats().bytes_sent < 7000, "{:?}", gfx.stats());
            let anew = form(&Texture::new(Image::clone(&handle.get().unwrap())));
            assert!(image == frame(&mut gfx, |g| sizes(g, &anew)), "round {round}");
        }
    }
}

#[test]
fn pages_are_given_back_whatever_outlives_a_level() {
    let mut gfx = gfx(160, 32);
    let color = |index: usize| [index as u8, (index >> 8) as u8, 200, 255];
    let mut level: Vec<_> = (0..500).map(|index| (index, plain(256, 256, color(index)))).collect();
    level.iter().for_each(|(_, texture)| gfx.upload(texture).unwrap());
    let label = gfx.record(|g| drop(g.text("Kept", (100.0, 0.0)).size(17.0))).unwrap();
    let draw = |g: &mut Gfx, level: &[(usize, Texture)]| {
        g.text("Complete", (0.0, 8.0));
        g.batch(&label);
        level.iter().filter(|(index, _)| index % 40 == 0).for_each(|(index, texture)| {
            drop(g.sprite(texture, centre(*index as u32 / 40, 0)).size(1.0))
        });
    };
    let before = frame(&mut gfx, |g| draw(g, &level));
    assert!(gfx.stats().pages >= 8);
    level.retain(|(index, _)| index % 40 == 0);
    for _ in 0..170 {
        assert!(frame(&mut gfx, |g| draw(g, &level)) == before);
        assert!(gfx.stats().bytes_sent < 4096, "they are moved on the GPU");
    }
    assert!(gfx.stats().pages <= 2 && gfx.stats().texture_bytes < 33 * MIB, "{:?}", gfx.stats());
    drop((label, level));
    idle(&mut gfx, 170);
    assert!(gfx.stats().pages == 1 && gfx.stats().texture_bytes < 17 * MIB, "{:?}", gfx.stats());
}

#[test]
fn still_text_is_rasterised_once_and_only_where_it_is_seen() {
    let mut gfx = gfx(320, 200);
    let close_up = |g: &mut Gfx| {
        g.with(&Camera::centered_on((8.0, 12.0)).zoom(30.0), |g| {
            g.text("The quick brown fox jumps over the lazy dog", (0.0, 0.0))
                .size(24.0)
                .outline(1.0, Color::BLUE);
            g.text("Far away", (0.0, 900.0));
        });
    };
    frame(&mut gfx, close_up);
    assert!(gfx.stats().glyphs <= 4, "{:?}", gfx.stats());

    // Together these pass the cache's limit.
    let pile = |g: &mut Gfx| {
        ('A'..='L').for_each(|letter| drop(g.text(letter, (160.0, 100.0)).size(1000.0).centered()))
    };
    let first = frame(&mut gfx, pile);
    assert!(gfx.stats().glyph_bytes > 16 * MIB);
    for _ in 0..8 {
        assert!(frame(&mut gfx, pile) == first && gfx.stats().bytes_sent < 4096);
    }
}

#[test]
fn culling_text_changes_no_pixel() {
    let (mut gfx, mut random) = (gfx(48, 48), Random::new(2));
    for _ in 0..150 {
        let (size, turn) = (random.range(8.0..130.0), *random.pick(&[0.0, 0.0, 1.0, 3.0]).unwrap());
        let place =
            random.point_in((-3.0 * size, -2.0 * size, 3.0 * size + 60.0, 2.0 * size + 60.0));
        let draw = |g: &mut Gfx| {
            drop(
                g.text("jÅg— Wf\nQỆy_", place)
                    .size(size)
                    .rotation(turn)
                    .shadow((9.0, -7.0), Color::BLACK),
            )
        };
        let whole = gfx.record(draw).unwrap();
        let [culled, whole] = [&draw as Draw<'_>, &|g| drop(g.batch(&whole))]
            .map(|draw| frame(&mut gfx, |g| (g.clear(Color::GRAY), draw(g)).1));
        assert!(culled == whole);
    }
}

#[test]
fn loaded_sheets_wait_while_the_pages_grow_and_nothing_written_meanwhile_is_lost() {
    let folder = tempfile::tempdir().unwrap();
    Image::new(1024, 1024, Color::BLUE).unwrap().save_png(folder.path().join("0.png")).unwrap();
    (1..14).for_each(|index| {
        _ = std::fs::copy(folder.path().join("0.png"), folder.path().join(format!("{index}.png")))
            .unwrap()
    });
    let assets = koma_assets::Assets::new(koma_assets::Source::folder(folder.path()));
    let sheets: Vec<_> = (0..14)
        .map(|index| assets.load::<Texture>(&format!("{index}.png")).wait().unwrap())
        .collect();

    let (mut gfx, counter) = (gfx(16, 1), plain(1, 1, BLACK));
    gfx.set_upload_budget(Some(0.05));
    let (mut bytes_before, mut is_whole) = (0, false);
    for round in 0..200 {
        counter
            .image()
            .unwrap()
            .edit(|image| image.set_pixel(0, 0, [round, 0, 0, 255].into()))
            .unwrap();
        let image = frame(&mut gfx, |g| {
            g.sprite(&counter, centre(15, 0));
            sheets
                .iter()
                .zip(0..)
                .filter(|_| round > 0)
                .for_each(|(sheet, x)| drop(g.sprite(sheet, centre(x, 0)).size(1.0)));
        });
        assert_eq!(at(&image, 15, 0), [round, 0, 0, 255]);
        let shown = (0..14).filter(|&x| at(&image, x, 0) == BLUE).count();
        assert!(
            shown + (0..14).filter(|&x| at(&image, x, 0) == BLACK).count() == 14
                && (round > 2 || shown < 14)
        );
        (bytes_before, is_whole) = (bytes_before.max(gfx.stats().texture_bytes), shown == 14);
    }
    assert!(
        is_whole && gfx.stats().pages == 4 && gfx.stats().texture_bytes < bytes_before,
        "{:?}",
        gfx.stats()
    );
}
