use koma_assets::AssetError;

/// Why an effect could not be compiled, or a value not set.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum EffectError {
    /// The WGSL is invalid, or asks for something that effects cannot have.
    #[error("{file}:{line}:{column}: {message}\n    {source_line}")]
    #[non_exhaustive]
    Shader {
        /// The file's path, or `<effect>` for one made from a string.
        file: String,
        /// The line at fault, from 1.
        line: u32,
        /// The character within that line, from 1.
        column: u32,
        /// What is wrong.
        message: String,
        /// The text of that line.
        source_line: String,
    },
    /// The shader has no uniform or texture of this name.
    #[error("{file} has no uniform or texture \"{name}\"; it has: {}", .known.join(", "))]
    #[non_exhaustive]
    UnknownName {
        /// The shader's path.
        file: String,
        /// The name that was given.
        name: String,
        /// The names that it does have.
        known: Vec<String>,
    },
    /// The value's type is not the one that the shader declares.
    #[error("\"{name}\" in {file} is {declared}, but the value given is {given}")]
    #[non_exhaustive]
    WrongType {
        /// The shader's path.
        file: String,
        /// The uniform's name.
        name: String,
        /// Its type in the shader.
        declared: String,
        /// The value's type, as WGSL would write it.
        given: String,
    },
    /// The shader's file could not be loaded.
    #[error(transparent)]
    Load(#[from] AssetError),
}
