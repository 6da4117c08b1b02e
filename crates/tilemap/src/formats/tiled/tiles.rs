//! The tiles of a layer, read straight into the map.

use std::io::{BufReader, Read};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use koma_assets::DecodeError;
use koma_math::{IVec2, ivec2};

use super::element::Element;

/// Gives `place` each cell of a layer that is not empty, and its global id with the bits for flips.
pub(super) fn read(
    layer: &Element,
    map_size: IVec2,
    cells_left: &mut u64,
    mut place: impl FnMut(IVec2, u32) -> Result<(), DecodeError>,
) -> Result<(), DecodeError> {
    let Some(data) = layer.all("data").next_back() else { return Ok(()) };
    let is_whole = !(data.ids.is_empty() && data.text.trim().is_empty());
    for (block, holder) in
        data.all("chunk").map(|chunk| (chunk, chunk)).chain(is_whole.then_some((layer, data)))
    {
        let pair = |[x, y]: [&str; 2], default: IVec2| {
            ivec2(block.whole(x).unwrap_or(default.x), block.whole(y).unwrap_or(default.y))
        };
        let corner =
            if block.name == "chunk" { pair(["x", "y"], IVec2::ZERO) } else { IVec2::ZERO };
        let size = pair(["width", "height"], map_size).max(IVec2::ZERO);
        let count = size.x as u64 * size.y as u64;
        *cells_left = cells_left.checked_sub(count).ok_or_else(|| {
            format!(
                "with its {}x{} cells the map is past the limit; raise it with set_size_limit",
                size.x, size.y
            )
        })?;
        corner.checked_add(size).ok_or("a chunk lies too far out")?;
        let mut ids = ids(data, holder)?;
        for index in 0..count {
            match ids
                .next()
                .ok_or_else(|| format!("it has only {index} of its {count} tiles"))??
            {
                0 => {}
                id => place(
                    corner + ivec2((index % size.x as u64) as i32, (index / size.x as u64) as i32),
                    id,
                )?,
            }
        }
        // Reading on to the end is what checks the sum of packed tiles.
        ids.next().transpose()?;
    }
    Ok(())
}

type Ids<'a> = Box<dyn Iterator<Item = Result<u32, String>> + 'a>;

/// `holder` is `data` itself, or one of its chunks.
fn ids<'a>(data: &Element, holder: &'a Element) -> Result<Ids<'a>, DecodeError> {
    let parse = |id: &str| {
        id.trim().parse().map_err(|_| format!("\"{:.20}\" is not a tile's number", id.trim()))
    };
    let text = &holder.text;
    match data.get("encoding").filter(|_| holder.ids.is_empty()) {
        None => Ok(Box::new(holder.ids.iter().copied().map(Ok))),
        Some("csv") => Ok(Box::new(text.trim().split_terminator(',').map(parse))),
        Some("base64") => unpack(text, data.get("compression").unwrap_or_default()),
        Some(other) => {
            Err(format!("its tiles have the encoding {other}, which is not supported").into())
        }
    }
}

pub(super) fn base64(text: &str) -> Result<Vec<u8>, DecodeError> {
    Ok(STANDARD.decode(text.split_whitespace().collect::<String>())?)
}

fn unpack(text: &str, method: &str) -> Result<Ids<'static>, DecodeError> {
    let packed = std::io::Cursor::new(base64(text)?);
    let reader: Box<dyn Read> = match method {
        "" => Box::new(packed),
        "zlib" => Box::new(flate2::read::ZlibDecoder::new(packed)),
        "gzip" => Box::new(flate2::read::GzDecoder::new(packed)),
        "zstd" => Box::new(ruzstd::decoding::StreamingDecoder::new(packed)?),
        _ => {
            return Err(
                format!("its tiles are compressed with {method}, which is not supported").into()
            );
        }
    };
    let (mut reader, mut bytes) = (BufReader::new(reader), [0; 4]);
    Ok(Box::new(std::iter::from_fn(move || match reader.read_exact(&mut bytes) {
        Ok(()) => Some(Ok(u32::from_le_bytes(bytes))),
        Err(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => None,
        Err(error) => Some(Err(format!("its tiles are damaged: {error}"))),
    })))
}
