//! One picture, at every size that Windows and macOS show.

use std::io::Cursor;
use std::path::Path;

use anyhow::{Result, ensure};

/// One up to this size is taken for pixel art, and stays crisp when enlarged.
const LARGEST_PIXEL_ART: usize = 128;

/// A square picture. Its colours are multiplied by their alpha, so that clear pixels give no fringe.
pub(super) struct Icon {
    side: usize,
    pixels: Vec<[f32; 4]>,
}

impl Icon {
    pub(super) fn open(path: &Path) -> Result<Self> {
        Self::decode(&std::fs::read(path)?)
    }

    pub(super) fn default_for_games() -> Result<Self> {
        Self::decode(include_bytes!("../../template/icon.png"))
    }

    /// One that is not square is centred between clear margins.
    fn decode(png: &[u8]) -> Result<Self> {
        let mut decoder = png::Decoder::new(Cursor::new(png));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info()?;
        let (width, height) = (reader.info().width as usize, reader.info().height as usize);
        let side = width.max(height);
        ensure!(
            side <= 4096,
            "it is {width} by {height} pixels, and 1024 is the most that is shown"
        );
        let mut bytes = vec![0; width * height * 4];
        let frame = reader.next_frame(&mut bytes)?;

        let mut pixels = vec![[0.0; 4]; side * side];
        let corner = (side - height) / 2 * side + (side - width) / 2;
        for (y, row) in bytes.chunks(frame.line_size).take(frame.height as usize).enumerate() {
            for (x, pixel) in row.chunks(frame.color_type.samples()).enumerate() {
                let [r, g, b, a] = match *pixel {
                    [grey] => [grey, grey, grey, 255],
                    [grey, a] => [grey, grey, grey, a],
                    [r, g, b] => [r, g, b, 255],
                    _ => pixel.try_into()?,
                }
                .map(|channel| f32::from(channel) / 255.0);
                pixels[corner + y * side + x] = [r * a, g * a, b * a, a];
            }
        }
        Ok(Self { side, pixels })
    }

    pub(super) fn to_ico(&self) -> Result<Vec<u8>> {
        let mut icons = ico::IconDir::new(ico::ResourceType::Icon);
        for side in [256, 64, 48, 32, 24, 16] {
            let image = ico::IconImage::from_rgba_data(side, side, self.rgba(side as usize));
            // Parts of Windows read a PNG only at the largest size.
            icons.add_entry(match side {
                256 => ico::IconDirEntry::encode_as_png(&image)?,
                _ => ico::IconDirEntry::encode_as_bmp(&image)?,
            });
        }
        let mut bytes = Vec::new();
        icons.write(&mut bytes)?;
        Ok(bytes)
    }

    pub(super) fn to_icns(&self) -> Result<Vec<u8>> {
        use icns::IconType::*;
        // In an app, Finder scrambles a PNG of 16 or 32 points, and the older kind at 48 or 128.
        let small = [RGB24_16x16, RGB24_32x32, RGBA32_16x16_2x, RGBA32_32x32_2x];
        let large =
            [RGBA32_128x128, RGBA32_128x128_2x, RGBA32_256x256, RGBA32_256x256_2x, RGBA32_512x512];
        let largest = (self.side > 512).then_some(RGBA32_512x512_2x);
        let mut family = icns::IconFamily::new();
        for kind in small.into_iter().chain(large).chain(largest) {
            let side = kind.pixel_width();
            let image = icns::Image::from_data(
                icns::PixelFormat::RGBA,
                side,
                side,
                self.rgba(side as usize),
            )?;
            family.add_icon_with_type(&image, kind)?;
        }
        let mut bytes = Vec::new();
        family.write(&mut bytes)?;
        Ok(bytes)
    }

    fn rgba(&self, side: usize) -> Vec<u8> {
        let shares: Vec<_> = (0..side).map(|at| self.shares(at, side)).collect();
        let mut bytes = Vec::with_capacity(side * side * 4);
        for (rows, columns) in
            shares.iter().flat_map(|rows| shares.iter().map(move |columns| (rows, columns)))
        {
            let mut sum = [0.0; 4];
            for (y, of_row) in rows {
                for (x, of_column) in columns {
                    let pixel = self.pixels[y * self.side + x];
                    sum = std::array::from_fn(|channel| {
                        sum[channel] + pixel[channel] * of_row * of_column
                    });
                }
            }
            let [r, g, b, a] = sum;
            let straight = if a > 0.0 { [r / a, g / a, b / a, a] } else { [0.0; 4] };
            bytes.extend(straight.map(|channel| (channel * 255.0).round() as u8));
        }
        bytes
    }

    /// Which of its rows or columns make up the one `at` in a picture of `side`, and the share of each.
    fn shares(&self, at: usize, side: usize) -> Vec<(usize, f32)> {
        let step = self.side as f32 / side as f32;
        // Averaging over a whole pixel of the original interpolates it.
        let reach = if self.side <= LARGEST_PIXEL_ART { step } else { step.max(1.0) } / 2.0;
        let middle = (at as f32 + 0.5) * step;
        let (start, end) = ((middle - reach).max(0.0), (middle + reach).min(self.side as f32));
        let share = |of: usize| (end.min(of as f32 + 1.0) - start.max(of as f32)) / (end - start);
        (start as usize..end.ceil() as usize).map(|of| (of, share(of))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn icon(width: u32, height: u32, colour: png::ColorType, bytes: &[u8]) -> Icon {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width, height);
        encoder.set_color(colour);
        if colour == png::ColorType::Indexed {
            encoder.set_palette(&[0, 255, 0, 255, 0, 0][..]);
            encoder.set_trns(&[0][..]);
        }
        encoder.write_header().unwrap().write_image_data(bytes).unwrap();
        Icon::decode(&file).unwrap()
    }

    #[test]
    fn the_colour_of_clear_pixels_leaves_no_fringe() {
        let red_and_clear_green = icon(2, 2, png::ColorType::Indexed, &[1, 0, 0, 1]);
        assert_eq!(red_and_clear_green.rgba(1), [255, 0, 0, 128]);
    }

    #[test]
    fn pixel_art_stays_crisp_and_keeps_its_shape() {
        let enlarged = icon(3, 1, png::ColorType::Grayscale, &[0, 255, 0]).rgba(6);
        let pixels = enlarged.as_chunks::<4>().0;
        let (black, white) = ([0, 0, 0, 255], [255; 4]);
        assert_eq!(pixels[12..18], [black, black, white, white, black, black]);
        assert!(pixels[..12].iter().chain(&pixels[24..]).all(|pixel| pixel[3] == 0));
    }
}
