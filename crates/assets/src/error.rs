use std::sync::Arc;

/// Why a [`Decode`](crate::Decode) failed. `?` and `"text".into()` both make one.
pub type DecodeError = Box<dyn std::error::Error + Send + Sync>;

/// Why an asset could not be loaded. Its message names the file and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AssetError {
    /// No source has the file.
    #[error("asset \"{path}\" was not found; {}", remedy(.tried))]
    #[non_exhaustive]
    NotFound {
        /// The path that was asked for.
        path: String,
        /// Every place that was looked in.
        tried: Vec<String>,
    },
    /// The path is empty, absolute, or leads out of its source.
    #[error("asset path \"{path}\" {reason}; give a path inside the assets folder")]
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
            | Self::Decode { path, .. }
            | Self::WrongType { path, .. } => path,
        }
    }

    pub(crate) fn decode(path: &str, cause: impl Into<DecodeError>) -> Self {
        Self::Decode { path: path.to_owned(), cause: cause.into().into() }
    }

    pub(crate) fn read(path: &str, cause: std::io::Error) -> Self {
        Self::Read { path: path.to_owned(), cause: Arc::new(cause) }
    }
}

fn remedy(tried: &[String]) -> String {
    format!("check the name, or put the file at one of: {}", tried.join(", "))
}
