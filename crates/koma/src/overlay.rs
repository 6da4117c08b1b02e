//! The statistics overlay.

use std::fmt;

use koma_gfx::{BatchBreaks, Blend, Camera, Font, Gfx, Layer};
use koma_math::{Color, Rect, Vec2, vec2};

use crate::{Koma, Time};

const MARGIN: f32 = 8.0;
const LINE: f32 = 15.0;
const GRAPH: Vec2 = vec2(Time::REMEMBERED as f32 * 2.0, 40.0);
/// The graph's height, in seconds: two frames at 60 a second.
const GRAPH_RANGE: f32 = 1.0 / 30.0;
const GOOD: Color = Color::hex(0x5fe08c);
const LATE: Color = Color::hex(0xff6b5e);

impl Koma {
    /// Draws a panel over the top left corner with a graph of frame times, the last frame's draw calls
    /// and why there were that many, texture memory, and the number of sounds playing.
    ///
    /// In the graph, the bright part of each bar is work and the rest is waiting for the display.
    /// Call this after any [`post_process`](Gfx::post_process). Its own quads are in the counts.
    pub fn draw_stats(&mut self) {
        let (stats, time) = (self.gfx.stats(), &self.time);
        let lines: [fmt::Arguments<'_>; _] = [
            format_args!("{:.0} fps, {:.2} ms of work", time.fps(), time.work_time() * 1e3),
            format_args!(
                "Draw calls {}, quads {}, triangles {}",
                stats.draw_calls, stats.quads, stats.triangles
            ),
            format_args!(
                "State changes {}, sent {:.0} KiB",
                stats.state_changes,
                stats.bytes_sent as f64 / 1024.0
            ),
            format_args!("Split by: {}", Reasons(stats.breaks)),
            format_args!(
                "Textures {}, pages {}, {:.1} MiB",
                stats.textures,
                stats.pages,
                stats.texture_bytes as f64 / f64::from(1 << 20)
            ),
            #[cfg(feature = "audio")]
            format_args!("Voices {}", self.sfx.playing_count()),
        ];
        let visible = self.window.visible_rect();
        self.gfx.with((&Camera::new(), Layer(f32::MAX), Blend::Alpha), |gfx| {
            let (corner, font) = (visible.min() + 2.0 * MARGIN, Font::default());
            let width = lines
                .iter()
                .map(|line| gfx.text(line, corner).font(&font).size(12.0).measure().x)
                .fold(GRAPH.x, f32::max);
            let size = vec2(width, GRAPH.y + 4.0 + lines.len() as f32 * LINE);
            gfx.rect(Rect::from((corner, size)).grow(MARGIN))
                .radius(6.0)
                .color(Color::hex(0x10131c))
                .alpha(0.88);
            draw_graph(gfx, time, corner);
            for (line, row) in lines.iter().zip(0_u8..) {
                gfx.text(line, corner + vec2(0.0, GRAPH.y + 6.0 + f32::from(row) * LINE))
                    .font(&font)
                    .size(12.0);
            }
        });
    }
}

fn draw_graph(gfx: &mut Gfx, time: &Time, corner: Vec2) {
    gfx.rect((corner, GRAPH)).alpha(0.06);
    for ([length, work], column) in time.recent_frames().zip(0_u8..) {
        let color = if length > 1.2 / 60.0 { LATE } else { GOOD };
        for (seconds, alpha) in [(length, 0.35), (work.min(length), 1.0)] {
            let height = (seconds / GRAPH_RANGE).min(1.0) * GRAPH.y;
            let top = corner + vec2(f32::from(column) * 2.0, GRAPH.y - height);
            gfx.rect((top, vec2(2.0, height))).color(color).alpha(alpha);
        }
    }
    gfx.rect((corner + vec2(0.0, GRAPH.y / 2.0), GRAPH.with_y(1.0))).alpha(0.4);
}

/// The reasons that applied, such as "2 blend, 1 texture".
struct Reasons(BatchBreaks);

impl fmt::Display for Reasons {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let BatchBreaks { pass, geometry, scope, blend, texture, .. } = self.0;
        let counts = [
            (pass, "pass"),
            (geometry, "mesh"),
            (scope, "scope"),
            (blend, "blend"),
            (texture, "texture"),
        ];
        let mut separator = "";
        for (count, name) in counts.into_iter().filter(|(count, _)| *count > 0) {
            write!(f, "{}{count} {name}", std::mem::replace(&mut separator, ", "))?;
        }
        if separator.is_empty() { f.write_str("nothing") } else { Ok(()) }
    }
}
