//! Images to and from file formats.

use std::io::Cursor;
use std::path::Path;

use image::{ColorType, DynamicImage, ImageDecoder, ImageFormat, ImageReader};

use crate::{AssetFile, Decode, DecodeError, Image, ImageError};

impl Image {
    /// Decodes an image file's contents, whose format is told from the contents themselves.
    ///
    /// # Errors
    /// If the format is unknown or the data is damaged.
    pub fn decode(bytes: &[u8]) -> Result<Self, ImageError> {
        let format = image::guess_format(bytes).map_err(|_| ImageError::UnknownFormat)?;
        decode_as(bytes, format).map_err(|error| ImageError::Damaged(error.to_string()))?
    }

    /// Writes a PNG file, making its folder if need be.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), ImageError> {
        let path = path.as_ref();
        let fail = |cause: String| ImageError::Save { path: path.to_owned(), cause };
        if let Some(folder) = path.parent() {
            std::fs::create_dir_all(folder).map_err(|error| fail(error.to_string()))?;
        }
        let (width, height, format) = (self.width, self.height, ImageFormat::Png);
        image::save_buffer_with_format(path, &self.rgba, width, height, ColorType::Rgba8, format)
            .map_err(|error| fail(error.to_string()))
    }
}

fn decode_as(bytes: &[u8], format: ImageFormat) -> image::ImageResult<Result<Image, ImageError>> {
    let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder()?;
    image::Limits::default().reserve(decoder.total_bytes())?;
    let orientation = decoder.orientation()?;
    let mut decoded = DynamicImage::from_decoder(decoder)?;
    decoded.apply_orientation(orientation);
    let pixels = decoded.into_rgba8();
    Ok(Image::from_rgba(pixels.width(), pixels.height(), pixels.into_raw()))
}

impl Decode for Image {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        Ok(Image::decode(file.bytes())?)
    }
}
