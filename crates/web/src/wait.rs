//! Blocking, by suspending `main` while the browser goes on. Only `main` can, and no callback.

use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::time::Duration;

use wasm_bindgen::prelude::*;

pub(crate) use self::import::suspend;

/// wasm-bindgen would wrap this in a function of its own, and a script's frames cannot be suspended.
#[expect(unsafe_code)]
mod import {
    #[link(wasm_import_module = "./wait.js")]
    unsafe extern "C" {
        /// Returns once what was last expected has happened.
        // SAFETY: it takes and gives nothing, and returns once with the stack as it was.
        pub(crate) safe fn suspend();
    }
}

#[wasm_bindgen(raw_module = "./wait.js")]
extern "C" {
    #[wasm_bindgen(js_name = expectFrame)]
    fn expect_frame();
    #[wasm_bindgen(js_name = expectTime)]
    fn expect_time(milliseconds: f64);
    #[wasm_bindgen(js_name = expectWake)]
    fn expect_wake();
    fn wake();
    #[wasm_bindgen(js_name = isOverdue)]
    fn is_overdue() -> bool;
    /// The seconds for which a hidden page has held the game, since this was last called.
    #[wasm_bindgen(js_name = takeHiddenSeconds)]
    pub fn take_hidden_seconds() -> f64;
}

/// Lets the browser show the canvas, and returns when it wants the next frame. A hidden page wants none.
pub fn next_frame() {
    expect_frame();
    suspend();
}

/// Returns after at least this long.
pub fn sleep(time: Duration) {
    expect_time(time.as_secs_f64() * 1e3);
    suspend();
}

/// Gives the browser a turn if it has not had one lately.
pub fn breathe() {
    if is_overdue() {
        sleep(Duration::ZERO);
    }
}

/// Runs a future to its end.
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    struct Resume;
    impl Wake for Resume {
        fn wake(self: Arc<Self>) {
            wake();
        }
    }

    let (mut future, waker) = (pin!(future), Waker::from(Arc::new(Resume)));
    loop {
        // First, so that a wake during the poll is not lost.
        expect_wake();
        if let Poll::Ready(value) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
            return value;
        }
        suspend();
    }
}
