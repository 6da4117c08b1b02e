//! The bundles for Windows and macOS, around programs that are made up here.

use std::io::Read;

use editpe::Image;
use zip::ZipArchive;

use super::{bundle, game};
use crate::sandbox::{Outcome, Sandbox, assert_has};

/// Bundles `program` as if cargo had built it.
fn bundle_built(sandbox: &Sandbox, program: &[u8], more: &[&str]) -> std::process::Command {
    sandbox.write("built", program);
    let mut command = bundle(sandbox, more);
    command.env("CARGO", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/bundle/stand-in-cargo"));
    command.env("REAL_CARGO", env!("CARGO")).env("BUILT", sandbox.path("built"));
    // So that no target is installed.
    command.env("CARGO_UNSTABLE_BUILD_STD", "std");
    command
}

/// A file's permissions and contents.
fn unzip(sandbox: &Sandbox, zip: &str, name: &str) -> (u32, Vec<u8>) {
    let mut zip = ZipArchive::new(std::fs::File::open(sandbox.path(zip)).unwrap()).unwrap();
    let (mut file, mut bytes) = (zip.by_name(name).expect(name), Vec::new());
    file.read_to_end(&mut bytes).unwrap();
    (file.unix_mode().unwrap() & 0o777, bytes)
}

/// A 64-bit console program with one section, and symbols after it as MinGW leaves them.
fn console_program() -> Vec<u8> {
    let mut bytes = vec![0; 0x600];
    let mut put = |at: usize, part: &[u8]| bytes[at..][..part.len()].copy_from_slice(part);
    put(0, b"MZ");
    put(0x3c, b"\x40\0\0\0PE\0\0\x64\x86\x01\0");
    put(0x148, b".text");
    put(0x400, b"code for VCRUNTIME140.dll");
    let headers = [
        (0x4c, 0x600),
        (0x54, 0xf0),
        (0x58, 0x20b),
        (0x78, 0x1000),
        (0x7c, 0x200),
        (0x9c, 3),
        (0xc4, 16),
    ];
    let section = [(0x150, 0x200), (0x154, 0x1000), (0x158, 0x200), (0x15c, 0x400)];
    for (at, value) in headers.into_iter().chain(section) {
        put(at, &u32::to_le_bytes(value));
    }
    [&bytes, &b"symbols"[..]].concat()
}

#[test]
fn a_windows_program_gains_an_icon_and_loses_its_console() {
    let sandbox = game("");
    let target = ["--target", "x86_64-pc-windows-msvc"];
    assert_has(&bundle_built(&sandbox, &console_program(), &target).succeeds(), &["crt-static"]);
    let zip = "out/tiny-game-1.2.3-beta-windows-x86_64.zip";
    assert_eq!(unzip(&sandbox, zip, "tiny-game/assets/text/hello.txt").1, b"Hello");

    let (_, program) = unzip(&sandbox, zip, "tiny-game/tiny-game.exe");
    let image = Image::parse(&program).unwrap();
    assert_eq!(image.subsystem(), editpe::constants::IMAGE_SUBSYSTEM_WINDOWS_GUI);
    assert!(program[0x400..].starts_with(b"code"));
    assert_eq!(&program[image.coff_header().pointer_to_symbol_table as usize..], b"symbols");
    let resources = image.resource_directory().unwrap();
    let icon = resources.get_main_icon().unwrap().unwrap();
    assert_eq!(ico::IconImage::read_png(std::io::Cursor::new(icon)).unwrap().width(), 256);
    let version = resources.get_version_info().unwrap().unwrap();
    assert_eq!(version.strings[0].strings["ProductName"], "Tiny Game");
    assert_eq!(
        version.info.file_version,
        editpe::types::VersionU32 { major: 0x1_0002, minor: 0x3_0000 }
    );

    // The same again, byte for byte, now from a program that has its resources already.
    let first = std::fs::read(sandbox.path(zip)).unwrap();
    bundle_built(&sandbox, &program, &target).succeeds();
    assert!(std::fs::read(sandbox.path(zip)).unwrap() == first);
}

#[test]
fn a_program_for_another_system_is_refused() {
    assert_has(
        &bundle_built(&game(""), &console_program(), &[]).fails(),
        &["name it with --target"],
    );
}

#[test]
fn an_app_has_what_its_plist_names_and_nothing_stale() {
    let sandbox = game("title = 'Cat & Mouse: <Été>'\nidentifier = 'com.example.cat'");
    let target = [
        "--target",
        if cfg!(target_arch = "aarch64") { "aarch64-apple-darwin" } else { "x86_64-apple-darwin" },
    ];
    // A Mac signs the program, so there it must be a real one.
    let run = || match cfg!(target_os = "macos") {
        true => bundle(&sandbox, &target).succeeds(),
        false => bundle_built(&sandbox, b"\xcf\xfa\xed\xfe", &target).succeeds(),
    };
    sandbox.write("game/assets/stale.txt", "");
    run();
    std::fs::remove_file(sandbox.path("game/assets/stale.txt")).unwrap();
    run();

    let out = format!("out/tiny-game-1.2.3-beta-macos-{}", target[1].split('-').next().unwrap());
    let contents = "Cat & Mouse Été.app/Contents";
    let zipped = |name: &str| unzip(&sandbox, &format!("{out}.zip"), &format!("{contents}/{name}"));
    let plist = sandbox.read(&format!("{out}/{contents}/Info.plist"));
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let plist = roxmltree::Document::parse_with_options(&plist, options).unwrap();
    let value = |key| {
        let key =
            plist.descendants().find(|node| node.has_tag_name("key") && node.text() == Some(key));
        key.unwrap().next_sibling_element().unwrap().text().unwrap()
    };
    assert_eq!(value("CFBundleName"), "Cat & Mouse: <Été>");
    assert_eq!(value("CFBundleIdentifier"), "com.example.cat");
    assert_eq!(value("CFBundleVersion"), "1.2.3");
    assert_eq!(zipped(&format!("MacOS/{}", value("CFBundleExecutable"))).0, 0o755);
    assert_eq!(zipped("Resources/assets/text/hello.txt"), (0o644, b"Hello".to_vec()));
    assert_eq!(zipped("Resources/LICENSE").1, b"The game's own licence");
    assert!(!sandbox.path(&format!("{out}/{contents}/Resources/assets/stale.txt")).exists());

    let (_, icon) = zipped(&format!("Resources/{}", value("CFBundleIconFile")));
    let icons = icns::IconFamily::read(icon.as_slice()).unwrap();
    for kind in [icns::IconType::RGB24_16x16, icns::IconType::RGBA32_512x512] {
        let image = icons.get_icon_with_type(kind).unwrap();
        let alpha = |at: u32| image.data()[(at * (image.width() + 1) * 4 + 3) as usize];
        assert_eq!((alpha(0), alpha(image.width() / 2)), (0, 255));
    }
}
