//! Real images, from the folder that `KOMA_CORPUS` names.

#[path = "../../../../tests/support/corpus.rs"]
mod files;

use koma_assets::{Assets, Handle, Image, ImageFrames, Source};
use sha2::{Digest, Sha256};

#[test]
#[ignore = "needs KOMA_CORPUS"]
fn every_image_has_its_expected_size_pixels_and_frames() {
    let (mut assets, mut wrong) = (Assets::new(Source::folder(files::root())), Vec::new());
    for row in files::expected("image") {
        let path = &row["path"];
        let image = assets.load::<Handle<Image>>(path).wait().unwrap();
        assert_eq!(
            [&image.width().to_string(), &image.height().to_string()],
            [&row["width"], &row["height"]],
            "{path}"
        );
        if row["sha256_rgba8"] != "-"
            && format!("{:x}", Sha256::digest(image.rgba())) != row["sha256_rgba8"]
        {
            wrong.push(path.clone());
        }
        if let Some((count, _)) = row["note"].split_once(" frames") {
            assets.forget(path);
            let animation = assets.load::<Handle<ImageFrames>>(path).wait().unwrap();
            assert_eq!(animation.frames().len().to_string(), count, "{path}");
        }
    }
    assert_eq!(wrong, [""; 0], "these have other pixels than expected");
}

#[test]
#[ignore = "needs KOMA_CORPUS"]
fn every_image_cut_in_half_is_an_error_or_still_has_its_first_frame() {
    for row in files::expected("image") {
        let file = std::fs::read(files::root().join(&row["path"])).unwrap();
        if let Ok(cut) = Image::decode(&file[..file.len() / 2]) {
            assert!(cut == Image::decode(&file).unwrap(), "{}", row["path"]);
        }
    }
}
