use koma::prelude::*;

use crate::Report;

/// Every frame in order, in rows that make a rough square.
pub(crate) fn read(sheet: &Sheet) -> koma::Result<Report> {
    let count = sheet.wait()?.frame_count();
    let sizes: Vec<_> = (0..count).map(|frame| sheet.frame_size(frame)).collect();
    let width = sizes.iter().map(|size| size.element_product()).sum::<f32>().sqrt().max(512.0);
    let (mut corner, mut extent, mut places) = (Vec2::ZERO, Vec2::ONE, Vec::new());
    for size in sizes {
        corner =
            if corner.x > 0.0 && corner.x + size.x > width { vec2(0.0, extent.y) } else { corner };
        places.push(corner + size / 2.0);
        (extent, corner.x) = (extent.max(corner + size), corner.x + size.x);
    }
    let picture = crate::render(extent, |gfx| {
        places
            .iter()
            .enumerate()
            .for_each(|(frame, &place)| drop(sheet.draw_frame(gfx, frame, place)));
    })?;
    let facts = serde_json::json!({ "frames": count, "animations": sheet.animations() });
    Ok(Report { facts, picture, sound: None })
}
