use egui::CursorIcon;
use koma::{Cursor, Window};

/// Shows egui's cursor over its panels, and gives the game's back afterward.
#[derive(Default)]
pub(crate) struct CursorLoan {
    /// The game's cursor, and the one shown in its place.
    swapped: Option<(Cursor, Cursor)>,
}

impl CursorLoan {
    pub(crate) fn apply(&mut self, window: &mut Window, wanted: Option<CursorIcon>) {
        // If it is not the one that was left there, the game has chosen another since.
        let untouched = self.swapped.take().filter(|(_, shown)| *shown == window.cursor());
        let games = untouched.map_or(window.cursor(), |(games, _)| games);
        self.swapped = wanted.map(|icon| (games, nearest(icon)));
        window.set_cursor(wanted.map_or(games, nearest));
    }
}

fn nearest(icon: CursorIcon) -> Cursor {
    use CursorIcon::*;
    match icon {
        None => Cursor::Hidden,
        PointingHand => Cursor::Hand,
        Progress | Wait => Cursor::Wait,
        Cell | Crosshair => Cursor::Crosshair,
        Text | VerticalText => Cursor::Text,
        NoDrop | NotAllowed => Cursor::NotAllowed,
        Grab => Cursor::Grab,
        Grabbing => Cursor::Grabbing,
        ResizeHorizontal | ResizeEast | ResizeWest | ResizeColumn => Cursor::ResizeHorizontal,
        ResizeVertical | ResizeNorth | ResizeSouth | ResizeRow => Cursor::ResizeVertical,
        ResizeNwSe | ResizeNorthWest | ResizeSouthEast => Cursor::ResizeFalling,
        ResizeNeSw | ResizeNorthEast | ResizeSouthWest => Cursor::ResizeRising,
        Move | AllScroll => Cursor::Move,
        _ => Cursor::Arrow,
    }
}
