//! Movement: a tick of velocity and gravity, and the steps that the game makes by changing a position.

use koma_math::{Rect, Vec2};

use crate::Object;
use crate::object::Solidity;

/// How far rounding may have put an object into what it rests against.
const SLACK: f32 = 0.05;
/// A change of position that is longer than this and than the object is a jump to another place.
const LONGEST_STEP: f32 = 32.0;

/// A platform or block where it was, and how far it moves.
pub(crate) type Solid = (Rect, Vec2, Solidity);

/// `solids` is only working room.
pub(crate) fn tick(objects: &mut [Object], solids: &mut Vec<(usize, Solid)>) {
    gather(objects, solids, |object| (object.hit_box(), object.velocity));
    for (index, object) in objects.iter_mut().enumerate() {
        let others = solids.iter().filter(|solid| solid.0 != index).map(|solid| solid.1);
        object.last_step = match object.gravity {
            Some(gravity) => fall(object, gravity, others),
            None => object.velocity,
        };
        object.position += object.last_step;
        object.scroll += object.scroll_velocity;
        object.age += 1;
    }
}

/// Takes again the steps that the game has made since the last update, this time with solids in the way.
pub(crate) fn retrace(objects: &mut [Object], solids: &mut Vec<(usize, Solid)>) {
    if objects.iter().all(|object| object.left_at.is_none_or(|left_at| left_at == object.position))
    {
        return;
    }
    gather(objects, solids, before_step);
    for (index, object) in
        objects.iter_mut().enumerate().filter(|(_, object)| object.gravity.is_some())
    {
        let (area, step) = before_step(object);
        // A step down is how a game drops through a platform.
        let is_in_the_way = |(_, by, solidity): &Solid| {
            (step != Vec2::ZERO || *by != Vec2::ZERO)
                && (*solidity == Solidity::Block || step.y <= 0.0)
        };
        let others = solids.iter().filter(|solid| solid.0 != index).map(|solid| solid.1);
        let allowed = stop_at(object, (area, step), others.filter(is_in_the_way));
        object.position += allowed - step;
    }
}

/// Its hit box before the game's step, and that step.
fn before_step(object: &Object) -> (Rect, Vec2) {
    let (area, step) =
        (object.hit_box(), object.position - object.left_at.unwrap_or(object.position));
    let is_step = step.abs().cmple(area.size().max(Vec2::splat(LONGEST_STEP))).all();
    if is_step { (area.translate(-step), step) } else { (area, Vec2::ZERO) }
}

fn gather(
    objects: &[Object],
    solids: &mut Vec<(usize, Solid)>,
    motion: impl Fn(&Object) -> (Rect, Vec2),
) {
    let solid = objects.iter().enumerate().filter(|(_, object)| object.solidity != Solidity::None);
    solids.clear();
    solids.extend(solid.map(|(index, object)| {
        let (area, step) = motion(object);
        (index, (area, step, object.solidity))
    }));
}

fn is_beside(a: Rect, b: Rect, axis: usize) -> bool {
    a.min()[axis] < b.max()[axis] - SLACK && b.min()[axis] < a.max()[axis] - SLACK
}

fn fall(object: &mut Object, gravity: f32, solids: impl Iterator<Item = Solid> + Clone) -> Vec2 {
    let (area, mut step) = (object.hit_box(), object.velocity + Vec2::Y * object.fall_speed);
    let mut floors = solids.clone().filter(|(solid, ..)| {
        is_beside(area, *solid, 0) && (solid.y - area.bottom()).abs() <= SLACK
    });
    let carried =
        floors.next().filter(|_| step.y >= 0.0).map_or(Vec2::ZERO, |(_, velocity, _)| velocity);
    step += carried.with_y(carried.y.max(0.0));
    (object.fall_speed, object.is_standing) =
        ((object.fall_speed + gravity / 20.0).min(gravity), false);
    stop_at(object, (area, step), solids)
}

/// Its step, across and then down, as far as each solid allows. Nothing is fast enough to pass one.
fn stop_at(
    object: &mut Object,
    (mut area, mut step): (Rect, Vec2),
    solids: impl Iterator<Item = Solid> + Clone,
) -> Vec2 {
    for axis in 0..2 {
        for (solid, velocity, solidity) in
            solids.clone().filter(|(solid, ..)| is_beside(area, *solid, 1 - axis))
        {
            let (ahead, behind) =
                (solid.min()[axis] - area.max()[axis], solid.max()[axis] - area.min()[axis]);
            if ahead >= -SLACK
                && step[axis] >= ahead + velocity[axis]
                && (axis == 1 || solidity == Solidity::Block)
            {
                step[axis] = ahead + velocity[axis];
                // One that has just jumped is still against its floor.
                if axis == 1 && (object.fall_speed >= 0.0 || step.y < object.fall_speed) {
                    (object.fall_speed, object.is_standing) =
                        (object.gravity.unwrap_or(0.0) / 20.0, true);
                }
            } else if behind <= SLACK
                && step[axis] < behind + velocity[axis]
                && solidity == Solidity::Block
            {
                step[axis] = behind + velocity[axis];
                object.fall_speed =
                    if axis == 1 { object.fall_speed.max(0.0) } else { object.fall_speed };
            }
        }
        area = area.translate(step * Vec2::AXES[axis]);
    }
    step
}
