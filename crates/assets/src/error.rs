use std::sync::Arc;

/// Why a [`Decode`](crate::Decode) failed. `?` and `"text".into()` both make one.
pub type DecodeError = Box<dyn std::error::Error + Send + Sync>;

/// Why an asset could not be loaded. Its message names the file and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AssetError {
    /// No source has the file.
    #[error("asset \"{path}\" was not found; {}", remedy(.tried, .suggestion))]
    #[non_exhaustive]
    NotFound {
        /// The path that was asked for.
        path: String,
        /// Every place that was looked in.
        tried: Vec<String>,
        /// A file that is there, and has a name much like it.
        suggestion: Option<String>,
    },
    /// The path is empty, absolute, or leads out of its source.
    #[error(
        "asset path \"{path}\" {reason}; give a path inside the assets folder, or use load_file"
    )]
    #[non_exhaustive]
    BadPath {
        /// The path that was asked for.
        path: String,
        /// What is wrong with it.
        reason: &'static str,
    },
    /// The file is there but could not be read.
    #[error("asset \"{path}\" could not be read: {cause}")]
    #[non_exhaustive]
    Read {
        /// The file's path.
        path: String,
        /// What the system reported.
        cause: Arc<std::io::Error>,
    },
    /// The file, or what is made of it, is larger than [`Assets::set_size_limit`](crate::Assets::set_size_limit) allows.
    #[error(
        "asset \"{path}\" needs {size} bytes or more, past the limit of {limit}; if it is meant to be, raise it with set_size_limit"
    )]
    #[non_exhaustive]
    TooLarge {
        /// The file's path.
        path: String,
        /// The bytes that it was known to need when it was refused.
        size: u64,
        /// The limit.
        limit: u64,
    },
    /// An asset made in code was given a name that is in use.
    #[error("the asset name \"{path}\" is in use; choose another, or forget that asset first")]
    #[non_exhaustive]
    Duplicate {
        /// The name.
        path: String,
    },
    /// The file's contents are damaged or of an unsupported kind.
    #[error("asset \"{path}\" could not be decoded: {cause}")]
    #[non_exhaustive]
    Decode {
        /// The file's path.
        path: String,
        /// What the decoder reported.
        cause: Arc<dyn std::error::Error + Send + Sync>,
    },
    /// The path is already in use for an asset of another type.
    #[error("asset \"{path}\" is already loaded as {loaded}, so it cannot be loaded as {wanted}")]
    #[non_exhaustive]
    WrongType {
        /// The file's path.
        path: String,
        /// The type it was first loaded as.
        loaded: &'static str,
        /// The type that was asked for now.
        wanted: &'static str,
    },
}

impl AssetError {
    /// The path of the asset that failed.
    pub fn path(&self) -> &str {
        match self {
            Self::NotFound { path, .. }
            | Self::BadPath { path, .. }
            | Self::Read { path, .. }
            | Self::TooLarge { path, .. }
            | Self::Duplicate { path }
            | Self::Decode { path, .. }
            | Self::WrongType { path, .. } => path,
        }
    }

    pub(crate) fn check_size(path: &str, size: u64, limit: u64) -> Result<(), Self> {
        if size > limit {
            Err(Self::TooLarge { path: path.to_owned(), size, limit })
        } else {
            Ok(())
        }
    }

    pub(crate) fn decode(path: &str, cause: impl Into<DecodeError>) -> Self {
        Self::Decode { path: path.to_owned(), cause: cause.into().into() }
    }

    pub(crate) fn read(path: &str, cause: std::io::Error) -> Self {
        Self::Read { path: path.to_owned(), cause: Arc::new(cause) }
    }
}

fn remedy(tried: &[String], suggestion: &Option<String>) -> String {
    let hint = suggestion.as_ref().map_or_else(
        || "check the name,".to_owned(),
        |name| format!("did you mean \"{name}\"? Use that,"),
    );
    format!("{hint} or put the file at one of: {}", tried.join(", "))
}
