use koma_assets::{AssetError, AssetFile, Decode, DecodeError, Handle, Image, Json};
use koma_math::Color;

use crate::{Bytes, Text, folder_with};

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

#[test]
fn text_and_json_load_alike_however_they_were_saved() {
    #[derive(Debug, PartialEq, serde::Deserialize)]
    struct Hero {
        name: String,
    }
    let clean = "{\n\"name\": \"Zoë 🦊\"\n}\n";
    let (marked, windows) = (format!("\u{feff}{clean}"), clean.replace('\n', "\r\n"));
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    let forms = [
        marked.clone().into(),
        windows.clone().into(),
        clean.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
    ];
    for bytes in forms {
        let (_folder, assets) = folder_with(&[("a.txt", &bytes), ("A.JSON", &bytes)]);
        assert_eq!(*assets.load::<Text>("a.txt").wait().unwrap(), clean);
        assert_eq!(assets.load::<Handle<Json<Hero>>>("A.JSON").wait().unwrap().name, "Zoë 🦊");
    }
    let (_folder, assets) =
        folder_with(&[("latin.txt", b"one\ncaf\xe9"), ("bad.json", b"{\n\"name\": 7}")]);
    assert!(
        assets
            .load::<Text>("latin.txt")
            .wait()
            .unwrap_err()
            .to_string()
            .contains("line 2 is not UTF-8")
    );
    assert!(
        assets
            .load::<Handle<Json<Hero>>>("bad.json")
            .wait()
            .unwrap_err()
            .to_string()
            .contains("line 2")
    );
}

/// Names another asset, which it loads.
#[derive(Debug)]
struct Link(Text);

impl Decode for Link {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        Ok(Self(file.load(&file.text()?)))
    }
}

#[test]
fn progress_counts_each_round_of_loads_and_those_that_they_start() {
    let (_folder, mut assets) =
        folder_with(&[("in/link", b"../text"), ("text", b"hi"), ("bytes", b"")]);
    assert!(assets.progress().is_finished());
    let (link, _missing) = (assets.load::<Handle<Link>>("in/link"), assets.load::<Bytes>("gone"));
    assert!(assets.progress().fraction() == 0.0 && assets.pending()[..2] == ["in/link", "gone"]);
    assert_eq!(assets.wait_all().unwrap_err().path(), "gone");
    assets.update();

    let progress = assets.progress();
    assert_eq!(
        (progress.loaded, progress.failed, progress.total, progress.fraction()),
        (2, 1, 3, 1.0)
    );
    assert_eq!((assets.progress_of::<Text>().total, assets.failures()[0].path()), (1, "gone"));
    assert_eq!(assets.just_loaded::<Text>().collect::<Vec<_>>(), [link.get().unwrap().0.clone()]);

    let _next = assets.load::<Bytes>("bytes");
    assert_eq!((assets.progress().total, assets.failures().len()), (1, 0));
    assets.update();
    assert_eq!(assets.just_loaded::<Text>().count(), 0);
}

#[test]
fn a_handle_can_be_awaited_or_call_back() {
    static GATE: std::sync::Mutex<()> = std::sync::Mutex::new(());
    struct Slow(usize);
    impl Decode for Slow {
        fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
            Ok(Self(GATE.lock().map(|_| file.bytes().len()).unwrap()))
        }
    }
    let (_folder, assets) = folder_with(&[("a", b"abc")]);
    let gate = GATE.lock().unwrap();
    let slow: Handle<Slow> = assets.load("a");
    let (sender, called) = std::sync::mpsc::channel();
    slow.on_loaded(move |result| sender.send(result.unwrap().0).unwrap());

    // First polled by a task that is then dropped, so the second executor's waker must be the one used.
    let mut future = slow.into_future();
    assert!(
        future
            .as_mut()
            .poll(&mut std::task::Context::from_waker(std::task::Waker::noop()))
            .is_pending()
    );
    let mut gate = Some(gate);
    let value = pollster::block_on(std::future::poll_fn(|context| {
        let polled = future.as_mut().poll(context);
        gate.take();
        polled
    }));
    assert_eq!((value.unwrap().0, called.recv().unwrap()), (3, 3));
    assert!(pollster::block_on(assets.load::<Bytes>("gone").into_future()).is_err());
}

#[test]
fn a_decoder_that_waits_for_itself_fails_instead_of_hanging() {
    #[derive(Debug)]
    struct Circle;
    impl Decode for Circle {
        fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
            Ok(file.load::<Handle<Self>>("a").wait().map(|_| Self)?)
        }
    }
    let (_folder, assets) = folder_with(&[("a", b"")]);
    assert!(assets.load::<Handle<Circle>>("a").wait().unwrap_err().to_string().contains("itself"));
}

#[test]
fn the_cache_can_be_peeked_filled_and_emptied() {
    let (folder, mut assets) = folder_with(&[("a", b"old")]);
    assert_eq!(assets.get::<Text>("a"), None);
    let old: Text = assets.load("a");
    assert_eq!((assets.get("./a"), assets.get::<Bytes>("a")), (Some(old.clone()), None));
    assert!(matches!(assets.insert::<Text>("a", String::new()), Err(AssetError::Duplicate { .. })));

    old.wait().unwrap();
    std::fs::write(folder.path().join("a"), "new").unwrap();
    assets.forget("a");
    assert_eq!([&*assets.load::<Text>("a").wait().unwrap(), &*old.wait().unwrap()], ["new", "old"]);

    assets.insert::<Text>("made", "in code".to_owned()).unwrap();
    assert_eq!(*assets.load::<Text>("made").wait().unwrap(), "in code");
    assets.clear();
    assert!(assets.load::<Text>("made").wait().is_err());
}

#[test]
fn an_edit_reaches_every_clone_but_not_a_value_already_taken() {
    let handle = Handle::new(vec![1]);
    let (clone, before, version) = (handle.clone(), handle.get().unwrap(), handle.version());
    handle.edit(|numbers| numbers.push(2)).unwrap();
    assert_eq!((&*clone.get().unwrap(), &*before), (&vec![1, 2], &vec![1]));
    assert!(clone.version() > version);
}
