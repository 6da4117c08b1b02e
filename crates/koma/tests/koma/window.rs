use koma::Cursor;
use koma::prelude::*;

use crate::display::{self, until};

pub(crate) fn open(config: Config) -> Koma {
    Koma::new(crate::silent(config).strict(true)).unwrap()
}

/// Runs frames of one colour until `done`, which is asked during each frame.
#[track_caller]
pub(crate) fn frames_until(
    k: &mut Koma,
    color: Color,
    what: &str,
    mut done: impl FnMut(&mut Koma) -> bool,
) {
    until(what, || {
        assert!(k.start_frame());
        assert!(k.window.size() == k.gfx.size() && k.window.size().min_element() > 0.0);
        k.gfx.clear(color);
        let done = done(k);
        k.end_frame().unwrap();
        done
    });
}

fn a_mark_at_the_mouse_lies_under_the_pointer(environment: &[(&str, &str)], scale: f32) {
    display::run(environment, |display| {
        let mut k = open(Config::new("mark").size(200, 120));
        assert_eq!((k.window.scale_factor(), k.window.size()), (scale, vec2(200.0, 120.0)));
        frames_until(&mut k, Color::GRAY, "grey", |_| {
            display.window_pixel("mark", 9, 9) == [128, 128, 128, 255]
        });
        display.xdotool(&format!("mousemove --window {} 150 100", display.window("mark")));
        frames_until(&mut k, Color::GRAY, "the mark", |k| {
            k.gfx.rect((k.input.mouse_position(), 4.0)).color(Color::RED);
            let shown = display.capture("mark");
            [shown(150, 100), shown(149, 100), shown(150, 99)].map(|pixel| pixel[0])
                == [255, 128, 128]
        });
        assert_eq!(k.input.mouse_position(), vec2(150.0, 100.0) / scale);
    });
}

#[test]
fn the_mouse_and_drawing_share_one_unit_at_scale_two() {
    a_mark_at_the_mouse_lies_under_the_pointer(&[("WINIT_X11_SCALE_FACTOR", "2")], 2.0);
}

#[test]
fn the_mouse_and_drawing_share_one_unit_at_a_fractional_scale_on_gl() {
    a_mark_at_the_mouse_lies_under_the_pointer(
        &[("WINIT_X11_SCALE_FACTOR", "1.25"), ("WGPU_BACKEND", "gl")],
        1.25,
    );
}

#[test]
fn with_no_vulkan_driver_it_falls_back_to_gl() {
    display::run(
        &[
            ("VK_ICD_FILENAMES", "/nonexistent"),
            ("VK_DRIVER_FILES", "/nonexistent"),
            ("WGPU_BACKEND", ""),
        ],
        |display| {
            let mut k = open(Config::new("fallback").size(64, 64));
            assert_eq!(koma::gfx::raw::adapter(&k.gfx).get_info().backend.to_str(), "gl");
            frames_until(&mut k, Color::RED, "red", |_| {
                display.window_pixel("fallback", 9, 9) == [255, 0, 0, 255]
            });
        },
    );
}

#[test]
fn integer_scaling_gives_equal_pixels_and_bars_in_an_odd_window() {
    display::run(&[], |display| {
        let mut k =
            open(Config::new("pixels").size(1001, 603).resolution(Resolution::integer(320, 180)));
        let check =
            |x: u32, y: u32| if (x + y).is_multiple_of(2) { Color::RED } else { Color::BLUE };
        let board = Texture::new(Image::from_fn(320, 180, check).unwrap());
        // Three times the size is 960x540, which leaves bars of 20 and 31.
        let expected = |x: u32, y: u32| match (x, y) {
            (20..980, 31..571) => check((x - 20) / 3, (y - 31) / 3),
            _ => Color::BLACK,
        };
        frames_until(&mut k, Color::WHITE, "the board", |k| {
            k.gfx.sprite(&board, (160.0, 90.0));
            let shown = display.capture("pixels");
            (0..603).all(|y| (0..1001).all(|x| shown(x, y) == expected(x, y).to_rgba8()))
        });
        display.xdotool(&format!("mousemove --window {} 50 91", display.window("pixels")));
        frames_until(&mut k, Color::WHITE, "the mouse", |k| {
            k.input.mouse_position() == vec2(10.0, 20.0)
        });
    });
}

