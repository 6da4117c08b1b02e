//! The sheets of other tools, and the leftovers that they keep.

use koma_math::Random;
use serde_json::json;

use crate::*;

/// Loads the first file from beside some pictures.
fn load(name: &str, text: &str, pictures: &[(&str, &Image)]) -> Result<Sheet, String> {
    let folder = tempfile::tempdir().unwrap();
    pictures.iter().for_each(|(name, image)| image.save_png(folder.path().join(name)).unwrap());
    std::fs::write(folder.path().join(name), text.replace('\n', "\r\n")).unwrap();
    Assets::new(Source::folder(folder.path()))
        .load::<Sheet>(name)
        .wait()
        .map_err(|error| error.to_string())
}

fn turned_clockwise(image: &Image) -> Image {
    Image::from_fn(image.height(), image.width(), |x, y| {
        image.pixel(y, image.height() - 1 - x).unwrap()
    })
    .unwrap()
}

#[test]
fn a_trimmed_and_turned_frame_comes_back_whole_from_every_format() {
    let (mut gfx, mut random) = (Gfx::new(1, 1).unwrap(), Random::new(1));
    for round in 0..60 {
        let [x, y, left, top, right, bottom] = [(); 6].map(|()| random.range(0..5_u32));
        let (w, h, is_turned) =
            (random.range(1..6_u32), random.range(1..6_u32), random.chance(0.6));
        let (full_w, full_h) = (left + w + right, top + h + bottom);
        let (stored_w, stored_h) = if is_turned { (h, w) } else { (w, h) };
        let degrees = random.range(0..4_u32) * 90;
        let (text, turns) = match round % 4 {
            0 => (
                format!(
                    r#"<TextureAtlas imagePath="p.png"><SubTexture name="a" x="{x}" y="{y}" width="{stored_w}" height="{stored_h}" rotated="{is_turned}" frameX="-{left}" frameY="-{top}" frameWidth="{full_w}" frameHeight="{full_h}"/></TextureAtlas>"#
                ),
                u32::from(is_turned),
            ),
            1 => (
                format!(
                    "\np.png\nsize: 12,12\nformat: RGBA8888\nfilter: Nearest,Nearest\nrepeat: none\na\n  rotate: {is_turned}\n  xy: {x}, {y}\n  size: {w}, {h}\n  orig: {full_w}, {full_h}\n  offset: {left}, {bottom}\n  index: -1\n"
                ),
                3 * u32::from(is_turned),
            ),
            2 => (
                format!(
                    "p.png\n\tsize:12,12\na\n\tbounds:{x},{y},{w},{h}\n\toffsets:{left},{bottom},{full_w},{full_h}\n\trotate:{degrees}\n"
                ),
                (4 - degrees / 90) % 4,
            ),
            _ => {
                let frame = json!({ "filename": "a", "frame": { "x": x, "y": y, "w": w, "h": h }, "rotated": is_turned, "spriteSourceSize": { "x": left, "y": top, "w": w, "h": h }, "sourceSize": { "w": full_w, "h": full_h } });
                (
                    json!({ "textures": [{ "image": "p.png", "frames": [frame] }] }).to_string(),
                    u32::from(is_turned),
                )
            }
        };
        let [mut page, mut whole] = [(12, 12), (full_w, full_h)]
            .map(|(width, height)| Image::new(width, height, Color::TRANSPARENT).unwrap());
        page.paste(
            &(0..turns).fold(chart(w, h), |image, _| turned_clockwise(&image)),
            (x as i32, y as i32),
        );
        whole.paste(&chart(w, h), (left as i32, top as i32));
        // With no extension to go by.
        let sheet = load("sheet", &text, &[("p.png", &page)]).unwrap();
        assert_eq!(frame_picture(&mut gfx, &sheet, 0).rgba(), whole.rgba(), "{text}");
    }
}

