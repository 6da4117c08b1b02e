use std::io::Cursor;

use image::{ImageFormat, RgbImage, RgbaImage};
use koma_assets::{Handle, Image, ImageError, ImageFrames};
use koma_math::{Color, Rect};

use crate::folder_with;

fn ramp() -> Image {
    Image::from_fn(16, 8, |x, y| Color::rgb8(x as u8 * 16, y as u8 * 32, 99)).unwrap()
}

fn encoded(format: ImageFormat) -> Vec<u8> {
    let pixels: RgbImage = image::buffer::ConvertBuffer::convert(
        &RgbaImage::from_raw(16, 8, ramp().rgba().to_vec()).unwrap(),
    );
    let mut file = Cursor::new(Vec::new());
    pixels.write_to(&mut file, format).unwrap();
    file.into_inner()
}

#[test]
fn every_format_is_known_by_its_contents_and_a_cut_off_file_is_an_error() {
    use ImageFormat::*;
    for format in [Png, Jpeg, Gif, WebP, Bmp, Tga, Qoi] {
        let file = encoded(format);
        let (_folder, assets) = folder_with(&[("misnamed.png", &file)]);
        let image = assets.load::<Handle<Image>>("misnamed.png").wait().unwrap();
        let worst = image.rgba().iter().zip(ramp().rgba()).map(|(a, b)| a.abs_diff(*b)).max();
        assert!(
            image.size() == ramp().size() && worst <= Some(if format == Jpeg { 16 } else { 0 }),
            "{format:?}"
        );
        assert!(Image::decode(&file[..file.len() - 40]).is_err(), "{format:?}");
    }
    assert!(matches!(Image::decode(&[]), Err(ImageError::UnknownFormat)));
    for (bytes, name) in [
        (&b"<?xml version=\"1.0\"?>\n<svg/>"[..], "SVG"),
        (b"8BPS\0\x01", "Photoshop"),
        (b"version https://git-lfs", "git lfs pull"),
    ] {
        assert!(Image::decode(bytes).unwrap_err().to_string().contains(name));
    }
}

#[test]
fn exif_orientation_is_applied() {
    let jpeg = encoded(ImageFormat::Jpeg);
    // One entry: orientation 6, a quarter turn clockwise.
    let exif =
        b"\xff\xe1\0\x22Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let (upright, turned) = (
        Image::decode(&jpeg).unwrap(),
        Image::decode(&[&jpeg[..2], exif, &jpeg[2..]].concat()).unwrap(),
    );
    assert_eq!(turned, Image::from_fn(8, 16, |x, y| upright.pixel(y, 7 - x).unwrap()).unwrap());
}

#[test]
fn a_small_file_that_declares_a_huge_image_is_refused() {
    let qoi =
        [&b"qoif"[..], &19_000_u32.to_be_bytes(), &19_000_u32.to_be_bytes(), &[4, 0], &[0; 16]]
            .concat();
    let tga = [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 255, 255, 255, 32, 8];
    let mut gif = encoded(ImageFormat::Gif);
    gif[6..10].fill(255);
    let mut bmp = encoded(ImageFormat::Bmp);
    bmp[18..26].copy_from_slice(&[40_000_u32.to_le_bytes(); 2].concat());
    for file in [&qoi[..], &tga, &gif, &bmp] {
        assert!(
            matches!(Image::decode(file), Err(ImageError::TooLarge { limit: 536_870_912, .. })),
            "{:?}",
            Image::decode(file)
        );
    }

    let (_folder, mut assets) = folder_with(&[("a.png", &encoded(ImageFormat::Png))]);
    assets.set_size_limit(511);
    assert!(
        assets
            .load::<Handle<Image>>("a.png")
            .wait()
            .unwrap_err()
            .to_string()
            .contains("16x8 pixels it needs 512 bytes")
    );
}

#[test]
fn an_animation_gives_whole_frames_with_their_times_within_the_limit() {
    let mut gif = Vec::new();
    let frame = |level: u8, millis: u32| {
        image::Frame::from_parts(
            RgbaImage::from_pixel(20, 20, [level, 0, 0, 255].into()),
            0,
            0,
            image::Delay::from_numer_denom_ms(millis, 1),
        )
    };
    image::codecs::gif::GifEncoder::new(&mut gif)
        .encode_frames([frame(10, 50), frame(20, 250), frame(30, 0)])
        .unwrap();
    let (_folder, mut assets) =
        folder_with(&[("a.gif", &gif), ("b.gif", &gif), ("still.png", &encoded(ImageFormat::Png))]);
    let expected = [(10, 0.05), (20, 0.25), (30, 0.1)]
        .map(|(level, seconds)| (Image::new(20, 20, Color::rgb8(level, 0, 0)).unwrap(), seconds));
    assert_eq!(assets.load::<Handle<ImageFrames>>("a.gif").wait().unwrap().frames(), expected);
    assert_eq!(
        assets.load::<Handle<ImageFrames>>("still.png").wait().unwrap().frames()[0].0,
        ramp()
    );
    assets.set_size_limit(4000);
    assert!(
        assets
            .load::<Handle<ImageFrames>>("b.gif")
            .wait()
            .unwrap_err()
            .to_string()
            .contains("4800 bytes")
    );
}

#[test]
fn pixels_can_be_cropped_pasted_and_flipped() {
    let pixel = |x, y| ramp().pixel(x, y).unwrap();
    assert_eq!(
        ramp().crop((14.0, -3.0, 9.0, 5.0)).unwrap(),
        Image::from_fn(2, 2, |x, y| pixel(14 + x, y)).unwrap()
    );
    assert!(
        ramp().crop((16.0, 0.0, 4.0, 4.0)).is_err()
            && Image::new(1 << 20, 1 << 20, Color::RED).is_err()
    );

    let mut canvas = Image::new(6, 6, Color::TRANSPARENT).unwrap();
    assert_eq!(canvas.visible_bounds(), None);
    for far in [(i32::MIN, 0), (i32::MAX, i32::MAX), (-13, 4)] {
        canvas.paste(&ramp(), far);
    }
    assert_eq!(
        (canvas.visible_bounds(), canvas.pixel(0, 5)),
        (Some(Rect::new(0.0, 4.0, 3.0, 2.0)), Some(pixel(13, 1)))
    );

    let mut flipped = ramp();
    flipped.flip_y();
    assert_eq!(flipped, Image::from_fn(16, 8, |x, y| pixel(x, 7 - y)).unwrap());
    flipped.flip_x();
    assert_eq!(flipped.pixel(0, 0), Some(pixel(15, 7)));
}
