use winit::window::CursorIcon;

/// The look of the mouse pointer over the window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cursor {
    /// The ordinary arrow.
    #[default]
    Arrow,
    /// None at all, for a game that draws its own.
    Hidden,
    /// A pointing hand, for things that can be clicked.
    Hand,
    /// A cross, for aiming.
    Crosshair,
    /// An I-beam, for text.
    Text,
    /// An open hand, for things that can be dragged.
    Grab,
    /// A closed hand, while dragging.
    Grabbing,
    /// Arrows in four directions.
    Move,
    /// Arrows left and right.
    ResizeHorizontal,
    /// Arrows up and down.
    ResizeVertical,
    /// Arrows to the top left and bottom right.
    ResizeFalling,
    /// Arrows to the bottom left and top right.
    ResizeRising,
    /// The sign that something cannot be done.
    NotAllowed,
    /// The sign that the game is busy.
    Wait,
}

impl Cursor {
    pub(super) fn icon(self) -> Option<CursorIcon> {
        Some(match self {
            Self::Hidden => return None,
            Self::Arrow => CursorIcon::Default,
            Self::Hand => CursorIcon::Pointer,
            Self::Crosshair => CursorIcon::Crosshair,
            Self::Text => CursorIcon::Text,
            Self::Grab => CursorIcon::Grab,
            Self::Grabbing => CursorIcon::Grabbing,
            Self::Move => CursorIcon::Move,
            Self::ResizeHorizontal => CursorIcon::EwResize,
            Self::ResizeVertical => CursorIcon::NsResize,
            Self::ResizeFalling => CursorIcon::NwseResize,
            Self::ResizeRising => CursorIcon::NeswResize,
            Self::NotAllowed => CursorIcon::NotAllowed,
            Self::Wait => CursorIcon::Wait,
        })
    }
}