/// The red of the top left pixel of each of an animation's first frames; `None` where it is clear.
fn reds<const N: usize>(sheet: &Sheet, animation: &str) -> [Option<u8>; N] {
    let mut sprite = AnimatedSprite::playing(&sheet.clone().origin(Vec2::ZERO), animation).unwrap();
    let mut gfx = Gfx::new(1, 1).unwrap();
    std::array::from_fn(|frame| {
        gfx.clear(Color::BLACK);
        sprite.set_frame(frame);
        sprite.draw(&mut gfx);
        Some(gfx.screenshot().unwrap().pixel(0, 0).unwrap().to_rgba8())
            .filter(|pixel| pixel[2] > 0)
            .map(|pixel| pixel[0])
    })
}

#[test]
fn an_animation_goes_across_pages_and_a_split_is_a_nine_slice() {
    let pictures =
        [("a.png", &chart(8, 8)), ("b.png", &Image::new(2, 2, Color::rgb8(99, 0, 255)).unwrap())];
    let atlas = "a.png\nsize:8,8\nrun\nindex:10\nbounds:7,0,1,1\nrun\nindex:2\nbounds:3,0,1,1\npanel\nbounds:1,1,7,6\nsplit:1,2,3,1\n\nb.png\nsize:2,2\nrun\nindex:9\nbounds:0,0,1,1\n";
    let frame = |name: &str, x: u32| json!({ "filename": name, "frame": { "x": x, "y": 0, "w": 1, "h": 1 } });
    let phaser = json!({ "textures": [{ "image": "a.png", "frames": [frame("run/10", 7), frame("run/2", 3)] }, { "image": "b.png", "frames": [frame("run/9", 0)] }] });
    let sheets = [
        load("s.atlas", atlas, &pictures).unwrap(),
        load("s.json", &phaser.to_string(), &pictures).unwrap(),
    ];
    assert!(sheets.iter().all(|sheet| reds(sheet, "run") == [3, 99, 7].map(Some)));
    let (texture, middle) = sheets[0].nine_slice("panel").unwrap();
    assert_eq!((texture.size(), middle), (vec2(7.0, 6.0), Rect::new(1.0, 3.0, 4.0, 2.0)));
}

#[test]
fn leftovers_cost_one_warning_and_the_rest_loads() {
    let xml = |picture: &str, x: u32| {
        format!(
            r#"<TextureAtlas imagePath="{picture}"><SubTexture name="go1" x="1" y="0" width="1" height="1"/><SubTexture name="go2" x="{x}" y="0" width="1" height="1"/></TextureAtlas>"#
        )
    };
    let export = |names: [&str; 2], meta: serde_json::Value| {
        let frame = |index: usize| json!({ "filename": names[index], "frame": { "x": index + 1, "y": 0, "w": 1, "h": 1 }, "duration": 100 });
        json!({ "frames": [frame(0), frame(1)], "meta": meta }).to_string()
    };
    let tagged =
        json!({ "image": "small.png", "frameTags": [{ "name": "go", "from": 0, "to": 2 }] });
    let cases = [
        (
            xml("sprites.png", 2),
            [Some(1), Some(2), Some(2)],
            "\"sprites.png\" is missing, so \"left over.png\" is used",
        ),
        (xml("small.png", 6), [Some(1), Some(6), Some(6)], "so \"left over.png\" is used"),
        (xml("art/small.png", 2), [Some(1), Some(2), Some(2)], "beside it is used"),
        (
            xml("small.png", 60),
            [Some(1), None, None],
            "its frame \"go2\" lies outside \"small.png\"",
        ),
        (
            export(["hero 0.ase", "hero 2.ase"], tagged.clone()),
            [Some(1), None, Some(2)],
            "Ignore Empty",
        ),
        (
            export(["a", "b"], tagged),
            [Some(1), Some(2), Some(2)],
            "its tag \"go\" has frames 0 to 2",
        ),
    ];
    for (text, expected, words) in cases {
        let warnings = logged::warnings("left over.txt", || {
            let sheet = load(
                "left over.txt",
                &text,
                &[("small.png", &chart(4, 1)), ("left over.png", &chart(8, 1))],
            );
            assert_eq!(reds(&sheet.unwrap(), "go"), expected, "{text}");
        });
        assert!(matches!(&warnings[..], [only] if only.contains(words)), "{warnings:?}");
    }
}

