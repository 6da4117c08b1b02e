use std::collections::BTreeMap;

use koma_math::{Color, Rect, UVec2};

use crate::{Atlas, AtlasEntry, AtlasError, Handle, Image, Packer};

/// Packs named images into an [`Atlas`].
///
/// ```
/// # use koma_assets::{AtlasBuilder, Image};
/// # use koma_math::Color;
/// let mut builder = AtlasBuilder::new().padding(1).trim(true);
/// builder.add("red", Image::new(16, 16, Color::RED)?)?;
/// builder.add("blue", Image::new(8, 24, Color::BLUE)?)?;
/// assert_eq!(builder.build()?.pages().len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct AtlasBuilder {
    images: BTreeMap<String, Image>,
    max_size: u32,
    padding: u32,
    extrusion: u32,
    trim: bool,
}

impl AtlasBuilder {
    /// Pages of up to 2,048 pixels a side, with no padding, extrusion or trimming. Koma itself needs
    /// neither padding nor extrusion; other engines that read the pages may.
    pub fn new() -> Self {
        Self { images: BTreeMap::new(), max_size: 2048, padding: 0, extrusion: 0, trim: false }
    }

    /// The longest side that a page may have. What does not fit goes on further pages.
    pub fn max_size(self, max_size: u32) -> Self {
        Self { max_size, ..self }
    }

    /// The clear gap between images.
    pub fn padding(self, padding: u32) -> Self {
        Self { padding, ..self }
    }

    /// How many times each image's edge pixels are repeated outward, inside the padding.
    pub fn extrusion(self, extrusion: u32) -> Self {
        Self { extrusion: extrusion.min(1 << 16), ..self }
    }

    /// Whether to leave out each image's clear margins. Entries are still drawn as if whole.
    pub fn trim(self, trim: bool) -> Self {
        Self { trim, ..self }
    }

    /// Adds an image.
    ///
    /// # Errors
    /// If the name is in use.
    pub fn add(&mut self, name: impl Into<String>, image: Image) -> Result<(), AtlasError> {
        let name = name.into();
        if self.images.contains_key(&name) {
            return Err(AtlasError::Duplicate(name));
        }
        self.images.insert(name, image);
        Ok(())
    }

    /// Packs the images. The same images always give the same atlas.
    ///
    /// # Errors
    /// If one, with its extrusion, is larger than a page.
    pub fn build(&self) -> Result<Atlas, AtlasError> {
        let mut kept = Vec::new();
        for (name, image) in &self.images {
            let whole = Rect::from(((0.0, 0.0), image.size().as_vec2()));
            let area = if self.trim {
                image.visible_bounds().unwrap_or(Rect::new(0.0, 0.0, 1.0, 1.0))
            } else {
                whole
            };
            let size = area.size().as_uvec2() + self.extrusion * 2;
            if size.max_element() > self.max_size {
                return Err(AtlasError::TooLarge {
                    name: format!("\"{name}\""),
                    size,
                    max_size: self.max_size,
                });
            }
            kept.push((area, size));
        }
        let packing = Packer::new()
            .max_size(self.max_size)
            .padding(self.padding)
            .pack(kept.iter().map(|(_, size)| *size))?;
        let blank = |size: &UVec2| Image::new(size.x, size.y, Color::TRANSPARENT);
        let mut pages = packing.pages().iter().map(blank).collect::<Result<Vec<_>, _>>()?;

        let mut entries = BTreeMap::new();
        for (((name, image), (area, _)), place) in
            self.images.iter().zip(kept).zip(packing.placements())
        {
            pages[place.page]
                .paste(&extruded(&image.crop(area)?, self.extrusion)?, place.corner.as_ivec2());
            let (corner, size) = (place.corner + self.extrusion, area.size().as_uvec2());
            entries.insert(
                name.clone(),
                AtlasEntry {
                    page: place.page,
                    corner,
                    size,
                    offset: area.min().as_uvec2(),
                    full_size: image.size(),
                },
            );
        }
        Ok(Atlas { pages: pages.into_iter().map(Handle::new).collect(), entries })
    }
}

impl Default for AtlasBuilder {
    fn default() -> Self {
        Self::new()
    }
}

fn extruded(image: &Image, by: u32) -> Result<Image, crate::ImageError> {
    let nearest = |place: u32, length: u32| (place.saturating_sub(by).min(length - 1)) as usize;
    let (size, pixels) = (image.size() + by * 2, image.rgba().as_chunks::<4>().0);
    let row = |y: u32| {
        (0..size.x).flat_map(move |x| {
            pixels[nearest(y, image.height()) * image.width() as usize + nearest(x, image.width())]
        })
    };
    Image::from_rgba(size.x, size.y, (0..size.y).flat_map(row).collect())
}
