//! The keyboard and mouse with real X11 events, and what a gamepad does to the screen saver.

use koma::prelude::*;

use crate::display::{self, Display, until};
use crate::window::{frames_until, open};

/// A window that has the keyboard, with the pointer in it.
fn focused(display: &Display, config: Config) -> Koma {
    let mut k = open(config.size(200, 120));
    frames_until(&mut k, Color::RED, "red", |_| {
        display.window_pixel("input", 9, 9) == [255, 0, 0, 255]
    });
    let window = display.window("input");
    display.xdotool(&format!("windowactivate --sync {window} mousemove --window {window} 50 60"));
    frames_until(&mut k, Color::RED, "the pointer", |k| {
        k.window.is_focused() && k.input.mouse_position() == vec2(50.0, 60.0)
    });
    k
}

/// Sends events, and lets one tick see them all, however they fall into frames.
fn send(k: &mut Koma, display: &Display, events: &str) {
    k.input.start_tick();
    display.xdotool(&format!("{events} key F12"));
    frames_until(k, Color::RED, "the events", |k| k.input.released(Key::F12));
    k.input.start_tick();
}

#[test]
fn taps_inside_one_frame_the_wheel_and_text_all_arrive() {
    display::run(&[], |display| {
        let mut k = focused(display, Config::new("input"));
        // xdotool has finished before the next frame starts.
        display.xdotool("key --delay 0 space space");
        frames_until(&mut k, Color::RED, "the tap", |k| k.input.any_pressed());
        assert!(k.input.pressed(Key::Space) && k.input.released(Key::Space) && !k.input.any_down());
        assert!(k.input.press_count(Key::Space) == 2 && k.input.double_pressed(Key::Space));
        display.xdotool("click 3");
        frames_until(&mut k, Color::RED, "the click", |k| k.input.released(Mouse::Right));

        send(&mut k, display, "click --repeat 3 --delay 1 5 click 4 click 7");
        assert_eq!((k.input.wheel(), k.input.press_count(Mouse::WheelDown)), (vec2(1.0, 2.0), 3));
        for entry in [None, Some(Rect::new(10.0, 10.0, 50.0, 20.0))] {
            k.input.set_text_entry(entry);
            k.run_frames(2, |_| Ok(())).unwrap();
            send(&mut k, display, "key H i ctrl+s BackSpace exclam");
            assert_eq!(k.input.text(), "Hi!");
        }
    });
}

#[test]
fn a_held_key_repeats_and_is_released_once_when_focus_goes() {
    display::run(&[], |display| {
        let mut k = focused(display, Config::new("input"));
        let window = display.window("input");
        k.input.start_tick();
        display.xdotool("keydown d");
        frames_until(&mut k, Color::RED, "a repeat", |k| {
            k.input.pressed_or_repeated(Key::D) && !k.input.pressed(Key::D)
        });
        display.xdotool(&format!("windowminimize --sync {window}"));
        frames_until(&mut k, Color::RED, "focus to go", |k| !k.window.is_focused());
        assert!(k.input.released(Key::D) && !k.input.any_down());
        display.xdotool(&format!("windowactivate --sync {window}"));
        frames_until(&mut k, Color::RED, "focus to return", |k| k.window.is_focused());
        display.xdotool("sleep 0.2 keyup d key F12");
        frames_until(&mut k, Color::RED, "the last key", |k| k.input.released(Key::F12));
        k.input.start_tick();
        let releases = k.input.released_buttons().filter(|&button| button == Key::D.into()).count();
        assert_eq!((k.input.press_count(Key::D), releases), (1, 1));
    });
}

#[test]
fn keys_keep_their_places_on_azerty_and_cyrillic() {
    display::run(&[], |display| {
        let mut k = focused(display, Config::new("input"));
        for (layout, typed, label) in [("fr", "zq", "Z"), ("ru", "цф", "Ц")] {
            // The server gives xdotool's keyboard a layout of its own once it has been used.
            send(&mut k, display, "key Shift_L");
            assert!(
                std::process::Command::new("setxkbmap").arg(layout).status().unwrap().success()
            );
            // X11's codes for the places of W and A.
            send(&mut k, display, "key 25 38");
            assert_eq!(
                k.input.pressed_buttons().take(2).collect::<Vec<_>>(),
                [Key::W.into(), Key::A.into()]
            );
            assert_eq!((k.input.text(), &*k.input.label(Key::W)), (typed, label));
        }
    });
}

