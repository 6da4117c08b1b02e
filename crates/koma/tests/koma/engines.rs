//! Further windows, and event loops that are not Koma's.

use std::sync::Arc;
use std::time::Duration;

use koma::prelude::*;
use koma::raw::{self, Translator, winit};
use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::pump_events::EventLoopExtPumpEvents;
use winit::platform::x11::EventLoopBuilderExtX11;
use winit::window::WindowId;

use crate::display::{self, Display, until};
use crate::window::{frames_until, open};

fn is_open(display: &Display, title: &str) -> bool {
    !display.xdotool(&format!("search --onlyvisible --name ^{title}$")).is_empty()
}

fn two_windows(environment: &[(&str, &str)]) {
    display::run(environment, |display| {
        let first = open(Config::new("first").size(200, 120));
        let second = first.open_window(Config::new("second").size(100, 80).strict(true)).unwrap();
        let (titles, mut windows) = (["first", "second"], [first, second]);
        for (title, x) in titles.into_iter().zip([50, 500]) {
            display.xdotool(&format!("windowmove {} {x} 100", display.window(title)));
        }
        let texture = Texture::new(Image::new(30, 30, Color::GOLD).unwrap());
        let mut typed = [String::new(), String::new()];
        let mut both_until = |what: &str, done: &dyn Fn(&[Koma; 2], &[String; 2]) -> bool| {
            until(what, || {
                for ((k, typed), color) in
                    windows.iter_mut().zip(&mut typed).zip([Color::RED, Color::BLUE])
                {
                    assert!(k.start_frame());
                    typed.push_str(k.input.text());
                    k.gfx.clear(color);
                    k.gfx.sprite(&texture, Vec2::ZERO);
                    k.end_frame().unwrap();
                }
                done(&windows, &typed)
            });
        };
        both_until("both pictures", &|_, _| {
            titles.map(|title| [5, 40].map(|at| Color::from(display.window_pixel(title, at, at))))
                == [[Color::GOLD, Color::RED], [Color::GOLD, Color::BLUE]]
        });
        for (index, key) in [(0, "a"), (1, "b")] {
            let window = display.window(titles[index]);
            display.xdotool(&format!(
                "windowactivate --sync {window} mousemove --window {window} 3{index} 9 key {key}"
            ));
            both_until("the key", &|windows, typed| {
                typed[index] == key
                    && windows[index].input.mouse_position().x == 30.0 + index as f32
            });
        }
        display.xdotool(&format!("windowsize {} 150 90", display.window("second")));
        both_until("the resize", &|[first, second], typed| {
            assert_eq!(
                (&typed[..], first.gfx.size().x),
                (&["a", "b"].map(String::from)[..], 200.0)
            );
            !first.window.is_focused() && second.gfx.size().x == 150.0
        });
        let [first, mut second] = windows;
        assert_eq!(first.gfx.stats().textures, 1);

        // Either can close and leave the other, and more can follow.
        let mut third = first.open_window(Config::new("third").size(60, 60)).unwrap();
        drop(first);
        frames_until(&mut second, Color::LIME, "the first to close", |_| {
            !is_open(display, "first")
        });
        display.xdotool(&format!("windowactivate --sync {} key alt+F4", display.window("second")));
        until("the request to close", || !second.start_frame());
        drop(second);
        frames_until(&mut third, Color::CYAN, "the third alone", |_| {
            !is_open(display, "second")
                && display.window_pixel("third", 9, 9) == Color::CYAN.to_rgba8()
        });
    });
}

#[test]
fn windows_share_textures_and_each_has_its_own_input() {
    two_windows(&[]);
}

#[test]
fn windows_share_textures_on_gl_too() {
    two_windows(&[("WGPU_BACKEND", "gl")]);
}

#[test]
fn a_window_opens_under_run_too() {
    display::run(&[], |display| {
        let (mut second, mut frames) = (None, 0);
        let run = open(Config::new("first").size(64, 64)).run(|k| {
            frames += 1;
            assert!(frames < 2000 && !k.input.pressed(Key::X));
            // The first frame is run outside winit's handler, and later ones inside it.
            if frames <= 3 {
                second = Some(k.open_window(Config::new(format!("number{frames}")).size(64, 64))?);
            }
            let second = second.as_mut().unwrap();
            assert!(second.start_frame());
            if frames == 4 {
                display
                    .xdotool(&format!("windowactivate --sync {} key x", display.window("number3")));
            }
            if second.input.pressed(Key::X) {
                k.quit();
            }
            second.end_frame()
        });
        run.unwrap();
    });
}

#[test]
fn a_window_keeps_its_picture_while_drawing_is_off_and_then_goes_on() {
    display::run(&[], |display| {
        let mut k = open(Config::new("skip").size(64, 64));
        let shows = |color: Color| display.window_pixel("skip", 9, 9) == color.to_rgba8();
        frames_until(&mut k, Color::RED, "red", |_| shows(Color::RED));
        k.gfx.set_drawing(false).unwrap();
        k.window.set_size(80, 80);
        frames_until(&mut k, Color::BLUE, "the resize", |k| k.gfx.size().x == 80.0);
        frames_until(&mut k, Color::BLUE, "some frames", |k| k.time.frame().is_multiple_of(100));
        assert!(!shows(Color::BLUE));
        k.gfx.set_drawing(true).unwrap();
        frames_until(&mut k, Color::LIME, "green", |_| shows(Color::LIME));
    });
}

/// An engine with no `Koma`.
#[derive(Default)]
struct Engine {
    window: Option<(Arc<winit::window::Window>, Translator)>,
    input: Input,
}

impl ApplicationHandler for Engine {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let window = event_loop
            .create_window(winit::window::Window::default_attributes().with_title("engine"))
            .unwrap();
        let translator = Translator::new(window.scale_factor());
        self.window = Some((Arc::new(window), translator));
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.window.as_mut().unwrap().1.window_event(&event, &mut self.input);
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        self.window.as_mut().unwrap().1.device_event(&event, &mut self.input);
    }
}

#[test]
fn an_engine_with_no_koma_gets_real_keys_text_and_the_mouse() {
    display::run(&[("WINIT_X11_SCALE_FACTOR", "2")], |display| {
        let mut event_loop = EventLoop::builder().with_any_thread(true).build().unwrap();
        let (mut engine, mut time) = (Engine::default(), koma::Time::new());
        let mut frames_until = |what: &str, done: &mut dyn FnMut(&Input) -> bool| {
            until(what, || {
                event_loop.pump_app_events(Some(Duration::ZERO), &mut engine);
                time.start_frame();
                engine.input.start_frame(time.real_delta().into());
                done(&engine.input)
            });
        };
        frames_until("the window", &mut |_| is_open(display, "engine"));
        let window = display.window("engine");
        display
            .xdotool(&format!("windowactivate --sync {window} mousemove --window {window} 60 20"));
        frames_until("the mouse", &mut |input| input.mouse_position() == vec2(30.0, 10.0));
        display.xdotool("keydown q");
        frames_until("the key", &mut |input| input.pressed(Key::Q) && input.text() == "q");
        display.xdotool("keyup q mousemove_relative 5 0");
        frames_until("raw motion", &mut |input| {
            input.mouse_motion().x > 0.0 && !input.down(Key::Q)
        });
        assert!(time.frame() >= 3 && time.elapsed() > 0.0);

        let window = engine.window.as_ref().unwrap().0.clone();
        let k = raw::attach(window, crate::silent(Config::new("unused"))).unwrap();
        assert!(
            k.open_window(Config::new("more")).unwrap_err().to_string().contains("attach_beside")
        );
    });
}
