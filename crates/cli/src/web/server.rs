//! Serves a folder to this machine alone.

use std::fs::File;
use std::net::Ipv4Addr;
use std::path::{Component, Path};

use anyhow::{Result, anyhow};
use tiny_http::{Header, Request, Response, ResponseBox};

use crate::tools;

pub(super) struct Server(tiny_http::Server);

impl Server {
    pub(super) fn bind(port: u16) -> Result<Self> {
        (tiny_http::Server::http((Ipv4Addr::LOCALHOST, port)).map(Self)).map_err(|error| {
            anyhow!("port {port} cannot be used ({error}); choose another with --port")
        })
    }

    /// Until the program is stopped.
    pub(super) fn serve(&self, folder: &Path) -> Result<()> {
        tools::status("Serving", format_args!("http://{}/ until Ctrl-C", self.0.server_addr()));
        std::thread::scope(|threads| {
            for request in self.0.incoming_requests() {
                let response = answer(&request, folder);
                // A browser that has stopped listening is no fault.
                threads.spawn(move || _ = request.respond(response));
            }
        });
        Ok(())
    }
}

pub(super) fn stays_inside(path: &Path) -> bool {
    path.components().all(|part| matches!(part, Component::Normal(_)))
}

fn answer(request: &Request, folder: &Path) -> ResponseBox {
    // Another site can point its own name at this machine, but the browser then still sends that name.
    let host = request.headers().iter().find(|header| header.field.equiv("Host"));
    let name = host.and_then(|host| host.value.as_str().split(':').next());
    if !matches!(name, Some("localhost" | "127.0.0.1")) {
        return Response::empty(403).boxed();
    }
    let address = request.url().split('?').next().unwrap_or_default().trim_start_matches('/');
    let name = percent_encoding::percent_decode_str(if address.is_empty() {
        "index.html"
    } else {
        address
    })
    .decode_utf8_lossy();
    let path = folder.join(&*name);
    let file = (stays_inside(Path::new(&*name)) && path.is_file())
        .then(|| File::open(&path).ok())
        .flatten();
    let Some(file) = file else { return Response::empty(404).boxed() };
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript",
        Some("css") => "text/css",
        Some("svg") => "image/svg+xml",
        Some("wasm") => "application/wasm",
        _ => "application/octet-stream",
    };
    let headers = [("Content-Type", kind), ("Cache-Control", "no-cache")];
    let headers =
        headers.into_iter().filter_map(|(name, value)| Header::from_bytes(name, value).ok());
    headers.fold(Response::from_file(file), Response::with_header).boxed()
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};

    use super::*;

    #[test]
    fn it_serves_its_folder_on_loopback_and_nothing_else() {
        let top = tempfile::tempdir().unwrap();
        let folder = top.path().join("site");
        std::fs::create_dir(&folder).unwrap();
        for (name, text) in
            [("site/index.html", "front"), ("site/é b.js", "script"), ("secret", "hidden")]
        {
            std::fs::write(top.path().join(name), text).unwrap();
        }
        let server = Server::bind(0).unwrap();
        let address = server.0.server_addr().to_ip().unwrap();
        assert!(address.ip().is_loopback());
        assert!(
            Server::bind(address.port()).is_err_and(|error| error.to_string().contains("--port"))
        );
        std::thread::spawn(move || server.serve(&folder));

        let get = |path: &str, host: &str| {
            let (mut stream, mut reply) =
                (std::net::TcpStream::connect(address).unwrap(), String::new());
            write!(stream, "GET {path} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n")
                .unwrap();
            stream.read_to_string(&mut reply).unwrap();
            reply
        };
        assert!(get("/?KOMA_FRAMES=3", "localhost:1").ends_with("front"));
        let script = get("/%C3%A9%20b.js", "127.0.0.1");
        assert!(script.ends_with("script") && script.contains("text/javascript"));
        let absolute = format!("/%2F{}", top.path().join("secret").display());
        for path in ["/../secret", "/%2E%2E%2Fsecret", "/..%5Csecret", &absolute, "/missing"] {
            assert!(get(path, "localhost").starts_with("HTTP/1.1 404"), "{path}");
        }
        assert!(get("/", "elsewhere.example").starts_with("HTTP/1.1 403"));
    }
}
