//! Images to and from file formats.

use std::io::Cursor;
use std::path::Path;

use image::codecs::{gif::GifDecoder, png::PngDecoder, webp::WebPDecoder};
use image::metadata::Orientation;
use image::{
    AnimationDecoder, ColorType, DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbaImage,
};

use crate::budget::Budget;
use crate::loader::DEFAULT_SIZE_LIMIT;
use crate::{Aseprite, AssetFile, Decode, DecodeError, Image, ImageError};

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
    /// Decodes the contents of a PNG, JPEG, GIF, WebP, BMP, TGA, QOI or Aseprite file. EXIF orientation is
    /// applied, and an animation gives its first frame.
    ///
    /// # Errors
    /// If the format is unknown, the data is damaged, or the image would take over 512 MiB.
    pub fn decode(bytes: &[u8]) -> Result<Self, ImageError> {
        let budget = Budget::new("".into(), DEFAULT_SIZE_LIMIT);
        decode_first(bytes, &budget, &|what| log::warn!(target: "koma::assets", "an image: {what}"))
    }

    /// For Koma's other crates: decodes a picture that is written into a file, under that file's size limit.
    #[doc(hidden)]
    pub fn decode_within(bytes: &[u8], file: &AssetFile) -> Result<Self, ImageError> {
        decode_first(bytes, &file.budget, &|what| file.warn(what, what))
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
        crate::platform::files::write(path, png.get_ref()).map_err(|error| fail(error.to_string()))
    }
}

fn decode_first(bytes: &[u8], budget: &Budget, warn: &dyn Fn(&str)) -> Result<Image, ImageError> {
    if Aseprite::is_one(bytes) {
        return Ok(Aseprite::decode(bytes, 1, budget, warn)?.frames.swap_remove(0).0);
    }
    decode_still(bytes, format_of(bytes)?, budget).map_err(|failure| failure.0)
}

fn format_of(bytes: &[u8]) -> Result<ImageFormat, ImageError> {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Qoi, Tga, WebP};
    // TGA has no signature, but few other files have its map type, image type and depth here.
    let is_tga = matches!(
        (bytes, bytes.get(16)),
        ([_, 0 | 1, 1..=3 | 9..=11, ..], Some(8 | 15 | 16 | 24 | 32))
    );
    match image::guess_format(bytes) {
        Ok(format @ (Png | Jpeg | Gif | WebP | Bmp | Qoi)) => Ok(format),
        _ if is_tga => Ok(Tga),
        _ => Err(super::foreign::refusal(bytes)),
    }
}

/// Counts an image's pixels toward the budget, if there is also room for so many bytes of work on each.
fn admit((width, height): (u32, u32), work: u64, budget: &Budget) -> Result<(), ImageError> {
    let pixels = u64::from(width) * u64::from(height);
    // Even the smallest takes this much to keep track of.
    let (kept, work) = (pixels.saturating_mul(4).max(128), pixels.saturating_mul(work));
    let refusal = |bytes| ImageError::TooLarge { width, height, bytes, limit: budget.limit };
    budget.keep(kept).map_err(|_| refusal(budget.kept().saturating_add(kept)))?;
    if work > budget.working_room() {
        Err(refusal(budget.kept().saturating_add(work)))
    } else {
        Ok(())
    }
}

fn decode_still(bytes: &[u8], format: ImageFormat, budget: &Budget) -> Result<Image, Failure> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits(budget));
    let mut decoder = reader.into_decoder()?;
    let (color, orientation) = (decoder.color_type(), decoder.orientation()?);
    let depth = u64::from(color.bytes_per_pixel());
    let is_eight_bit = color.bytes_per_pixel() == color.channel_count();
    let work = match format {
        // Every coefficient is kept until the last scan.
        ImageFormat::Jpeg if jpeg_segments(bytes).any(|rest| rest.starts_with(&[0xff, 0xc2])) => 6,
        ImageFormat::WebP | ImageFormat::Gif => 4,
        ImageFormat::Tga => 2,
        _ if is_eight_bit => 0,
        _ => depth,
    };
    let turned = if orientation == Orientation::NoTransforms { 0 } else { 4 };
    admit(decoder.dimensions(), work.max(turned), budget)?;
    // The JPEG decoder would fill what is missing with grey.
    if format == ImageFormat::Jpeg && !jpeg_is_whole(bytes) {
        return Err(ImageError::Damaged("the file is cut off".to_owned()).into());
    }
    let mut decoded = DynamicImage::from(match is_eight_bit {
        true => read_widened(decoder)?,
        false => DynamicImage::from_decoder(decoder)?.into_rgba8(),
    });
    decoded.apply_orientation(orientation);
    let mut pixels = decoded.into_rgba8();
    if let Some([r, g, b]) = (format == ImageFormat::Gif).then(|| gif_clear_color(bytes)).flatten()
    {
        pixels.pixels_mut().filter(|pixel| pixel[3] == 0).for_each(|pixel| pixel.0 = [r, g, b, 0]);
    }
    Ok(Image::from_rgba(pixels.width(), pixels.height(), pixels.into_raw())?)
}

