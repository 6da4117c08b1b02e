//! Images to and from file formats.

use std::io::Cursor;
use std::path::Path;

use image::codecs::{gif::GifDecoder, png::PngDecoder, webp::WebPDecoder};
use image::{AnimationDecoder, ColorType, DynamicImage, ImageDecoder, ImageFormat, ImageReader};

use crate::loader::DEFAULT_SIZE_LIMIT;
use crate::{AssetFile, Decode, DecodeError, Image, ImageError};

impl From<image::ImageError> for Failure {
    fn from(error: image::ImageError) -> Self {
        Self(ImageError::Damaged(error.to_string()))
    }
}

impl From<ImageError> for Failure {
    fn from(error: ImageError) -> Self {
        Self(error)
    }
}

/// Lets `?` convert the `image` crate's errors without putting them in the public API.
struct Failure(ImageError);

impl Image {
    /// Decodes the contents of a PNG, JPEG, GIF, WebP, BMP, TGA or QOI file. EXIF orientation is
    /// applied, and an animation gives its first frame.
    ///
    /// # Errors
    /// If the format is unknown, the data is damaged, or the image would take over 512 MiB.
    pub fn decode(bytes: &[u8]) -> Result<Self, ImageError> {
        decode_still(bytes, format_of(bytes)?, DEFAULT_SIZE_LIMIT).map_err(|failure| failure.0)
    }

    /// Writes a PNG file, making its folder if need be.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), ImageError> {
        let path = path.as_ref();
        let fail = |cause: String| ImageError::Save { path: path.to_owned(), cause };
        let mut png = Cursor::new(Vec::new());
        image::write_buffer_with_format(
            &mut png,
            &self.rgba,
            self.width,
            self.height,
            ColorType::Rgba8,
            ImageFormat::Png,
        )
        .map_err(|error| fail(error.to_string()))?;
        let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all);
        folder
            .and_then(|()| std::fs::write(path, png.into_inner()))
            .map_err(|error| fail(error.to_string()))
    }
}

fn format_of(bytes: &[u8]) -> Result<ImageFormat, ImageError> {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Qoi, Tga, WebP};
    match (image::guess_format(bytes), bytes) {
        (Ok(format @ (Png | Jpeg | Gif | WebP | Bmp | Qoi)), _) => Ok(format),
        // TGA has no signature, but few other files have its map type, image type and depth here.
        (
            _,
            [
                _,
                0 | 1,
                1..=3 | 9..=11,
                _,
                _,
                _,
                _,
                _,
                _,
                _,
                _,
                _,
                _,
                _,
                _,
                _,
                8 | 15 | 16 | 24 | 32,
                ..,
            ],
        ) => Ok(Tga),
        _ => Err(ImageError::UnknownFormat),
    }
}

fn check_size((width, height): (u32, u32), bytes: u64, limit: u64) -> Result<(), ImageError> {
    let bytes = bytes.max((u64::from(width) * u64::from(height)).saturating_mul(4));
    if bytes > limit { Err(ImageError::TooLarge { width, height, bytes, limit }) } else { Ok(()) }
}

fn decode_still(bytes: &[u8], format: ImageFormat, limit: u64) -> Result<Image, Failure> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits(limit));
    let mut decoder = reader.into_decoder()?;
    check_size(decoder.dimensions(), decoder.total_bytes(), limit)?;
    // The JPEG decoder would fill what is missing with grey.
    if format == ImageFormat::Jpeg && !jpeg_is_whole(bytes) {
        return Err(ImageError::Damaged("the file is cut off".to_owned()).into());
    }
    let orientation = decoder.orientation()?;
    let mut decoded = DynamicImage::from_decoder(decoder)?;
    decoded.apply_orientation(orientation);
    let mut pixels = decoded.into_rgba8();
    if let Some([r, g, b]) = (format == ImageFormat::Gif).then(|| gif_clear_color(bytes)).flatten()
    {
        pixels.pixels_mut().filter(|pixel| pixel[3] == 0).for_each(|pixel| pixel.0 = [r, g, b, 0]);
    }
    Ok(Image::from_rgba(pixels.width(), pixels.height(), pixels.into_raw())?)
}

