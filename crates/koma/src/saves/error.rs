use std::path::PathBuf;

/// Why a value could not be saved or read back.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SaveError {
    /// The system refused.
    #[error("the save at \"{}\" could not be {action}: {cause}; {}", .path.display(), crate::platform::system::SAVE_REMEDY)]
    #[non_exhaustive]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What was being done to it.
        action: &'static str,
        /// What the system reported.
        cause: std::io::Error,
    },
    /// The file was not a whole save. It has been renamed, and the key now has no value.
    #[error("the save \"{key}\" is damaged ({cause}), and has been set aside as \"{}\"", .set_aside.display())]
    #[non_exhaustive]
    Damaged {
        /// The key.
        key: String,
        /// What is wrong with it.
        cause: String,
        /// Where the file is now.
        set_aside: PathBuf,
    },
    /// The file has a later version of the format than this Koma knows.
    #[error(
        "the save \"{key}\" has format version {version}, from a newer release; update the game"
    )]
    #[non_exhaustive]
    Newer {
        /// The key.
        key: String,
        /// The file's version.
        version: u32,
    },
    /// The saved value is not of the type that was asked for.
    #[error("the save \"{key}\" holds another type than the one asked for: {cause}")]
    #[non_exhaustive]
    WrongType {
        /// The key.
        key: String,
        /// Where the two differ.
        cause: String,
    },
    /// A file of bindings has a fault. It is left as it is.
    #[error("the bindings in \"{}\" cannot be used: {cause}", .path.display())]
    #[non_exhaustive]
    Bindings {
        /// The file.
        path: PathBuf,
        /// What is wrong, and where.
        cause: String,
    },
    /// The value's `Serialize` failed, or it could not be read back.
    #[error("the value for \"{key}\" cannot be saved: {cause}")]
    #[non_exhaustive]
    Unsavable {
        /// The key.
        key: String,
        /// What went wrong.
        cause: String,
    },
}
