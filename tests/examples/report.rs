use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use crate::{display, example, failure};

#[test]
fn the_log_names_the_machine_and_each_warning_once() {
    display::run(&[], |_| {
        let folder = tempfile::tempdir().unwrap();
        let log = folder.path().join("new folder/log é.txt");
        let mut hello = example("hello");
        hello.env_remove("CARGO_MANIFEST_DIR").current_dir(&folder).env("WGPU_BACKEND", "vulkan");
        assert!(
            hello.env("KOMA_LOG", &log).env("KOMA_FRAMES", "70").output().unwrap().status.success()
        );
        let text = std::fs::read_to_string(log).unwrap();
        for line in [
            "hello, with Koma",
            "Adapter: ",
            "Driver: ",
            "Backend: Vulkan",
            "Display: X11",
            "Window: 800x600",
            "warning [koma::assets]",
        ] {
            assert_eq!(
                text.lines().filter(|own| own.starts_with(line)).count(),
                1,
                "{line}: {text}"
            );
        }
        assert!(text.contains("1280x900") && text.contains("Sound device: "), "{text}");
    });
}

#[test]
fn a_log_that_cannot_be_written_is_an_error() {
    assert!(
        failure(example("hello").env("KOMA_LOG", "Cargo.toml/log"))
            .contains("could not be written")
    );
}

#[test]
fn a_game_with_no_console_that_cannot_start_leaves_a_log_and_opens_it() {
    let folder = tempfile::tempdir().unwrap();
    let (viewer, log) = (folder.path().join("xdg-open"), folder.path().join("hello/log.txt"));
    std::fs::write(&viewer, "#!/bin/sh\necho \"$1\" >\"$0.opened\"\n").unwrap();
    std::fs::set_permissions(&viewer, PermissionsExt::from_mode(0o755)).unwrap();
    let mut hello = example("hello");
    hello.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    hello.env("XDG_DATA_HOME", folder.path()).env("PATH", folder.path());

    assert!(failure(&mut hello).contains("no display") && !log.exists(), "a console is enough");
    assert_eq!(hello.stderr(Stdio::null()).status().unwrap().code(), Some(1));
    let text = std::fs::read_to_string(&log).unwrap();
    assert!(
        text.contains("could not start: no window could be opened: there is no display"),
        "{text}"
    );
    display::until("the viewer", || {
        let opened = std::fs::read_to_string(viewer.with_extension("opened"));
        opened.is_ok_and(|opened| opened.trim() == log.to_str().unwrap())
    });
}