/// The colour under a GIF's clear pixels. Those outside its first frame get it too, so that they
/// all agree for a reader that ignores alpha.
fn gif_clear_color(bytes: &[u8]) -> Option<[u8; 3]> {
    let mut decoder = gif::DecodeOptions::new().read_info(bytes).ok()?;
    let index = decoder.next_frame_info().ok()??.transparent?;
    decoder.palette().ok()?.as_chunks().0.get(usize::from(index)).copied()
}

/// Bounds what a decoder allocates for itself. A small limit must still leave room for its tables.
fn limits(limit: u64) -> image::Limits {
    let mut limits = image::Limits::no_limits();
    limits.max_alloc = Some(limit.saturating_mul(2).max(64 << 20));
    limits
}

/// Whether an end marker follows the first scan. The segments before it are skipped, since a
/// thumbnail in them has an end marker of its own.
fn jpeg_is_whole(bytes: &[u8]) -> bool {
    let mut rest = bytes.get(2..).unwrap_or_default();
    while let [0xff, 0xc0..=0xcf | 0xdb..=0xfe, high, low, ..] = *rest {
        rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default();
    }
    rest.windows(2).rev().any(|marker| marker == [0xff, 0xd9])
}

impl Decode for Image {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        Ok(decode_still(file.bytes(), format_of(file.bytes())?, file.size_limit())
            .map_err(|failure| failure.0)?)
    }
}

/// The frames of an animated GIF, WebP or PNG, each whole. Any other image gives one frame.
#[derive(Clone, Debug, PartialEq)]
pub struct ImageFrames {
    frames: Vec<(Image, f32)>,
}

impl ImageFrames {
    /// Each frame with the seconds that it shows for. There is at least one.
    pub fn frames(&self) -> &[(Image, f32)] {
        &self.frames
    }
}

impl Decode for ImageFrames {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        Ok(Self {
            frames: decode_frames(file.bytes(), file.size_limit()).map_err(|failure| failure.0)?,
        })
    }
}

fn decode_frames(bytes: &[u8], limit: u64) -> Result<Vec<(Image, f32)>, Failure> {
    let (format, reader) = (format_of(bytes)?, Cursor::new(bytes));
    let checked = |decoder: &mut dyn ImageDecoder| -> Result<(), Failure> {
        check_size(decoder.dimensions(), 0, limit)?;
        Ok(decoder.set_limits(limits(limit.saturating_mul(2)))?)
    };
    let animation = match format {
        ImageFormat::Gif => {
            let mut decoder = GifDecoder::new(reader)?;
            Some(checked(&mut decoder).map(|()| decoder.into_frames())?)
        }
        ImageFormat::WebP => {
            let mut decoder = WebPDecoder::new(reader)?;
            checked(&mut decoder)?;
            decoder.has_animation().then(|| decoder.into_frames())
        }
        ImageFormat::Png => {
            let mut decoder = PngDecoder::with_limits(reader, limits(limit))?;
            checked(&mut decoder)?;
            if decoder.is_apng()? { Some(decoder.apng()?.into_frames()) } else { None }
        }
        _ => None,
    };
    let (mut frames, mut total) = (Vec::new(), 0);
    for frame in animation.into_iter().flatten() {
        let frame = frame?;
        let seconds = std::time::Duration::from(frame.delay()).as_secs_f32();
        let pixels = frame.into_buffer();
        total += pixels.len() as u64;
        check_size(pixels.dimensions(), total, limit)?;
        // As in browsers, a delay of a hundredth or less means that none was chosen.
        frames.push((
            Image::from_rgba(pixels.width(), pixels.height(), pixels.into_raw())?,
            if seconds > 0.0101 { seconds } else { 0.1 },
        ));
    }
    if frames.is_empty() {
        frames.push((decode_still(bytes, format, limit)?, 0.1));
    }
    Ok(frames)
}
