//! Aseprite's tags as animations.

use koma_assets::AssetFile;
use serde::Deserialize;

use super::{FRAME_BYTES, STEP_BYTES};
use crate::sheet::{ANY_DIRECTION, MAX_STEPS};
use crate::{Animation, Repeat};

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Direction {
    #[default]
    Forward,
    Reverse,
    Pingpong,
    PingpongReverse,
}

pub(super) struct Tag {
    pub(super) name: String,
    pub(super) frames: [usize; 2],
    pub(super) direction: Direction,
    /// 0 is for ever. Each way of a ping-pong counts as one.
    pub(super) passes: usize,
}

/// `seconds` has the length of each of the sheet's frames. With no tags, they all play as "default".
pub(super) fn animations(
    file: &AssetFile,
    mut tags: Vec<Tag>,
    seconds: &[f32],
) -> Result<Vec<Animation>, String> {
    if tags.is_empty() {
        tags.push(Tag {
            name: "default".to_owned(),
            frames: [0, seconds.len().saturating_sub(1)],
            direction: Direction::Forward,
            passes: 0,
        });
    }
    let mut room = 10 * MAX_STEPS;
    let animation = |Tag { name, frames: [from, to], direction, passes }: Tag| {
        let last = seconds.len().saturating_sub(1);
        if from > to || to > last {
            let hint = "if it was exported with \"Ignore Empty\", turn that off";
            file.warn(
                "tag",
                format_args!(
                    "its tag \"{name}\" has frames {from} to {to}, but there are {}; {hint}",
                    seconds.len()
                ),
            );
        }
        let (from, to) = (last.min(from), last.min(to).max(last.min(from)));
        let steps = (to - from + 1).saturating_mul(if passes == 0 { 2 } else { passes });
        room = room
            .checked_sub(steps)
            .filter(|_| steps <= MAX_STEPS)
            .ok_or_else(|| format!("its tag \"{name}\" is past the limit of {MAX_STEPS} frames"))?;
        file.reserve_working(FRAME_BYTES + steps as u64 * STEP_BYTES)
            .map_err(|error| error.to_string())?;
        let mut pass: Vec<_> = (from..=to).collect();
        if matches!(direction, Direction::Reverse | Direction::PingpongReverse) {
            pass.reverse();
        }
        let turns =
            matches!(direction, Direction::Pingpong | Direction::PingpongReverse) && from < to;
        let mut frames = pass.clone();
        for _ in 1..if passes == 0 { 1 + usize::from(turns) } else { passes } {
            if turns {
                pass.reverse();
            }
            // The frame that it turns on shows once.
            frames.extend(&pass[usize::from(turns)..]);
        }
        frames.truncate(frames.len() - usize::from(turns && passes == 0));
        let (name, facing) = name.split_once(':').unwrap_or((&name, ANY_DIRECTION));
        let animation = Animation::new(name, frames.iter().copied())
            .direction(facing)
            .durations(frames.iter().map(|&frame| seconds[frame]));
        Ok(animation.repeat(if passes == 0 { Repeat::Loop } else { Repeat::Hold }))
    };
    tags.into_iter().map(animation).collect()
}
