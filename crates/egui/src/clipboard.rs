/// The system's clipboard. A headless game, or one on a system that has none, gets one of its own.
#[derive(Default)]
pub(crate) struct Clipboard {
    /// Opened when first needed, and kept, since on X11 the copied text lives as long as this does.
    system: Option<arboard::Clipboard>,
    own: String,
    pub(crate) is_private: bool,
}

impl Clipboard {
    pub(crate) fn text(&mut self) -> String {
        let text = match self.system() {
            Some(system) => system.get_text().unwrap_or_default(),
            None => self.own.clone(),
        };
        text.replace("\r\n", "\n")
    }

    pub(crate) fn set_text(&mut self, text: String) {
        if self.system().is_none_or(|system| system.set_text(&text).is_err()) {
            self.own = text;
        }
    }

    fn system(&mut self) -> Option<&mut arboard::Clipboard> {
        if self.system.is_none() && !self.is_private {
            self.system = arboard::Clipboard::new().ok();
        }
        self.system.as_mut()
    }
}
