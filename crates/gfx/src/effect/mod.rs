//! Custom shaders.

mod built_in;
mod uniform;

pub use uniform::Uniform;

use std::sync::Arc;

use koma_assets::{Asset, AssetError, Handle, LoadState, Loading};

use self::uniform::Value;
use crate::shader::{Program, Resource, ResourceKind};
use crate::{EffectError, Texture};

/// A WGSL shader and the values of its uniforms.
///
/// Draw with it through [`Gfx::with`](crate::Gfx::with), or run it over the screen with
/// [`Gfx::post_process`](crate::Gfx::post_process). A scope uses the values that the effect had when
/// the scope began. Clones are cheap, share the shader, and have values of their own. One that is
/// still loading, or failed to, changes nothing.
///
/// ```
/// # use koma_gfx::{Effect, Gfx};
/// # let mut gfx = Gfx::new(64, 64)?;
/// let mut stripes = Effect::new(
///     "@group(3) @binding(0) var<uniform> count: f32;
///
///     fn fragment(in: Fragment) -> vec4f {
///         return in.color * step(0.5, fract(in.uv.x * count));
///     }",
/// )?;
/// stripes.set("count", 4.0)?;
/// gfx.with(&stripes, |gfx| {
///     gfx.circle((32.0, 32.0), 24.0);
/// });
/// # gfx.end_frame()?;
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
///
/// # The shader
/// It defines one or both of these functions:
///
/// - `fn fragment(in: Fragment) -> vec4f` returns a premultiplied colour. `Fragment` has `color`
///   (what Koma would draw), `tint`, `uv` (0 to 1 across the sprite or shape), `pixel`, `position`,
///   `normal`, `tangent`, `binormal` and `custom`. It may call `sample_texture(uv)` and
///   `texture_size()`.
/// - `fn vertex(in: Vertex) -> Vertex` changes a corner's `position`, `uv`, `color`, `normal`,
///   `tangent` or `custom`.
///
/// Its uniforms, `texture_2d<f32>` textures and samplers go in `@group(3)`. The uniform `koma` has
/// `time`, `target_size`, `pixel_density`, `projection`, `view` and `world`. The manual's page on
/// effects covers whole shaders and effects of several passes.
#[derive(Clone, Debug)]
pub struct Effect {
    program: Handle<Program>,
    /// Kept by name, so that they outlive a reload of the shader.
    values: Arc<Vec<(String, Value)>>,
    /// The texture `original` during post-processing. Setting it by name would copy the values.
    pub(crate) original: Option<Texture>,
}

impl Effect {
    /// Compiles an effect from WGSL. To load one from a file, use `assets.load::<Effect>(path)`.
    ///
    /// # Errors
    /// If the shader is invalid. The error gives the line.
    pub fn new(wgsl: &str) -> Result<Self, EffectError> {
        Ok(Self::from_handle(Handle::new(Program::compile("<effect>", wgsl)?)))
    }

    /// Sets a uniform or a texture, waiting for the shader to load so that it can be checked.
    ///
    /// A member of a uniform struct goes by its own name, and deeper ones by a path such as
    /// `"lights[2].color"`. Values that are never set are zero, and textures white.
    ///
    /// # Errors
    /// If the shader has no such name, has another type for it, or failed to load.
    pub fn set(&mut self, name: &str, value: impl Uniform) -> Result<(), EffectError> {
        let program = self.program.wait()?;
        program.check(name, value.shape())?;
        let values = Arc::make_mut(&mut self.values);
        let index = values.iter().position(|(known, _)| known == name).unwrap_or_else(|| {
            values.push((name.to_owned(), Value::default()));
            values.len() - 1
        });
        values[index].1.store(&value);
        Ok(())
    }

    /// Whether it is loading, ready or failed.
    pub fn state(&self) -> LoadState {
        self.program.state()
    }

    /// Blocks until it has loaded, and returns it for chaining.
    ///
    /// # Errors
    /// The reason that the load failed, with the line at fault if the shader is invalid.
    pub fn wait(&self) -> Result<Self, AssetError> {
        self.program.wait().map(|_| self.clone())
    }

    pub(crate) fn program(&self) -> Option<Arc<Program>> {
        self.program.get()
    }

    fn value(&self, name: &str) -> Option<&Value> {
        self.values.iter().find(|(known, _)| known == name).map(|(_, value)| value)
    }

    /// Fills in a uniform buffer, whose bytes start as zero.
    pub(crate) fn write_values(&self, buffer: &Resource, bytes: &mut [u8]) {
        for field in &buffer.fields {
            if let Some(value) = self.value(&field.name) {
                value.write(field, bytes);
            }
        }
    }

    /// The texture that a texture or sampler binding takes. A sampler named `noise_sampler` follows
    /// the settings of the texture `noise`.
    pub(crate) fn texture_for(&self, resource: &Resource) -> Option<&Texture> {
        let name = match resource.kind {
            ResourceKind::Sampler => resource.name.strip_suffix("_sampler")?,
            _ => &resource.name,
        };
        let original = self.original.as_ref().filter(|_| name == "original");
        original.or_else(|| self.value(name)?.texture.as_ref())
    }
}

impl Asset for Effect {
    type Data = Program;

    fn from_handle(program: Handle<Program>) -> Self {
        Self { program, values: Arc::default(), original: None }
    }
}

impl IntoFuture for Effect {
    type Output = Result<Self, AssetError>;
    type IntoFuture = Loading<Self>;

    fn into_future(self) -> Loading<Self> {
        Box::pin(async move { self.program.clone().await.map(|_| self) })
    }
}
