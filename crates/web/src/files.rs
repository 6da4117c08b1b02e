//! Files beside the page.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./files.js")]
extern "C" {
    fn start(path: &str, limit: f64) -> u32;
    fn release(id: u32);
    fn state(id: u32) -> String;
    fn size(id: u32) -> f64;
    fn bytes(id: u32) -> Vec<u8>;
    #[wasm_bindgen(js_name = expectEnd)]
    fn expect_end(id: u32);
    /// The paths, within a folder, of the files that were there when the page was built.
    pub fn list(folder: &str) -> Vec<String>;
    /// Offers the player a file to download.
    pub fn offer(name: &str, bytes: &[u8]);
}

/// Why a download gave no file.
#[derive(Debug)]
pub enum Failure {
    /// The server has none.
    Missing,
    /// It has at least this many bytes, which is past the limit.
    TooLarge(u64),
    /// What the server or the network did.
    Other(String),
}

/// A file on its way. Dropping this ends that.
#[derive(Debug)]
pub struct Download(u32);

impl Download {
    /// The path is relative to the page.
    pub fn start(path: &str, limit: u64) -> Self {
        Self(start(path, limit as f64))
    }

    /// Whether [`wait`](Self::wait) would return at once.
    pub fn has_ended(&self) -> bool {
        state(self.0) != "pending"
    }

    /// The bytes that have arrived.
    pub fn size(&self) -> u64 {
        size(self.0) as u64
    }

    /// Blocks until it has ended. It does not queue behind others.
    pub fn wait(&self) -> Result<Vec<u8>, Failure> {
        if !self.has_ended() {
            expect_end(self.0);
            crate::wait::suspend();
        }
        match state(self.0).as_str() {
            "done" => Ok(bytes(self.0)),
            "missing" => Err(Failure::Missing),
            "large" => Err(Failure::TooLarge(self.size())),
            cause => Err(Failure::Other(cause.to_owned())),
        }
    }
}

impl Drop for Download {
    fn drop(&mut self) {
        release(self.0);
    }
}
