/// What the last finished frame cost, and what is on the GPU now.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Draw calls sent to the GPU, not counting the copy to the window.
    pub draw_calls: u32,
    /// Why there was more than one.
    pub breaks: BatchBreaks,
    /// How often a pipeline, bind group, buffer, scissor or stencil value was set for those calls.
    pub state_changes: u32,
    /// Records, uniforms and texels sent to the GPU.
    pub bytes_sent: u64,
    /// Records in the quad stream: sprites, glyphs, shapes and the pieces of paths.
    pub quads: u32,
    /// Triangles of meshes and 3D sprites.
    pub triangles: u32,
    /// Render passes: one for each stretch of drawing to a target.
    pub passes: u32,
    /// 1 if the screen was copied to a window, and 0 if it was drawn straight there or there is none.
    pub screen_copies: u32,
    /// Textures on the GPU, packed or alone, and canvases other than the screen.
    pub textures: u32,
    /// Textures that are queued to go to the GPU. A loading screen can wait for none.
    pub pending_uploads: u32,
    /// Pipelines made for drawing since the start. Each costs a pause, so in play it should not grow:
    /// see [`Gfx::warm_up`](crate::Gfx::warm_up).
    pub pipelines: u32,
    /// Shared pages that textures and glyphs are packed into.
    pub pages: u32,
    /// Glyphs in the pages.
    pub glyphs: u32,
    /// The room that those glyphs take. Between frames it is at most 16 MiB, or else what is in use.
    pub glyph_bytes: u64,
    /// GPU memory that textures, pages and canvases take, the screen included.
    pub texture_bytes: u64,
}

/// How many of a frame's draw calls could not join the one before, by the first reason that applied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BatchBreaks {
    /// It was the first on another target, or after a clear or a flush.
    pub pass: u32,
    /// It went to or from a mesh or a retained batch.
    pub geometry: u32,
    /// It had another camera, clip, effect, or depth or stencil setting.
    pub scope: u32,
    /// It had another blend mode.
    pub blend: u32,
    /// It sampled a canvas or another texture that is not packed.
    pub texture: u32,
}
