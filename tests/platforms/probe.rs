//! Checks and measurements that need a particular system around them. `scripts/platforms` and
//! `scripts/latency` provide that, and name the one to run.

use std::sync::Mutex;
use std::time::{Duration, SystemTime};

use koma::Error;
use koma::prelude::*;

/// How many frames ran in each finished pump of the system's events.
static PUMPS: Mutex<Vec<u32>> = Mutex::new(Vec::new());

struct PumpCounter;

impl log::Log for PumpCounter {
    fn enabled(&self, metadata: &log::Metadata<'_>) -> bool {
        metadata.target() == "koma::pump"
    }

    fn log(&self, record: &log::Record<'_>) {
        if self.enabled(record.metadata()) {
            PUMPS.lock().unwrap().push(record.args().to_string().parse().unwrap());
        }
    }

    fn flush(&self) {}
}

fn main() -> koma::Result<()> {
    let config = Config::new("Probe").size(200, 150).sound_device(false);
    match std::env::args().nth(1).as_deref() {
        Some("pumps") => pumps(config),
        Some("latency") => latency(config),
        Some("windows") => windows(config),
        #[cfg(windows)]
        Some("saves") => saves(),
        _ => Err(Error::game("name one of pumps, latency, windows or, on Windows, saves")),
    }
}

/// Runs 120 frames, and then goes on until its title bar has been dragged.
fn pumps(config: Config) -> koma::Result<()> {
    log::set_logger(&PumpCounter).map_err(Error::game)?;
    log::set_max_level(log::LevelFilter::Trace);
    Koma::new(config.frame_cap(60.0))?.run(|k| {
        assert!(k.time.real_elapsed() < 90.0, "no frames ran during a drag");
        k.gfx.clear(Color::NAVY);
        let pumps = PUMPS.lock().unwrap();
        if k.time.frame() == 120 {
            println!("{} pumps for 120 frames", pumps.len());
            assert!(pumps.len() >= 115, "some frames had no pump to read input");
            let corner =
                koma::raw::window(k).and_then(|window| window.inner_position().ok()).unwrap();
            println!("ready {} {}", corner.x, corner.y);
        }
        // The system's own loop for a drag runs inside one pump.
        if let Some(frames) = pumps.iter().find(|frames| **frames >= 20) {
            println!("{frames} frames during the drag");
            k.quit();
        }
        Ok(())
    })
}

/// Opens a second window, draws in it and drops it, three times over, under `run`.
fn windows(config: Config) -> koma::Result<()> {
    let (mut second, mut opened) = (None, 0);
    Koma::new(config)?.run(|k| {
        if k.time.frame() % 20 == 10 && second.take().is_none() {
            second = Some(k.open_window(Config::new("Second").size(120, 90))?);
            opened += 1;
        }
        if let Some(second) = &mut second {
            assert!(second.start_frame(), "dropping one window ended the next");
            second.gfx.clear(Color::GOLD);
            second.end_frame()?;
        }
        if k.time.frame() == 120 {
            println!("{opened} further windows opened and closed");
            k.quit();
        }
        Ok(())
    })
}

/// The mean time from reading input to the frame being shown, by the trace of `faulty_vulkan.c`.
fn latency(config: Config) -> koma::Result<()> {
    let (mut k, mut read_at) = (Koma::new(config)?, Vec::new());
    k.run_frames(360, |k| {
        read_at.push(SystemTime::UNIX_EPOCH.elapsed().map_err(Error::game)?.as_secs_f64());
        k.gfx.clear(Color::NAVY);
        std::thread::sleep(Duration::from_millis(2));
        Ok(())
    })?;
    let trace = std::fs::read_to_string(std::env::args().nth(2).unwrap_or_default())?;
    let shown_at =
        trace.lines().filter_map(|line| line.strip_prefix("present ")?.parse::<f64>().ok());
    let delays =
        shown_at.rev().zip(read_at.iter().rev()).take(300).map(|(shown, read)| shown - read);
    println!("{:.1} ms from input to display", delays.sum::<f64>() / 300.0 * 1e3);
    Ok(())
}

#[cfg(windows)]
fn saves() -> koma::Result<()> {
    use std::os::windows::fs::OpenOptionsExt;

    let top = tempfile::tempdir()?;
    let long = "a section with a rather long name, as a player might give it";
    let saves = koma::Saves::in_folder(top.path()).section(long).section(long).section(long);
    saves.set(long, &0)?;
    let file = std::fs::read_dir(saves.folder().unwrap())?.next().unwrap()?.path();
    assert!(file.as_os_str().len() > 260);

    // Nothing shared, and then only reading.
    for (sharing, value) in [(0, 1), (1, 2)] {
        let hold = || {
            let held = std::fs::File::options().read(true).share_mode(sharing).open(&file).unwrap();
            assert!(std::fs::remove_file(&file).is_err(), "the hold has no effect here");
            std::thread::spawn(move || {
                std::thread::sleep(Duration::from_millis(400));
                drop(held);
            })
        };
        hold();
        saves.set(long, &value)?;
        let scanner = hold();
        assert_eq!(saves.get(long)?, Some(value));
        scanner.join().unwrap();
    }
    let held = std::fs::File::options().read(true).share_mode(1).open(&file)?;
    assert!(saves.set(long, &3).is_err() && saves.get(long)? == Some(2));
    drop(held);
    assert_eq!(std::fs::read_dir(saves.folder().unwrap())?.count(), 1);
    println!("saves outlast a scanner, on a path of {} characters", file.as_os_str().len());
    Ok(())
}
