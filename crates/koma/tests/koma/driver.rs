//! Under a Vulkan driver that fails on cue.

use std::path::PathBuf;
use std::process::Command;

use koma::gfx::{Effect, GfxConfig, GfxError, raw};
use koma::prelude::*;
use koma::{Error, Saves};

use crate::display::{self, Display, until};
use crate::window::{frames_until, open};

const FOLDER: &str = "TEST_DRIVER_FOLDER";
const MOMENT: &str = "TEST_MOMENT";

struct Driver(PathBuf);

impl Driver {
    /// One of the faults that `faulty_vulkan.c` lists.
    fn set(&self, fault: &str) {
        std::fs::write(self.0.join("fault"), fault).unwrap();
    }

    fn count(&self, what: &str) -> usize {
        std::fs::read_to_string(self.0.join("trace")).unwrap().matches(what).count()
    }
}

fn run(environment: &[(&str, &str)], test: impl FnOnce(&Display, &Driver)) {
    if let Some(folder) = std::env::var_os(FOLDER) {
        return display::run(&[], |display| test(display, &Driver(folder.into())));
    }
    let folder = tempfile::tempdir().unwrap();
    let builder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/support/build-faulty-vulkan");
    assert!(Command::new(builder).arg(folder.path()).status().unwrap().success());
    let path = folder.path().to_str().unwrap();
    let own = [(FOLDER, path), ("LD_LIBRARY_PATH", path), ("WGPU_BACKEND", "vulkan")];
    display::run(&[&own, environment].concat(), |_| unreachable!());
}

/// A frame with an upload, a canvas, text and an effect, and sometimes a resize and read-backs.
fn busy_frame(k: &mut Koma, blur: &Effect) -> koma::Result<()> {
    let texture = Texture::new(Image::new(600 + k.time.frame() as u32, 600, Color::RED)?);
    let canvas = k.gfx.canvas(64, 64)?;
    k.gfx.with(&canvas, |gfx| _ = gfx.text("Hi", Vec2::ZERO));
    k.gfx.sprite(&texture, Vec2::ZERO);
    k.gfx.post_process(blur);
    match k.time.frame() % 3 {
        0 => k.window.set_vsync(k.time.frame().is_multiple_of(2)),
        1 => assert_eq!(k.gfx.screenshot()?.pixel(5, 5), Some(Color::RED)),
        _ => _ = k.gfx.read_canvas(&canvas)?,
    }
    Ok(())
}

fn lose_the_device_at(moment: u32, driver: &Driver, config: Config) {
    let (folder, blur) = (tempfile::tempdir().unwrap(), Effect::blur(1.0));
    driver.set(&format!("lose {moment}"));
    let mut k = match Koma::new(crate::silent(config).size(32, 32).save_folder(folder.path())) {
        Err(Error::Gfx(GfxError::NoAdapter { .. })) if moment < 8 => return,
        started => started.unwrap(),
    };
    let error = k.run_frames(200, |k| busy_frame(k, &blur)).unwrap_err();
    assert!(matches!(error, Error::Gfx(GfxError::DeviceLost(_))), "at {moment}: {error}");
    for _ in 0..2 {
        let canvas = k.gfx.screen_canvas();
        assert!(matches!(k.gfx.screenshot(), Err(GfxError::DeviceLost(_))));
        assert!(matches!(k.gfx.read_canvas(&canvas), Err(GfxError::DeviceLost(_))));
        assert!(k.start_frame());
        assert!(matches!(k.end_frame(), Err(Error::Gfx(GfxError::DeviceLost(_)))));
    }
    k.saves.set("score", &moment).unwrap();
    assert_eq!(Saves::in_folder(folder.path()).get("score").unwrap(), Some(moment));
    assert!(k.report().contains("error [wgpu_core"), "{}", k.report());
}

#[test]
fn a_device_lost_at_any_call_of_a_headless_game_is_an_error() {
    run(&[], |_, driver| {
        (1..40).for_each(|moment| lose_the_device_at(moment, driver, crate::config()));
    });
}

#[test]
fn a_device_lost_at_any_call_under_a_window_is_an_error() {
    run(&[], |_, driver| match std::env::var(MOMENT) {
        Ok(moment) => lose_the_device_at(moment.parse().unwrap(), driver, Config::new("lost")),
        _ => (1..40)
            .for_each(|moment| display::pass_again(|copy| copy.env(MOMENT, moment.to_string()))),
    });
}

#[test]
fn memory_running_out_at_any_allocation_is_an_error_that_says_so() {
    run(&[], |_, driver| {
        for moment in 1..12 {
            driver.set(&format!("memory {moment}"));
            let (mut kept, blur) = (Vec::new(), Effect::blur(1.0));
            let error = Koma::new(crate::config()).and_then(|mut k| {
                k.run_frames(200, |k| {
                    kept.push(k.gfx.canvas(1024, 1024)?);
                    busy_frame(k, &blur)
                })
            });
            let error = error.unwrap_err().to_string();
            assert!(error.contains("memory"), "at {moment}: {error}");
        }
    });
}

