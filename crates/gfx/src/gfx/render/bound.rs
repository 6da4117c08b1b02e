//! A render pass that sets only what has changed, and counts that.

pub(super) struct Bound<'a> {
    pub(super) pass: wgpu::RenderPass<'a>,
    pub(super) changes: u32,
    pipeline: Option<wgpu::RenderPipeline>,
    scissor: Option<[u32; 4]>,
    stencil: u32,
    /// Each with its first offset. One with several is always set.
    groups: [Option<(wgpu::BindGroup, Option<u32>)>; 4],
    vertices: Option<(wgpu::Buffer, u64)>,
    indices: Option<wgpu::Buffer>,
}

impl<'a> Bound<'a> {
    pub(super) fn new(pass: wgpu::RenderPass<'a>) -> Self {
        let (pipeline, scissor, groups, vertices, indices) = Default::default();
        Self { pass, changes: 0, pipeline, scissor, stencil: 0, groups, vertices, indices }
    }

    pub(super) fn set_pipeline(&mut self, pipeline: &wgpu::RenderPipeline) {
        if self.pipeline.as_ref() != Some(pipeline) {
            self.pass.set_pipeline(self.pipeline.insert(pipeline.clone()));
            self.changes += 1;
        }
    }

    pub(super) fn set_scissor(&mut self, scissor @ [x, y, width, height]: [u32; 4]) {
        if self.scissor.replace(scissor) != Some(scissor) {
            self.pass.set_scissor_rect(x, y, width, height);
            self.changes += 1;
        }
    }

    pub(super) fn set_stencil(&mut self, value: u32) {
        if std::mem::replace(&mut self.stencil, value) != value {
            self.pass.set_stencil_reference(value);
            self.changes += 1;
        }
    }

    pub(super) fn set_group(&mut self, index: u32, group: &wgpu::BindGroup, offsets: &[u32]) {
        let (bound, first) = (&mut self.groups[index as usize], offsets.first().copied());
        if offsets.len() > 1
            || bound.as_ref().is_none_or(|bound| (&bound.0, bound.1) != (group, first))
        {
            *bound = Some((group.clone(), first));
            self.pass.set_bind_group(index, group, offsets);
            self.changes += 1;
        }
    }

    pub(super) fn set_vertices(&mut self, buffer: &wgpu::Buffer, offset: u64) {
        if self.vertices.as_ref().is_none_or(|bound| (&bound.0, bound.1) != (buffer, offset)) {
            self.vertices = Some((buffer.clone(), offset));
            self.pass.set_vertex_buffer(0, buffer.slice(offset..));
            self.changes += 1;
        }
    }

    pub(super) fn set_indices(&mut self, buffer: &wgpu::Buffer) {
        if self.indices.as_ref() != Some(buffer) {
            self.pass.set_index_buffer(
                self.indices.insert(buffer.clone()).slice(..),
                wgpu::IndexFormat::Uint32,
            );
            self.changes += 1;
        }
    }
}
