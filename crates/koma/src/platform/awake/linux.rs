//! Desktops such as GNOME and KDE are asked over D-Bus, and a bare X server has its timer reset.
//!
//! The one D-Bus call is written out here, since a client library would add a system package or
//! dozens of crates to every build.

use std::io::{self, Write};
use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{SocketAddr, UnixStream};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt, ScreenSaver};

/// Dropping it ends the thread, whose connections take their effect with them.
pub(super) struct Inhibitor {
    _alive: Sender<()>,
}

pub(super) fn inhibit() -> Option<Inhibitor> {
    let (alive, dropped) = channel();
    let keep_awake = move || {
        let _bus = ask_desktop()
            .inspect_err(|error| log::debug!(target: "koma", "there is no session bus: {error}"));
        let server = x11rb::connect(None).ok();
        while dropped.recv_timeout(Duration::from_millis(500)) == Err(RecvTimeoutError::Timeout) {
            if let Some((server, _)) = &server {
                // If the server has gone, so has its screen saver.
                let _ = server.force_screen_saver(ScreenSaver::RESET).map(|_| server.flush());
            }
        }
    };
    std::thread::Builder::new().name("koma-awake".into()).spawn(keep_awake).ok()?;
    Some(Inhibitor { _alive: alive })
}

/// The screen stays on until the connection is closed. No reply matters, so none is read.
fn ask_desktop() -> io::Result<UnixStream> {
    let mut bus = UnixStream::connect_addr(&bus_address().ok_or(io::ErrorKind::NotFound)?)?;
    let program = crate::platform::system::program_name();
    let reason = "Playing with a gamepad";
    bus.write_all(b"\0AUTH EXTERNAL\r\nDATA\r\nBEGIN\r\n")?;
    bus.write_all(&method_call(1, "org.freedesktop.DBus", "Hello", &[]))?;
    bus.write_all(&method_call(2, "org.freedesktop.ScreenSaver", "Inhibit", &[&program, reason]))?;
    Ok(bus)
}

fn bus_address() -> Option<SocketAddr> {
    let Ok(addresses) = std::env::var("DBUS_SESSION_BUS_ADDRESS") else {
        let folder = std::path::PathBuf::from(std::env::var_os("XDG_RUNTIME_DIR")?);
        return SocketAddr::from_pathname(folder.join("bus")).ok();
    };
    let sockets = addresses.split(';').filter_map(|address| address.strip_prefix("unix:"));
    sockets.flat_map(|keys| keys.split(',')).find_map(|pair| match pair.split_once('=')? {
        ("path", path) => SocketAddr::from_pathname(path).ok(),
        ("abstract", name) => SocketAddr::from_abstract_name(name).ok(),
        _ => None,
    })
}

/// A little-endian call whose arguments are strings, to a service whose interface and path are named
/// after it.
fn method_call(serial: u32, service: &str, member: &str, arguments: &[&str]) -> Vec<u8> {
    fn align(bytes: &mut Vec<u8>, boundary: usize) {
        bytes.resize(bytes.len().next_multiple_of(boundary), 0);
    }
    fn add_string(bytes: &mut Vec<u8>, text: &str) {
        align(bytes, 4);
        bytes.extend((text.len() as u32).to_le_bytes().into_iter().chain(text.bytes()).chain([0]));
    }
    let (mut fields, mut body) = (Vec::new(), Vec::new());
    arguments.iter().for_each(|argument| add_string(&mut body, argument));
    let path = format!("/{}", service.replace('.', "/"));
    // The path, interface, member and destination, each by its code and with its type.
    for (code, kind, text) in
        [(1, b'o', &*path), (2, b's', service), (3, b's', member), (6, b's', service)]
    {
        fields.extend([code, 1, kind, 0]);
        add_string(&mut fields, text);
        align(&mut fields, 8);
    }
    // The body's signature.
    fields.extend([8, 1, b'g', 0, arguments.len() as u8]);
    fields.extend(arguments.iter().map(|_| b's').chain([0]));

    let mut message = vec![b'l', 1, 0, 1];
    message.extend(
        [body.len() as u32, serial, fields.len() as u32].map(u32::to_le_bytes).as_flattened(),
    );
    message.append(&mut fields);
    align(&mut message, 8);
    message.append(&mut body);
    message
}
