//! A real PulseAudio server for a test, with a sink that can be recorded.

use std::io::Read;
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// Ends a process when the test does, however that happens.
pub(crate) struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// The `PULSE_SERVER` of the server in this folder.
pub(crate) fn address(folder: &Path) -> String {
    format!("unix:{}/socket", folder.display())
}

pub(crate) fn start_server(folder: &Path, rate: u32) -> Running {
    let _ = std::fs::remove_file(folder.join("socket"));
    let socket =
        format!("module-native-protocol-unix auth-anonymous=1 socket={}/socket", folder.display());
    let sink = format!("module-null-sink sink_name=out rate={rate} norewinds=1");
    let mut server = Command::new("pulseaudio");
    server.args(["-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no"]);
    server.args(["--disable-shm", "-L", &socket, "-L", &sink]).stderr(Stdio::null());
    server.envs(["HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME"].map(|name| (name, folder)));
    Running(server.spawn().expect("pulseaudio is needed; scripts/test installs it"))
}

/// A fifth of a second from the sink's left channel, at 48 kHz. It is empty until the server is up.
pub(crate) fn listen(folder: &Path) -> Vec<f32> {
    let mut recorder = Command::new("parec");
    recorder.args(["--server", &address(folder), "-d", "out.monitor", "--latency-msec=20"]);
    recorder.args(["--format=float32le", "--rate=48000", "--channels=2"]);
    let mut recorder =
        Running(recorder.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
    let mut bytes = Vec::new();
    recorder.0.stdout.take().unwrap().take(9600 * 8).read_to_end(&mut bytes).unwrap();
    bytes.as_chunks().0.iter().step_by(2).map(|bytes| f32::from_le_bytes(*bytes)).collect()
}
