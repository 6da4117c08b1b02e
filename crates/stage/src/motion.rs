//! One tick of movement.

use koma_math::{Rect, Vec2};

use crate::Object;
use crate::object::Solidity;

/// How far rounding may have put an object into what it rests against.
const SLACK: f32 = 0.05;

/// A platform or block where it was before the tick, and how far it moves in it.
pub(crate) type Solid = (Rect, Vec2, Solidity);

/// `solids` is only working room.
pub(crate) fn tick(objects: &mut [Object], solids: &mut Vec<(usize, Solid)>) {
    let solid = objects.iter().enumerate().filter(|(_, object)| object.solidity != Solidity::None);
    solids.clear();
    solids.extend(
        solid.map(|(index, object)| (index, (object.hit_box(), object.velocity, object.solidity))),
    );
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

/// Its step, across and then down, as far as each solid allows. Nothing is fast enough to pass one.
fn fall(object: &mut Object, gravity: f32, solids: impl Iterator<Item = Solid> + Clone) -> Vec2 {
    let (mut area, mut step) = (object.hit_box(), object.velocity + Vec2::Y * object.fall_speed);
    let is_beside = |a: Rect, b: Rect, axis: usize| {
        a.min()[axis] < b.max()[axis] - SLACK && b.min()[axis] < a.max()[axis] - SLACK
    };
    let mut floors = solids.clone().filter(|(solid, ..)| {
        is_beside(area, *solid, 0) && (solid.y - area.bottom()).abs() <= SLACK
    });
    let carried =
        floors.next().filter(|_| step.y >= 0.0).map_or(Vec2::ZERO, |(_, velocity, _)| velocity);
    step += carried.with_y(carried.y.max(0.0));
    (object.fall_speed, object.is_standing) =
        ((object.fall_speed + gravity / 20.0).min(gravity), false);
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
                if axis == 1 {
                    (object.fall_speed, object.is_standing) = (gravity / 20.0, true);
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
