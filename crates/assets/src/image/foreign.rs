//! Pictures of kinds that Koma does not read, so that the error can say what to do.

use crate::ImageError;

const EXPORT: &str = "export it as PNG";

pub(super) fn refusal(bytes: &[u8]) -> ImageError {
    let head: Vec<u8> = bytes.iter().take(4096).copied().filter(|&byte| byte != 0).collect();
    let is_svg = head.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<')
        && head.windows(4).any(|tag| tag == b"<svg");
    let (kind, remedy) = match bytes {
        _ if is_svg => ("an SVG drawing", "export it as PNG, at the largest size that it is shown"),
        _ if bytes.starts_with(b"version https://git-lfs") => {
            ("a Git LFS pointer", "fetch the picture with `git lfs pull`")
        }
        [b'8', b'B', b'P', b'S', ..] => ("a Photoshop document", EXPORT),
        [b'g', b'i', b'm', b'p', b' ', ..] => ("a GIMP document", EXPORT),
        [b'P', b'K', 3, 4, ..] => ("a zip archive, as Krita and other editors save", EXPORT),
        [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => ("a TIFF", EXPORT),
        [b'D', b'D', b'S', b' ', ..] => ("a DDS texture", EXPORT),
        [0xab, b'K', b'T', b'X', ..] => ("a KTX texture", EXPORT),
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => ("an AVIF or HEIF picture, or a video", EXPORT),
        [0xff, 0x0a, ..] | [0, 0, 0, 12, b'J', b'X', b'L', ..] => ("a JPEG XL picture", EXPORT),
        [0, 0, 1, 0, ..] => ("a Windows icon", EXPORT),
        _ => return ImageError::UnknownFormat,
    };
    ImageError::Unsupported { kind, remedy }
}
