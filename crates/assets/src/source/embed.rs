//! What `embed!` expands to. It is not part of the API.

pub use include_dir;

use crate::Source;

/// A [`Source`] of a folder's files, built into the program so that it ships as one file.
///
/// ```
/// let source = koma_assets::embed!("$CARGO_MANIFEST_DIR/src");
/// ```
///
/// Cargo rebuilds when an embedded file changes, but does not notice one that is added; touch the
/// source file that has this call.
#[macro_export]
macro_rules! embed {
    ($folder:tt) => {{
        use $crate::__embed::include_dir;
        static FOLDER: include_dir::Dir<'static> = include_dir::include_dir!($folder);
        $crate::__embed::source(&FOLDER)
    }};
}

/// The source of an embedded folder.
pub fn source(root: &'static include_dir::Dir<'static>) -> Source {
    let (mut files, mut folders) = (Vec::new(), vec![root]);
    while let Some(folder) = folders.pop() {
        files.extend(folder.files().map(|file| (file.path().to_string_lossy(), file.contents())));
        folders.extend(folder.dirs());
    }
    Source::embedded(files)
}
