use crate::display::{self, Running, until};
use crate::example;

const ACCENT: [u8; 4] = [0xff, 0xd2, 0x4a, 255];

#[test]
fn its_own_loop_serves_egui_and_two_windows_with_their_own_input() {
    display::run(&[], |display| {
        let mut editor = Running(example("editor").spawn().unwrap());
        let [main, close_up] = ["Editor", "Close-up"].map(|title| display.window(title));
        display.xdotool(&format!("windowmove {main} 10 40 windowmove {close_up} 1000 40"));
        // The left side of the frame around the selected fox, in the row through its middle.
        let selection = || {
            let shown = display.capture("Editor");
            (160..740).find(|&x| (300..320).all(|y| shown(x, y) == ACCENT))
        };
        until("both windows to draw", || {
            selection().is_some() && display.window_pixel("Close-up", 1, 100) == ACCENT
        });
        let start = selection().unwrap();

        display.xdotool(&format!("windowactivate --sync {main} keydown Left"));
        display.xdotool(&format!(
            "mousemove --window {main} {} 310 sleep 0.3 mousedown 1 sleep 0.3",
            start + 30
        ));
        display.xdotool("mousemove_relative 60 0 sleep 0.3 mouseup 1 keyup Left");
        until("a drag in the view, where arrow keys do nothing", || {
            selection() == Some(start + 60)
        });

        display.xdotool(&format!("windowactivate --sync {close_up} sleep 0.3 keydown Left"));
        until("arrow keys in the second window", || {
            selection().is_none_or(|left| left < start + 50)
        });
        display.xdotool("keyup Left key alt+F4");
        let has_close_up = || !display.xdotool("search --onlyvisible --name ^Close-up$").is_empty();
        until("the second window to close", || !has_close_up());
        display.xdotool(&format!(
            "windowactivate --sync {main} mousemove --window {main} 40 10 sleep 0.3 click 1"
        ));
        until("an egui button to open it again", has_close_up);

        display.xdotool(&format!("windowactivate --sync {main} key alt+F4"));
        until("the editor to quit", || {
            editor.0.try_wait().unwrap().is_some_and(|status| status.success())
        });
    });
}
