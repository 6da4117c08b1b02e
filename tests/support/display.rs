//! A real X11 display for a test: Xvfb with a window manager, driven by xdotool.

use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// Set in the copy of the test that runs on the display, to the folder with its framebuffer.
const FOLDER: &str = "TEST_DISPLAY_FOLDER";

pub(crate) struct Display {
    folder: PathBuf,
}

/// Ends a process when the test does, however that happens.
pub(crate) struct Running(pub(crate) Child);

impl Drop for Running {
    fn drop(&mut self) {
        // A plain `kill` lets Xvfb remove its lock and socket.
        let _ = Command::new("kill").arg(self.0.id().to_string()).stderr(Stdio::null()).status();
        let _ = self.0.wait();
    }
}

/// Runs the calling test again in a process of its own, since a process can open only one window.
pub(crate) fn run(environment: &[(&str, &str)], test: impl FnOnce(&Display)) {
    if let Some(folder) = std::env::var_os(FOLDER) {
        return test(&Display { folder: folder.into() });
    }
    let folder = tempfile::tempdir().unwrap();
    let mut xvfb = Command::new("Xvfb");
    xvfb.args([
        "-displayfd",
        "1",
        "-noreset",
        "-nocursor",
        "-nolisten",
        "tcp",
        "-screen",
        "0",
        "1280x900x24",
        "-fbdir",
    ]);
    xvfb.arg(folder.path()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut server = Running(xvfb.spawn().expect("Xvfb is needed; scripts/test installs it"));
    let mut number = String::new();
    let mut announcement = std::io::BufReader::new(server.0.stdout.take().unwrap());
    std::io::BufRead::read_line(&mut announcement, &mut number).unwrap();
    let display = format!(":{}", number.trim());

    let ready = folder.path().join("ready");
    let mut openbox = Command::new("openbox");
    openbox.arg("--startup").arg(format!("touch '{}'", ready.display())).env("DISPLAY", &display);
    let _manager = Running(
        openbox.stdout(Stdio::null()).stderr(Stdio::null()).spawn().expect("openbox is needed"),
    );
    until("the window manager to start", || ready.exists());

    pass_again(|copy| {
        copy.env(FOLDER, folder.path())
            .env("DISPLAY", display)
            .env("WINIT_X11_SCALE_FACTOR", "1")
            .env_remove("WAYLAND_DISPLAY")
            .envs(environment.iter().copied())
    });
}

/// Runs the calling test in another process, where it must pass with no panic on the way.
pub(crate) fn pass_again(prepare: impl FnOnce(&mut Command) -> &mut Command) {
    let mut copy = Command::new(std::env::current_exe().unwrap());
    copy.args(["--nocapture", "--exact", std::thread::current().name().unwrap()]);
    let output = prepare(&mut copy).output().unwrap();
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(
        output.status.success() && stdout.contains(" 1 passed") && !stderr.contains("panicked"),
        "{}\n{stdout}{stderr}",
        output.status
    );
}

/// Waits for something that another process does. The limit only keeps a failure from hanging.
#[track_caller]
pub(crate) fn until(what: &str, mut done: impl FnMut() -> bool) {
    let limit = Instant::now() + Duration::from_secs(40);
    while !done() {
        assert!(Instant::now() < limit, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn output_of(program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).output();
    String::from_utf8_lossy(&output.unwrap_or_else(|error| panic!("{program}: {error}")).stdout)
        .into_owned()
}

impl Display {
    pub(crate) fn xdotool(&self, arguments: &str) -> String {
        output_of("xdotool", &arguments.split(' ').collect::<Vec<_>>()).trim().to_owned()
    }

    /// The id of the window with this title, once it shows.
    pub(crate) fn window(&self, title: &str) -> String {
        let find = || self.xdotool(&format!("search --onlyvisible --name ^{title}$"));
        until("the window to show", || !find().is_empty());
        find()
    }

    /// The corner and size of the window's contents.
    pub(crate) fn geometry(&self, title: &str) -> [u32; 4] {
        let report = output_of("xwininfo", &["-id", &self.window(title)]);
        ["Absolute upper-left X:", "Absolute upper-left Y:", "Width:", "Height:"].map(|field| {
            let value = report.lines().find_map(|line| line.trim().strip_prefix(field));
            value.and_then(|value| value.trim().parse().ok()).unwrap_or(0)
        })
    }

    /// What the display shows in the window now, as a function of the place within it.
    pub(crate) fn capture(&self, title: &str) -> impl Fn(u32, u32) -> [u8; 4] + use<> {
        let [left, top, ..] = self.geometry(title);
        // Xvfb keeps its screen in this file, as an X window dump with a big-endian header.
        let dump = std::fs::read(self.folder.join("Xvfb_screen0")).unwrap();
        let field = |index: usize| u32::from_be_bytes(dump.as_chunks().0[index]);
        let (start, stride) = (field(0) + field(19) * 12, field(12));
        move |x, y| {
            let pixel = &dump[(start + (top + y) * stride + (left + x) * 4) as usize..];
            [pixel[2], pixel[1], pixel[0], 255]
        }
    }

    pub(crate) fn window_pixel(&self, title: &str, x: u32, y: u32) -> [u8; 4] {
        self.capture(title)(x, y)
    }
}