#[test]
fn what_finds_no_memory_is_refused_and_works_once_there_is_some() {
    run(&[], |_, driver| {
        let mut k = crate::headless();
        let is_refused = |outcome| matches!(outcome, Err(GfxError::OutOfMemory { .. }));
        let draw = |gfx: &mut Gfx| {
            gfx.clear(Color::BLACK);
            gfx.text("█", (0.0, -8.0)).size(40.0);
            gfx.end_frame()
        };
        driver.set("memory 1");
        assert!(is_refused(k.gfx.canvas(4096, 4096).map(drop)));
        assert!(is_refused(k.gfx.resize((4096, 4096), (32.0, 32.0))));
        assert!(is_refused(
            k.gfx.upload(&Texture::new(Image::new(4096, 4096, Color::RED).unwrap()))
        ));
        assert!(is_refused(draw(&mut k.gfx)));
        driver.set("");
        draw(&mut k.gfx).unwrap();
        assert_eq!(k.gfx.screenshot().unwrap().pixel(9, 9), Some(Color::WHITE));
    });
}

fn shows_red_on(backend: &str, display: &Display) -> Koma {
    let mut k = open(Config::new("refused").size(64, 64).gfx(GfxConfig::new().software(true)));
    assert_eq!(raw::adapter(&k.gfx).get_info().backend.to_str(), backend);
    frames_until(&mut k, Color::RED, "red", |_| {
        display.window_pixel("refused", 9, 9) == [255, 0, 0, 255]
    });
    k
}

#[test]
fn a_refused_swapchain_moves_on_to_the_next_backend() {
    run(&[("WGPU_BACKEND", "")], |display, driver| {
        driver.set("swapchains 1000");
        let report = shows_red_on("gl", display).report();
        assert!(
            report.contains("on Vulkan was passed over: its driver refused a swapchain"),
            "{report}"
        );
    });
}

#[test]
fn a_refused_swapchain_moves_on_to_the_next_adapter() {
    // The same driver twice is two adapters.
    let folder = tempfile::tempdir().unwrap();
    let manifest = format!("/usr/share/vulkan/icd.d/lvp_icd.{}.json", std::env::consts::ARCH);
    let copy = folder.path().join("second.json");
    std::fs::copy(&manifest, &copy).unwrap();
    let both = format!("{manifest}:{}", copy.display());
    run(&[("VK_ICD_FILENAMES", &both), ("NODEVICE_SELECT", "1")], |display, driver| {
        driver.set("swapchains 1");
        assert!(shows_red_on("vulkan", display).report().contains("was passed over"));
    });
}

#[test]
fn with_no_other_backend_a_refused_swapchain_is_an_error_at_the_start() {
    run(&[], |_, driver| {
        driver.set("swapchains 1000");
        let error = Koma::new(Config::new("refused")).unwrap_err().to_string();
        assert!(
            error.contains("refused a swapchain") && error.contains("update the graphics driver")
        );
    });
}

#[test]
fn passing_refusals_cost_frames_and_lasting_ones_are_an_error_with_the_remedy() {
    run(&[], |display, driver| {
        let mut k = shows_red_on("vulkan", display);
        for (count, color) in [(1, Color::BLUE), (2, Color::LIME), (9, Color::GOLD)] {
            driver.set(&format!("swapchains {count}"));
            k.window.set_size(64 + count, 64);
            frames_until(&mut k, color, "the new size", |_| {
                display.window_pixel("refused", 63 + count, 9) == color.to_rgba8()
            });
        }
        for fault in ["swapchains 100000", "surface 0"] {
            driver.set(fault);
            k.window.set_size(100, 100);
            let error = k.run_frames(3000, |_| Ok(())).unwrap_err();
            assert!(
                matches!(&error, Error::NotShown { remedy, .. } if remedy.contains("WGPU_BACKEND=gl"))
            );
        }
        // With nothing to show, nothing is wrong.
        display.xdotool(&format!("windowminimize {}", display.window("refused")));
        until("minimising", || k.start_frame() && k.window.is_hidden());
        k.run_frames(200, |_| Ok(())).unwrap();
    });
}

#[test]
fn the_wait_for_the_display_is_over_before_input_is_read() {
    run(&[], |display, driver| {
        let mut k = shows_red_on("vulkan", display);
        let ahead = || driver.count("acquire") - driver.count("present");
        let at_first = ahead();
        assert!(at_first > 0);
        for _ in 0..5 {
            crate::step(&mut k);
            assert_eq!(ahead(), at_first);
        }
    });
}

#[test]
fn with_prebuilt_pipelines_the_driver_is_asked_for_none_in_play() {
    run(&[("KOMA_PREBUILD", "1")], |_, driver| {
        let (mut k, blur) = (open(Config::new("warm").size(64, 64)), Effect::blur(1.0));
        k.gfx.warm_up(&blur);
        crate::step(&mut k);
        let at_start = driver.count("pipeline");
        k.run_frames(9, |k| {
            k.gfx.ellipse((40.0, 40.0), (9.0, 4.0)).outline(1.0).blend(Blend::Add);
            busy_frame(k, &blur)
        })
        .unwrap();
        assert_eq!(driver.count("pipeline"), at_start);
    });
}
