use crate::Koma;
use crate::platform::system;

#[derive(Default)]
pub(crate) struct Clipboard {
    /// Opened when first needed, and kept, since on X11 the copied text lives as long as this does.
    system: Option<system::Clipboard>,
    own: String,
}

impl Koma {
    /// The text on the system's clipboard, with plain line breaks. A recording keeps it. A headless game,
    /// or one on a system that has no clipboard, has one of its own.
    pub fn clipboard(&mut self) -> String {
        let text = match self.system_clipboard() {
            Some(system) => system.text(),
            None => self.clipboard.own.clone(),
        };
        self.recorded(|| text.replace("\r\n", "\n"))
    }

    /// Puts text on that clipboard. A replay leaves the system's alone.
    pub fn set_clipboard(&mut self, text: &str) {
        if self.system_clipboard().is_none_or(|system| !system.set_text(text)) {
            text.clone_into(&mut self.clipboard.own);
        }
    }

    fn system_clipboard(&mut self) -> Option<&mut system::Clipboard> {
        if self.clipboard.system.is_none() && !self.is_headless() && !self.is_replaying() {
            self.clipboard.system = system::Clipboard::open();
        }
        self.clipboard.system.as_mut()
    }
}

/// What the player has copied stays out of logs.
impl std::fmt::Debug for Clipboard {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Clipboard").finish_non_exhaustive()
    }
}
