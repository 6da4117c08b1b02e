//! A sprite definition: JSON that is written by hand.

use std::collections::HashMap;

use koma_assets::{AssetFile, DecodeError};
use koma_gfx::Texture;
use koma_math::{Transform, Vec2};
use serde::Deserialize;

use super::{FRAME_BYTES, Ordered, Point, STEP_BYTES};
use crate::sheet::{Frame, MAX_STEPS, SheetData, grid_frames};
use crate::{Animation, Repeat};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Definition {
    sheet: Option<String>,
    grid: Option<Grid>,
    image_name: Option<String>,
    size: Option<Point>,
    origin: Option<Point>,
    position: Option<Point>,
    scale: Option<Scale>,
    #[serde(default)]
    rotation: f32,
    default_animation: Option<String>,
    default_direction: Option<String>,
    /// By name, then by direction.
    #[serde(default)]
    animations: Ordered<Ordered<Run>>,
    #[serde(default)]
    attachment_points: Vec<NamedPoint>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Grid {
    image_name: String,
    columns: u32,
    rows: u32,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Run {
    frame_count: Option<usize>,
    frame_rate: Option<f32>,
    frame_durations: Vec<f32>,
    mode: Repeat,
    image_names: Vec<String>,
    attachment_point_keyframes: Ordered<Vec<Key>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a scale that is a number, or has x and y")]
enum Scale {
    Even(f32),
    ByAxis(Point),
}

#[derive(Deserialize)]
struct NamedPoint {
    name: String,
    offset: Point,
}

#[derive(Deserialize)]
struct Key {
    frame: usize,
    offset: Point,
}

/// Finds frames by name, and loads those that are files.
struct Frames<'a> {
    all: Vec<Frame>,
    numbers: HashMap<String, usize>,
    file: &'a AssetFile,
}

impl Frames<'_> {
    fn number(&mut self, name: &str) -> Result<usize, DecodeError> {
        if !self.numbers.contains_key(name) {
            self.all.push(Frame::whole(name.to_owned(), texture(self.file, name)?));
        }
        Ok(*self.numbers.entry(name.to_owned()).or_insert(self.all.len() - 1))
    }
}

fn texture(file: &AssetFile, name: &str) -> Result<Texture, DecodeError> {
    let has_extension = name.rsplit(['/', '\\']).next().is_some_and(|last| last.contains('.'));
    file.reserve_working(FRAME_BYTES)?;
    let path = if has_extension { name.to_owned() } else { format!("{name}.png") };
    Ok(Texture::new(file.picture(&path, false)?))
}

pub(super) fn read(file: &AssetFile) -> Result<SheetData, DecodeError> {
    let definition: Definition = file.json()?;
    let mut sheet = match &definition.sheet {
        Some(path) => super::read(&mut file.open(path)?, false)
            .map_err(|error| format!("its sheet \"{path}\": {error}"))?,
        None => SheetData::default(),
    };
    if let Some(grid) = &definition.grid {
        let cells = (u64::from(grid.columns) * u64::from(grid.rows)).min(MAX_STEPS as u64);
        file.reserve_working(cells * FRAME_BYTES)?;
        sheet.frames.extend(grid_frames(
            &texture(file, &grid.image_name)?,
            grid.columns,
            grid.rows,
        ));
    }
    let numbers = sheet.frames.iter().map(|frame| frame.name.clone()).zip(0..).collect();
    let mut frames = Frames { all: sheet.frames, numbers, file };
    let base = definition.image_name.map(|name| frames.number(&name)).transpose()?;

    let (mut animations, mut room) = (Vec::new(), MAX_STEPS);
    for (name, directions) in definition.animations.0 {
        for (direction, run) in directions.0 {
            let count = run.frame_count.unwrap_or(run.image_names.len().max(1));
            room = room.checked_sub(count).ok_or_else(|| {
                format!("its animations are past the limit of {MAX_STEPS} frames")
            })?;
            file.reserve_working(FRAME_BYTES + name.len() as u64 + count as u64 * STEP_BYTES)?;
            let rate = run.frame_rate.unwrap_or(1.0);
            if count == 0 || rate <= 0.0 {
                return Err(format!(
                    "its animation \"{name}\" needs a frameCount and a frameRate above 0"
                )
                .into());
            }
            let mut numbers = run
                .image_names
                .iter()
                .map(|image| frames.number(image))
                .collect::<Result<Vec<_>, _>>()?;
            numbers.resize(count, usize::MAX);
            let animation = Animation::new(&name, numbers)
                .direction(direction)
                .fps(rate)
                .durations(run.frame_durations)
                .repeat(run.mode);
            animations.push(run.attachment_point_keyframes.0.into_iter().fold(
                animation,
                |animation, (point, keys)| {
                    animation.point(point, keys.into_iter().map(|key| (key.frame, key.offset)))
                },
            ));
        }
    }
    animations.extend(sheet.animations);
    if animations.is_empty() && !frames.all.is_empty() {
        animations.push(Animation::new(
            "default",
            base.map_or(0..frames.all.len(), |base| base..base + 1),
        ));
    }
    if let Some(name) = &definition.default_direction
        && animations.iter().all(|own| own.direction != *name)
    {
        return Err(format!("none of its animations has its defaultDirection \"{name}\"").into());
    }
    match &definition.default_animation {
        Some(name) if animations.iter().all(|own| own.name != *name) => {
            return Err(
                format!("its defaultAnimation \"{name}\" is not one of its animations").into()
            );
        }
        _ if animations.is_empty() => return Err("it has no animations and no imageName".into()),
        _ => {}
    }
    let first = animations
        .iter()
        .find(|own| definition.default_animation.as_ref().is_none_or(|name| own.name == *name));
    let measured = base
        .or(first.map(|animation| animation.steps[0].0))
        .and_then(|frame| frames.all.get(frame));
    Ok(SheetData {
        size: Some(
            definition.size.map(Into::into).or(measured.map(Frame::size)).unwrap_or_default(),
        ),
        frames: frames.all,
        animations,
        base,
        origin: definition.origin.map(Into::into),
        points: definition
            .attachment_points
            .into_iter()
            .map(|point| (point.name, point.offset.into()))
            .collect(),
        slices: sheet.slices,
        default_animation: definition.default_animation,
        default_direction: definition.default_direction,
        transform: Transform::at(definition.position.map_or(Vec2::ZERO, Into::into))
            .rotation(definition.rotation)
            .scale(match definition.scale {
                Some(Scale::ByAxis(scale)) => scale.into(),
                Some(Scale::Even(scale)) => Vec2::splat(scale),
                None => Vec2::ONE,
            }),
        ..SheetData::default()
    })
}
