pub(crate) struct Clipboard;

impl Clipboard {
    pub(crate) fn open() -> Option<Self> {
        Some(Self)
    }

    pub(crate) fn text(&mut self) -> String {
        koma_web::text::clipboard()
    }

    /// The page keeps the text even if the browser refuses it.
    pub(crate) fn set_text(&mut self, text: &str) -> bool {
        koma_web::text::set_clipboard(text);
        true
    }
}
