//! The tiles of a layer, read straight into the map. The `tiled` crate would first hold every cell,
//! empty or not, at four times its size.

use std::io::{BufReader, Read};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use koma_assets::DecodeError;
use koma_math::{IVec2, ivec2};
use roxmltree::Node;

/// Gives `place` each cell of a `<layer>` that is not empty, and its global id with the bits for flips.
/// `cells_left` bounds the time, which empty cells take too.
pub(super) fn read(
    layer: Node<'_, '_>,
    is_infinite: bool,
    cells_left: &mut u64,
    mut place: impl FnMut(IVec2, u32) -> Result<(), DecodeError>,
) -> Result<(), DecodeError> {
    let Some(data) = layer.children().rfind(|node| node.has_tag_name("data")) else {
        return Ok(());
    };
    let chunks = data.children().filter(|node| is_infinite && node.has_tag_name("chunk"));
    for (block, holder) in
        chunks.map(|chunk| (chunk, chunk)).chain((!is_infinite).then_some((layer, data)))
    {
        let number = |key| {
            let value = block.attribute(key).and_then(|value| value.parse::<i32>().ok());
            value.ok_or_else(|| format!("its {key} is missing or is not a whole number"))
        };
        let corner = if is_infinite { ivec2(number("x")?, number("y")?) } else { IVec2::ZERO };
        let size = ivec2(number("width")?, number("height")?).max(IVec2::ZERO);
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
fn ids<'a>(data: Node<'a, '_>, holder: Node<'a, '_>) -> Result<Ids<'a>, DecodeError> {
    let parse = |id: &str| {
        id.trim().parse().map_err(|_| format!("\"{:.20}\" is not a tile's number", id.trim()))
    };
    let mut texts = holder.children().filter(Node::is_text).filter_map(|node| node.text());
    let text = texts.find(|text| !text.trim().is_empty()).unwrap_or_default();
    match data.attribute("encoding") {
        // The oldest form has an element for each tile.
        None => {
            let tiles = holder.children().filter(|node| node.has_tag_name("tile"));
            Ok(Box::new(tiles.map(move |tile| parse(tile.attribute("gid").unwrap_or("0")))))
        }
        Some("csv") => Ok(Box::new(text.trim().split_terminator(',').map(parse))),
        Some("base64") => unpack(text, data.attribute("compression").unwrap_or_default()),
        Some(other) => {
            Err(format!("its tiles have the encoding {other}, which is not supported").into())
        }
    }
}

fn unpack(text: &str, method: &str) -> Result<Ids<'static>, DecodeError> {
    let packed = STANDARD.decode(text.split_whitespace().collect::<String>())?;
    let packed = std::io::Cursor::new(packed);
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
