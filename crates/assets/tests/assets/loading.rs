use koma_assets::{AssetError, AssetFile, Decode, DecodeError, Handle, Image};
use koma_math::Color;

use crate::folder_with;

type Bytes = Handle<Vec<u8>>;

#[test]
fn decoding_happens_on_another_thread() {
    struct DecodedOn(std::thread::ThreadId);
    impl Decode for DecodedOn {
        fn decode(_: &mut AssetFile) -> Result<Self, DecodeError> {
            Ok(Self(std::thread::current().id()))
        }
    }
    let (_folder, assets) = folder_with(&[("a", b"")]);
    let handle: Handle<DecodedOn> = assets.load("a");
    while handle.version() == 0 {
        std::thread::yield_now();
    }
    assert_ne!(handle.get().unwrap().0, std::thread::current().id());
}

#[test]
fn every_spelling_of_a_path_gives_one_asset() {
    let (_folder, assets) = folder_with(&[("más arte/a.bin", b"abc")]);
    let first: Bytes = assets.load("más arte/a.bin");
    for spelling in ["más arte\\a.bin", "./más arte//a.bin", "other/../más arte/a.bin"] {
        assert_eq!(assets.load::<Bytes>(spelling), first);
    }
    assert_eq!(*first.wait().unwrap(), b"abc");
    let other_type = assets.load::<Handle<Image>>("más arte/a.bin").wait();
    assert!(matches!(other_type, Err(AssetError::WrongType { .. })));
}

#[test]
fn a_path_cannot_leave_its_source() {
    let (_folder, assets) = folder_with(&[]);
    for path in ["../a", "a/../../b", "/a", "\\a", "C:\\a", "", "."] {
        let result = assets.load::<Bytes>(path).wait();
        assert!(matches!(result, Err(AssetError::BadPath { .. })), "{path}: {result:?}");
    }
}

#[test]
fn a_missing_file_is_logged_once_with_the_place_tried() {
    let (folder, mut assets) = folder_with(&[]);
    for _ in 0..3 {
        assets.load::<Bytes>("hero.png");
        assert!(assets.wait_all().is_err());
    }
    let [warning] = assets.warnings() else { panic!("{:?}", assets.warnings()) };
    assert!(warning.contains(folder.path().join("hero.png").to_str().unwrap()), "{warning}");
}

#[test]
fn an_error_that_was_returned_is_not_logged_too() {
    let (_folder, mut assets) = folder_with(&[]);
    assert!(assets.load::<Bytes>("optional.txt").wait().is_err());
    assets.update();
    assert!(assets.warnings().is_empty());
}

#[test]
fn images_load_and_broken_ones_name_the_file_and_the_remedy() {
    let (folder, assets) = folder_with(&[("text.png", b"not a picture")]);
    let image = Image::from_fn(9, 7, |x, y| Color::rgba8(x as u8, y as u8, 3, 200)).unwrap();
    image.save_png(folder.path().join("GOOD.PNG")).unwrap();
    let bytes = std::fs::read(folder.path().join("GOOD.PNG")).unwrap();
    std::fs::write(folder.path().join("cut.png"), &bytes[..bytes.len() / 2]).unwrap();

    assert_eq!(*assets.load::<Handle<Image>>("GOOD.PNG").wait().unwrap(), image);
    for name in ["text.png", "cut.png"] {
        let message = assets.load::<Handle<Image>>(name).wait().unwrap_err().to_string();
        assert!(message.contains(name) && message.contains("export it"), "{message}");
    }
}

#[test]
fn a_panicking_decoder_fails_its_own_asset_alone() {
    #[derive(Debug)]
    struct Bomb;
    impl Decode for Bomb {
        fn decode(_: &mut AssetFile) -> Result<Self, DecodeError> {
            panic!("boom")
        }
    }
    let (_folder, assets) = folder_with(&[("a", b""), ("b", b"fine")]);
    let (bomb, fine) = (assets.load::<Handle<Bomb>>("a"), assets.load::<Bytes>("b"));
    assert!(bomb.wait().unwrap_err().to_string().contains("boom"));
    assert_eq!(*fine.wait().unwrap(), b"fine");
}

#[test]
fn the_last_handle_frees_the_asset() {
    let (_folder, mut assets) = folder_with(&[("a", b"abc")]);
    let handle: Bytes = assets.load("a");
    assets.wait_all().unwrap();
    let value = std::sync::Arc::downgrade(&handle.get().unwrap());
    drop(handle);
    // The worker may hold its reference for a moment after it has finished.
    for _ in 0..5000 {
        if value.strong_count() == 0 {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    panic!("the asset outlived its handles");
}