#[test]
fn size_title_place_and_fullscreen_reach_the_real_window() {
    display::run(&[], |display| {
        let mut k = open(Config::new("before").size(300, 200));
        k.window.set_title("after\0");
        k.window.set_title("after");
        k.window.set_cursor(Cursor::Hidden);
        let sized = |k: &mut Koma, color: Color, width: u32, height: u32| {
            frames_until(k, color, &format!("{width}x{height}"), |k| {
                k.window.size() == vec2(width as f32, height as f32)
                    && display.geometry("after")[2..] == [width, height]
                    && display.window_pixel("after", width - 1, height - 1) == color.to_rgba8()
            });
        };
        sized(&mut k, Color::RED, 300, 200);
        k.window.set_fullscreen(true);
        sized(&mut k, Color::LIME, 1280, 900);
        k.window.set_fullscreen(false);
        sized(&mut k, Color::BLUE, 300, 200);
        k.window.set_size(420, 260);
        k.window.set_vsync(false);
        k.window.set_frame_queue(1);
        sized(&mut k, Color::GOLD, 420, 260);

        display.xdotool(&format!("windowmove {} 5 50", display.window("after")));
        frames_until(&mut k, Color::RED, "the move", |_| display.geometry("after")[0] < 20);
        k.window.center();
        frames_until(&mut k, Color::RED, "the centring", |_| {
            display.geometry("after")[0].abs_diff(430) < 4
        });

        k.window.set_icon(&Image::new(24, 16, Color::RED).unwrap());
        frames_until(&mut k, Color::RED, "the icon", |_| {
            let asked = std::process::Command::new("xprop")
                .args(["-name", "after", "_NET_WM_ICON"])
                .output();
            String::from_utf8_lossy(&asked.unwrap().stdout).contains("24 x 16")
        });
        assert!(Koma::new(Config::new("second")).unwrap_err().to_string().contains("only one"));
    });
}

#[test]
fn frames_go_on_while_minimised_and_drawing_resumes() {
    display::run(&[], |display| {
        let mut k = open(Config::new("small").size(64, 64));
        frames_until(&mut k, Color::RED, "red", |_| {
            display.window_pixel("small", 9, 9) == [255, 0, 0, 255]
        });
        let id = display.window("small");
        display.xdotool(&format!("windowminimize {id}"));
        frames_until(&mut k, Color::RED, "minimising", |k| {
            k.window.is_hidden() && !k.window.is_focused()
        });
        // Only a lower bound, which a slow machine cannot fail.
        let before = std::time::Instant::now();
        k.run_frames(30, |_| Ok(())).unwrap();
        assert!(before.elapsed().as_millis() > 400, "it does not spin");
        display.xdotool(&format!("windowactivate {id}"));
        frames_until(&mut k, Color::BLUE, "blue", |k| {
            !k.window.is_hidden() && display.window_pixel("small", 9, 9) == [0, 0, 255, 255]
        });
    });
}

#[test]
fn run_steps_at_each_new_size_and_a_real_close_can_be_refused() {
    display::run(&[], |display| {
        let mut k = open(Config::new("runner").size(100, 100));
        k.window.set_confirm_close(true);
        let (mut asked_to_resize, mut requests) = (false, 0);
        let result = k.run(|k| {
            assert!(k.time.real_elapsed_exact().as_secs() < 60, "gave up waiting");
            if k.time.frame() > 5 && !std::mem::replace(&mut asked_to_resize, true) {
                display.xdotool(&format!(
                    "windowactivate --sync {0} windowsize {0} 240 180",
                    display.window("runner")
                ));
            }
            requests += u32::from(k.window.close_requested());
            if requests == 2 {
                k.quit();
            } else if k.window.close_requested()
                || (k.window.resized() && k.gfx.size() == vec2(240.0, 180.0))
            {
                display.xdotool("key alt+F4");
            }
            Ok(())
        });
        assert!(result.is_ok() && requests == 2);
    });
}

