//! The WGSL that Koma's renderer is built from.
//!
//! This crate exists so that `koma-gfx` packages cleanly. Games do not depend on it, and its
//! contents may change in any release.
//!
//! An effect's own names hide built-in functions from this code too, so it calls no more of those than it
//! did in the first release. A test has the names that effects are therefore free to use.
//!
//! Lines between `#if NAME` and `#endif` are kept only in pipelines that have that feature, so a
//! batch of plain sprites pays nothing for shapes or effects.

/// Bindings, flags and the values passed between the stages.
pub const COMMON: &str = include_str!("../common.wgsl");
/// Expands a record of the quad stream into its corners.
pub const QUAD: &str = include_str!("../quad.wgsl");
/// Reads a vertex of a mesh.
pub const MESH: &str = include_str!("../mesh.wgsl");
/// How much of a pixel each analytic shape covers.
pub const COVERAGE: &str = include_str!("../coverage.wgsl");
/// How much of a pixel a path covers.
pub const PATH: &str = include_str!("../path.wgsl");
/// Reads a sprite's texels.
pub const SAMPLING: &str = include_str!("../sampling.wgsl");
/// The colour of a pixel.
pub const FRAGMENT: &str = include_str!("../fragment.wgsl");
/// The entry points, for the stages that an effect does not replace.
pub const ENTRY: &str = include_str!("../entry.wgsl");
/// Copies the finished frame to a window.
pub const PRESENT: &str = include_str!("../present.wgsl");
/// Copies a game's own texture into the form that sprites are drawn from.
pub const CONVERT: &str = include_str!("../convert.wgsl");

/// The outline effect.
pub const OUTLINE: &str = include_str!("../effects/outline.wgsl");
/// The blur effect.
pub const BLUR: &str = include_str!("../effects/blur.wgsl");
/// The bloom effect.
pub const BLOOM: &str = include_str!("../effects/bloom.wgsl");
/// The old-television effect.
pub const CRT: &str = include_str!("../effects/crt.wgsl");
