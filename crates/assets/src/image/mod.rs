mod aseprite;
mod changes;
mod codec;
mod edit;
mod foreign;

pub use aseprite::{Aseprite, AsepriteSlice, AsepriteTag};

use std::fmt;

use koma_math::{Color, UVec2, uvec2};

use self::changes::Changes;
pub use self::changes::ImageMark;
pub use self::codec::ImageFrames;

/// The most pixels that an image made in code may have: 2 GiB of them.
const MAX_PIXELS: u64 = 1 << 29;

/// Why an image could not be made, read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// A side is zero, or there are too many pixels.
    #[error("an image of {width}x{height} pixels is not possible: it needs 1 to {limit} pixels")]
    #[non_exhaustive]
    Size {
        /// The width that was asked for.
        width: u32,
        /// The height that was asked for.
        height: u32,
        /// The most pixels allowed.
        limit: u64,
    },
    /// The file declares more pixels than the size limit allows.
    #[error(
        "at {width}x{height} pixels it needs {bytes} bytes, past the limit of {limit}; if it is meant to, raise that with set_size_limit"
    )]
    #[non_exhaustive]
    TooLarge {
        /// Its width.
        width: u32,
        /// Its height.
        height: u32,
        /// What it would take once decoded, counting every frame so far.
        bytes: u64,
        /// The limit.
        limit: u64,
    },
    /// The bytes do not match the size.
    #[error("the image needs {expected} bytes (4 for each pixel), but {actual} were given")]
    #[non_exhaustive]
    Length {
        /// Width times height times four.
        expected: usize,
        /// What was given.
        actual: usize,
    },
    /// The data is not of a known format.
    #[error(
        "it is not a PNG, JPEG, GIF, WebP, BMP, TGA, QOI or Aseprite image; export it as one of these"
    )]
    UnknownFormat,
    /// The data is of a format that is known, but is not read.
    #[error("it is {kind}, which is not supported; {remedy}")]
    #[non_exhaustive]
    Unsupported {
        /// What it is.
        kind: &'static str,
        /// What to do.
        remedy: &'static str,
    },
    /// The data is damaged, or uses a part of its format that is not supported.
    #[error("the image is damaged or unsupported ({0}); export it again")]
    Damaged(String),
    /// The file could not be written.
    #[error("the image could not be saved to \"{}\": {cause}", .path.display())]
    #[non_exhaustive]
    Save {
        /// Where it was to go.
        path: std::path::PathBuf,
        /// What went wrong.
        cause: String,
    },
}

/// Pixels in memory: RGBA bytes with straight alpha, top row first, with no padding.
///
/// ```
/// # use koma_assets::Image;
/// # use koma_math::Color;
/// let stripes = Image::from_fn(8, 8, |x, _| if x % 2 == 0 { Color::RED } else { Color::WHITE })?;
/// assert_eq!(stripes.pixel(2, 5), Some(Color::RED));
/// # Ok::<(), koma_assets::ImageError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    width: u32,
    height: u32,
    rgba: Vec<u8>,
    changes: Changes,
}

impl Image {
    /// An image of one colour.
    ///
    /// # Errors
    /// If a side is zero or the image would pass 2 GiB.
    pub fn new(width: u32, height: u32, color: Color) -> Result<Self, ImageError> {
        let pixels = pixel_count(width, height)?;
        Ok(Self {
            width,
            height,
            rgba: color.to_rgba8().repeat(pixels),
            changes: Changes::default(),
        })
    }

    /// An image whose pixels are computed from their column and row.
    ///
    /// # Errors
    /// If a side is zero or the image would pass 2 GiB.
    pub fn from_fn(
        width: u32,
        height: u32,
        mut color_at: impl FnMut(u32, u32) -> Color,
    ) -> Result<Self, ImageError> {
        let mut rgba = Vec::with_capacity(pixel_count(width, height)? * 4);
        for y in 0..height {
            for x in 0..width {
                rgba.extend(color_at(x, y).to_rgba8());
            }
        }
        Ok(Self { width, height, rgba, changes: Changes::default() })
    }

    /// An image that takes over RGBA bytes.
    ///
    /// # Errors
    /// If a side is zero, or the bytes are not four for each pixel.
    pub fn from_rgba(width: u32, height: u32, rgba: Vec<u8>) -> Result<Self, ImageError> {
        let expected = pixel_count(width, height)? * 4;
        if rgba.len() != expected {
            return Err(ImageError::Length { expected, actual: rgba.len() });
        }
        Ok(Self { width, height, rgba, changes: Changes::default() })
    }

    /// The number of columns.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The width and height.
    pub fn size(&self) -> UVec2 {
        uvec2(self.width, self.height)
    }

    /// All the pixels, four bytes each.
    pub fn rgba(&self) -> &[u8] {
        &self.rgba
    }

    /// All the pixels, to edit in place.
    pub fn rgba_mut(&mut self) -> &mut [u8] {
        self.changes.forget();
        &mut self.rgba
    }

    /// The colour of one pixel, or `None` outside the image.
    pub fn pixel(&self, x: u32, y: u32) -> Option<Color> {
        self.index(x, y).map(|index| self.rgba.as_chunks().0[index].into())
    }

    /// Sets one pixel. Outside the image it does nothing.
    pub fn set_pixel(&mut self, x: u32, y: u32, color: Color) {
        if let Some(index) = self.index(x, y) {
            self.rgba.as_chunks_mut().0[index] = color.to_rgba8();
            self.note_change(uvec2(x, y), uvec2(x + 1, y + 1));
        }
    }

    fn index(&self, x: u32, y: u32) -> Option<usize> {
        (x < self.width && y < self.height).then(|| y as usize * self.width as usize + x as usize)
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image({}x{})", self.width, self.height)
    }
}

fn pixel_count(width: u32, height: u32) -> Result<usize, ImageError> {
    match u64::from(width) * u64::from(height) {
        pixels @ 1..=MAX_PIXELS => Ok(pixels as usize),
        _ => Err(ImageError::Size { width, height, limit: MAX_PIXELS }),
    }
}
