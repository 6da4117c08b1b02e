pub(crate) struct Clipboard(arboard::Clipboard);

impl Clipboard {
    pub(crate) fn open() -> Option<Self> {
        arboard::Clipboard::new().ok().map(Self)
    }

    pub(crate) fn text(&mut self) -> String {
        self.0.get_text().unwrap_or_default()
    }

    /// False if the system refused.
    pub(crate) fn set_text(&mut self, text: &str) -> bool {
        self.0.set_text(text).is_ok()
    }
}