/// Reads grey or colour bytes and spreads them out to RGBA in place, so that they need no second buffer.
fn read_widened(decoder: impl ImageDecoder) -> Result<RgbaImage, Failure> {
    let ((width, height), channels) =
        (decoder.dimensions(), usize::from(decoder.color_type().channel_count()));
    let (mut image, count) = (RgbaImage::new(width, height), width as usize * height as usize);
    let bytes: &mut [u8] = &mut image;
    decoder.read_image(&mut bytes[..count * channels])?;
    for index in (0..if channels < 4 { count } else { 0 }).rev() {
        let pixel = match bytes[index * channels..][..channels] {
            [r, g, b] => [r, g, b, 255],
            [grey, alpha] => [grey, grey, grey, alpha],
            ref grey => [grey[0], grey[0], grey[0], 255],
        };
        bytes[index * 4..][..4].copy_from_slice(&pixel);
    }
    Ok(image)
}

/// The colour under a GIF's clear pixels. Those outside its first frame get it too, so that they
/// all agree for a reader that ignores alpha.
fn gif_clear_color(bytes: &[u8]) -> Option<[u8; 3]> {
    let mut decoder = gif::DecodeOptions::new().read_info(bytes).ok()?;
    let index = decoder.next_frame_info().ok()??.transparent?;
    decoder.palette().ok()?.as_chunks().0.get(usize::from(index)).copied()
}

/// Bounds what a decoder allocates for itself. A small limit must still leave room for its tables.
fn limits(budget: &Budget) -> image::Limits {
    let mut limits = image::Limits::no_limits();
    limits.max_alloc = Some(budget.working_room().max(16 << 20));
    limits
}

/// The rest of the file from each segment before the first scan, and last from that scan.
fn jpeg_segments(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::successors(bytes.get(2..), |rest| {
        let [0xff, 0xc0..=0xcf | 0xdb..=0xfe, high, low, ..] = **rest else { return None };
        Some(rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default())
    })
}

/// Whether an end marker follows the first scan. The segments before it are skipped, since a
/// thumbnail in them has an end marker of its own.
fn jpeg_is_whole(bytes: &[u8]) -> bool {
    let scans = jpeg_segments(bytes).last().unwrap_or_default();
    scans.windows(2).rev().any(|marker| marker == [0xff, 0xd9])
}

impl Decode for Image {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        Ok(Self::decode_within(file.bytes(), file)?)
    }
}

/// The frames of an animated GIF, WebP or PNG or of an Aseprite file, each whole. Any other image gives one frame.
#[derive(Clone, Debug, PartialEq)]
pub struct ImageFrames {
    frames: Vec<(Image, f32)>,
}

impl ImageFrames {
    /// Each frame with the seconds that it shows for. There is at least one.
    pub fn frames(&self) -> &[(Image, f32)] {
        &self.frames
    }

    /// The same, with no copy.
    pub fn into_frames(self) -> Vec<(Image, f32)> {
        self.frames
    }
}

impl Decode for ImageFrames {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        if Aseprite::is_one(file.bytes()) {
            return Ok(Self { frames: Aseprite::read(file)?.frames });
        }
        Ok(Self { frames: decode_frames(file.bytes(), &file.budget).map_err(|failure| failure.0)? })
    }
}

fn decode_frames(bytes: &[u8], budget: &Budget) -> Result<Vec<(Image, f32)>, Failure> {
    /// The picture so far, the one to go back to, and the part being decoded.
    const WORK: u64 = 12;
    let (format, reader) = (format_of(bytes)?, Cursor::new(bytes));
    let checked = |decoder: &mut dyn ImageDecoder| -> Result<(), Failure> {
        admit(decoder.dimensions(), WORK, budget)?;
        Ok(decoder.set_limits(limits(budget))?)
    };
    let animation = match format {
        ImageFormat::Gif => {
            let mut decoder = GifDecoder::new(reader)?;
            Some(checked(&mut decoder).map(|()| decoder.into_frames())?)
        }
        ImageFormat::WebP => match WebPDecoder::new(reader)? {
            mut decoder if decoder.has_animation() => {
                Some(checked(&mut decoder).map(|()| decoder.into_frames())?)
            }
            _ => None,
        },
        ImageFormat::Png => match PngDecoder::with_limits(reader, limits(budget))? {
            mut decoder if decoder.is_apng()? => {
                checked(&mut decoder)?;
                Some(decoder.apng()?.into_frames())
            }
            _ => None,
        },
        _ => None,
    };
    let mut frames = Vec::new();
    for frame in animation.into_iter().flatten() {
        let frame = frame?;
        let seconds = std::time::Duration::from(frame.delay()).as_secs_f32();
        let pixels = frame.into_buffer();
        // How many there are shows only at the end, so each after the first is counted as it comes.
        if !frames.is_empty() {
            admit(pixels.dimensions(), WORK, budget)?;
        }
        // As in browsers, a delay of a hundredth or less means that none was chosen.
        frames.push((
            Image::from_rgba(pixels.width(), pixels.height(), pixels.into_raw())?,
            if seconds > 0.0101 { seconds } else { 0.1 },
        ));
    }
    if frames.is_empty() {
        frames.push((decode_still(bytes, format, budget)?, 0.1));
    }
    Ok(frames)
}