#[test]
fn a_locked_cursor_gives_motion_past_the_window_and_stays_in_it() {
    display::run(&[], |display| {
        let mut k = focused(display, Config::new("input"));
        send(&mut k, display, "mousemove_relative 9 0 mousemove_relative 9 0");
        assert_eq!(k.input.mouse_motion(), vec2(18.0, 0.0));
        k.window.set_cursor_locked(true);
        k.run_frames(2, |_| Ok(())).unwrap();
        send(&mut k, display, "mousemove_relative 300 0 mousemove_relative 300 0");
        assert_eq!(
            (k.input.mouse_motion(), k.input.mouse_position()),
            (vec2(600.0, 0.0), vec2(68.0, 60.0))
        );
        let [left, _, width, _] = display.geometry("input");
        let is_inside = || {
            display
                .xdotool("getmouselocation")
                .split([':', ' '])
                .nth(1)
                .unwrap()
                .parse::<u32>()
                .unwrap()
                < left + width
        };
        assert!(is_inside());
        k.window.set_cursor_locked(false);
        k.run_frames(2, |_| Ok(())).unwrap();
        display.xdotool("mousemove_relative 300 0");
        until("the pointer to leave", || !is_inside());
    });
}

#[test]
fn a_replay_fits_a_window_of_another_size_and_then_hands_over() {
    display::run(&[], |display| {
        let folder = tempfile::tempdir().unwrap();
        let mut recorded =
            Koma::new(crate::config().size(30, 30).record(folder.path().join("run"))).unwrap();
        recorded.input.press(Key::A);
        recorded.run_frames(200, |_| Ok(())).unwrap();

        let mut k = open(Config::new("input").size(200, 120).replay(folder.path().join("run")));
        frames_until(&mut k, Color::RED, "bars", |_| {
            [20, 100].map(|x| display.window_pixel("input", x, 60)[0]) == [0, 255]
        });
        assert!(k.is_replaying() && k.input.down(Key::A) && k.window.size() == vec2(30.0, 30.0));
        frames_until(&mut k, Color::RED, "the end", |k| !k.is_replaying());
        assert!(k.input.released(Key::A) && k.window.size() == vec2(200.0, 120.0));
    });
}

#[cfg(feature = "gamepad")]
#[test]
fn playing_with_a_pad_keeps_the_screen_on_until_the_game_ends() {
    use std::process::{Command, Stdio};

    let folder = tempfile::tempdir().unwrap();
    let address = format!("unix:path={}/bus", folder.path().display());
    display::run(&[("DBUS_SESSION_BUS_ADDRESS", &address)], |_| {
        let address = std::env::var("DBUS_SESSION_BUS_ADDRESS").unwrap();
        let start = |command: &mut Command| {
            display::Running(command.stderr(Stdio::null()).spawn().unwrap())
        };
        let _bus = start(Command::new("dbus-daemon").args(["--session", "--address", &address]));
        until("the bus", || std::os::unix::net::UnixStream::connect(&address[10..]).is_ok());
        let log = folder.path().join("calls");
        let _monitor =
            start(Command::new("dbus-monitor").stdout(std::fs::File::create(&log).unwrap()));
        let seen = |text| std::fs::read_to_string(&log).unwrap().matches(text).count();
        until("the monitor", || seen("NameLost") == 1);
        let idle_milliseconds = || {
            let output = Command::new("xprintidle").output().unwrap();
            String::from_utf8_lossy(&output.stdout).trim().parse::<u32>().unwrap()
        };

        let mut k = open(Config::new("pad").size(64, 64));
        frames_until(&mut k, Color::RED, "idleness", |_| idle_milliseconds() > 1500);
        assert_eq!(seen("Inhibit"), 0);
        k.input.tap(Pad::A);
        frames_until(&mut k, Color::RED, "the reset", |_| idle_milliseconds() < 1000);
        until("the call", || seen("interface=org.freedesktop.ScreenSaver; member=Inhibit") == 1);
        until("its reason", || seen("string \"Playing with a gamepad\"") == 1);
        assert_eq!(seen("NameLost"), 1);
        drop(k);
        until("the connection to close", || seen("NameLost") == 2);
        until("idleness again", || idle_milliseconds() > 1500);
    });
}