#[test]
fn what_is_no_sheet_is_refused_by_name() {
    let cases = [
        ("<svg xmlns=\"\"/>", "an SVG drawing"),
        ("<map/>", "no SubTexture"),
        ("p.png\na\n  xy: 1, two\n", "at line 2, needs 2 numbers for xy"),
        (
            "<TextureAtlas imagePath=\"gone.png\"><SubTexture name=\"a\" width=\"1\" height=\"1\"/></TextureAtlas>",
            "gone.png",
        ),
    ];
    for (text, cause) in cases {
        let error = load("sheet.xml", text, &[]).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_definition_may_have_comments_trailing_commas_and_points_in_whole_numbers() {
    let text = "// Ünits\n{ /* \"a\" */ \"grid\": { \"imageName\": \"p\", \"columns\": 8.0, \"rows\": 1e0, },\n \"animations\": { \"a//\\\"/*,]\": { \"*\": { \"imageNames\": [\"3\", \"5\", // last\n ] } } }, }";
    let pictures = [("p.png", &chart(8, 1))];
    assert_eq!(reds(&load("d.json", text, &pictures).unwrap(), "a//\"/*,]"), [Some(3), Some(5)]);
    for (old, new, cause) in
        [("8.0", "8.5", "line 2"), ("[\"3\",", "[,", "line 3"), ("\"a\" */", "", "line 2")]
    {
        let error = load("d.json", &text.replace(old, new), &pictures).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

/// Two frames of one pixel, with reds of 10 and 20, that last 0.2 s and 0.1 s.
fn animated(format: image::ImageFormat) -> Vec<u8> {
    let stills = [(10, 200_u16), (20, 100)].map(|(red, milliseconds)| {
        let mut bytes = std::io::Cursor::new(Vec::new());
        image::write_buffer_with_format(
            &mut bytes,
            &[red, 0, 255, 255],
            1,
            1,
            image::ColorType::Rgba8,
            format,
        )
        .unwrap();
        (bytes.into_inner(), milliseconds)
    });
    if format == image::ImageFormat::WebP {
        let chunk =
            |name: &[u8], body: &[u8]| [name, &(body.len() as u32).to_le_bytes(), body].concat();
        let frames = stills.map(|(still, length)| {
            chunk(b"ANMF", &[&[0; 12][..], &length.to_le_bytes(), &[0, 2], &still[12..]].concat())
        });
        let header = [
            &b"WEBP"[..],
            &chunk(b"VP8X", &[0x12, 0, 0, 0, 0, 0, 0, 0, 0, 0]),
            &chunk(b"ANIM", &[0; 6]),
        ];
        return chunk(b"RIFF", &[header.concat(), frames.concat()].concat());
    }
    let chunk = |parts: &[&[u8]]| {
        let (body, mut sum) = (parts.concat(), flate2::Crc::new());
        sum.update(&body);
        [&(body.len() as u32 - 4).to_be_bytes()[..], &body, &sum.sum().to_be_bytes()].concat()
    };
    let longs =
        |longs: &[u32]| longs.iter().flat_map(|long| long.to_be_bytes()).collect::<Vec<_>>();
    let control = |number: u32, length: u16| {
        chunk(&[b"fcTL", &longs(&[number, 1, 1, 0, 0]), &length.to_be_bytes(), &[3, 232, 0, 0]])
    };
    let [(first, long), (second, short)] = &stills;
    let (header, end) = (33, first.len() - 12);
    let next = chunk(&[b"fdAT", &longs(&[2]), &second[header + 8..second.len() - 16]]);
    [
        &first[..header],
        &chunk(&[b"acTL", &longs(&[2, 0])]),
        &control(0, *long),
        &first[header..end],
        &control(1, *short),
        &next,
        &first[end..],
    ]
    .concat()
}

#[test]
fn an_animated_webp_or_png_is_a_sheet() {
    for format in [image::ImageFormat::WebP, image::ImageFormat::Png] {
        let sheet = Assets::new(Source::embedded([("a", animated(format))]))
            .load::<Sheet>("a")
            .wait()
            .unwrap();
        let mut sprite = AnimatedSprite::new(&sheet);
        let frames = [(); 3].map(|()| (sprite.update(0.11), sprite.frame()).1);
        assert_eq!(
            (reds(&sheet, "default"), frames),
            ([Some(10), Some(20)], [0, 1, 0]),
            "{format:?}"
        );
    }
}