#[test]
fn five_hundred_rapid_resizes_end_on_the_right_picture() {
    display::run(&[], |display| {
        let (mut k, mut random) = (open(Config::new("storm").size(100, 100)), Random::new(1));
        let id = display.window("storm");
        let sizes = (0..500).map(|_| {
            format!("windowsize {id} {} {} sleep 0.004", random.range(1..500), random.range(1..500))
        });
        let script = format!("{} windowsize {id} 511 333", sizes.collect::<Vec<_>>().join(" "));
        let mut resizes = 0;
        std::thread::scope(|scope| {
            scope.spawn(|| display.xdotool(&script));
            frames_until(&mut k, Color::RED, "the last size", |k| {
                resizes += u32::from(k.window.resized());
                k.window.size() == vec2(511.0, 333.0)
            });
        });
        frames_until(&mut k, Color::BLUE, "blue in the far corner", |_| {
            display.window_pixel("storm", 510, 332) == [0, 0, 255, 255]
        });
        assert!(resizes > 1);
    });
}

#[test]
fn a_second_window_is_refused_and_the_first_goes_on() {
    display::run(&[], |display| {
        let mut k = open(Config::new("first").size(100, 100));
        let refusal = Koma::new(Config::new("second")).unwrap_err().to_string();
        assert!(refusal.contains("can open only one"), "{refusal}");
        crate::step(&mut crate::headless());
        frames_until(&mut k, Color::RED, "red", |_| {
            display.window_pixel("first", 9, 9) == [255, 0, 0, 255]
        });
    });
}

#[test]
fn a_device_destroyed_under_a_window_is_an_error_and_the_game_can_save() {
    display::run(&[], |_| {
        let folder = tempfile::tempdir().unwrap();
        let mut k = open(Config::new("doomed").size(100, 100).save_folder(folder.path()));
        crate::step(&mut k);
        koma::gfx::raw::device(&k.gfx).destroy();
        for _ in 0..2 {
            let error = k.run_frames(10, |_| Ok(())).unwrap_err();
            assert!(
                matches!(error, koma::Error::Gfx(koma::gfx::GfxError::DeviceLost(_))),
                "{error}"
            );
            k.window.set_size(200, 150);
        }
        k.saves.set("score", &7).unwrap();
        assert_eq!(koma::Saves::in_folder(folder.path()).get("score").unwrap(), Some(7));
    });
}

#[test]
fn a_window_that_another_program_destroys_ends_the_game() {
    display::run(&[], |display| {
        let mut k = open(Config::new("victim").size(100, 100));
        // winit panics if the window goes while news of its placing is still unread.
        display.xdotool(&format!("windowactivate --sync {}", display.window("victim")));
        frames_until(&mut k, Color::RED, "red", |k| {
            k.time.frame() > 20 && display.window_pixel("victim", 9, 9) == [255, 0, 0, 255]
        });
        display.xdotool(&format!("windowclose {}", display.window("victim")));
        until("the game to end", || !k.start_frame());
    });
}

fn opens_at(scale: &str, asked: (u32, u32), expected: [u32; 2]) {
    display::run(&[("WINIT_X11_SCALE_FACTOR", scale)], |display| {
        let mut k = open(Config::new("large").size(asked.0, asked.1));
        crate::step(&mut k);
        assert_eq!(display.geometry("large")[2..], expected);
        assert_eq!(k.window.pixel_size(), expected.into());
    });
}

// The screen is 1280x900, and nine tenths of that is 1152x810.
#[test]
fn a_window_too_wide_at_the_screens_scale_opens_smaller_in_the_same_shape() {
    opens_at("2", (1280, 720), [1152, 648]);
}

#[test]
fn a_window_too_tall_opens_smaller_in_the_same_shape() {
    opens_at("1", (600, 1800), [270, 810]);
}

#[test]
fn run_keeps_stepping_while_minimised() {
    display::run(&[], |display| {
        let mut hidden_frames = 0;
        let ended = open(Config::new("runner").size(64, 64)).run(|k| {
            assert!(k.time.real_elapsed_exact().as_secs() < 60, "gave up waiting");
            if k.time.frame() == 5 {
                display.xdotool(&format!("windowminimize {}", display.window("runner")));
            }
            hidden_frames += u32::from(k.window.is_hidden());
            if hidden_frames == 10 {
                k.quit();
            }
            Ok(())
        });
        assert!(ended.is_ok() && hidden_frames == 10);
    });
}
