//! Recorded settings in the terms of wgpu and of the shader.

use wgpu::{BlendComponent, BlendFactor as Factor, BlendOperation as Operation};

use crate::record::{MeshVertex, Quad};
use crate::shader::Features;
use crate::state::Raster;
use crate::{Blend, Compare, Depth, FaceCull, StencilOp};

impl Quad {
    pub(super) const LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: size_of::<Self>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x4, 2 => Uint32x4, 3 => Uint32x2],
    };
}

impl MeshVertex {
    pub(super) const LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: size_of::<Self>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &wgpu::vertex_attr_array![
            0 => Float32x3, 1 => Float32x2, 2 => Float32x4, 3 => Uint32x2, 4 => Snorm8x4, 5 => Snorm8x4
        ],
    };
}

impl Blend {
    pub(super) fn equation(self) -> Option<wgpu::BlendState> {
        let of = |operation, src_factor, dst_factor| BlendComponent {
            src_factor,
            dst_factor,
            operation,
        };
        let sum = |source, destination| of(Operation::Add, source, destination);
        let unweighted = |operation| of(operation, Factor::One, Factor::One);
        let both = |component| (component, component);
        let over = sum(Factor::One, Factor::OneMinusSrcAlpha);
        let (color, alpha) = match self {
            Self::Opaque => return None,
            Self::Alpha => both(over),
            Self::Add => both(unweighted(Operation::Add)),
            Self::Multiply => (sum(Factor::Dst, Factor::OneMinusSrcAlpha), over),
            Self::Screen => (sum(Factor::One, Factor::OneMinusSrc), over),
            Self::Subtract => (unweighted(Operation::ReverseSubtract), unweighted(Operation::Add)),
            Self::Lighten => both(unweighted(Operation::Max)),
            Self::Darken => both(unweighted(Operation::Min)),
            Self::Invert => (sum(Factor::OneMinusDst, Factor::OneMinusSrcAlpha), over),
            Self::DestIn => both(sum(Factor::Zero, Factor::SrcAlpha)),
            Self::DestOut => both(sum(Factor::Zero, Factor::OneMinusSrcAlpha)),
        };
        Some(wgpu::BlendState { color, alpha })
    }

    /// The equation for a target that is laid over another later, where only a draw that covers may add alpha.
    pub(super) fn offscreen_equation(self) -> Option<wgpu::BlendState> {
        let mut equation = self.equation()?;
        if self.darkens() || matches!(self, Self::Add | Self::Screen | Self::Lighten) {
            equation.alpha = BlendComponent {
                src_factor: Factor::Zero,
                dst_factor: Factor::One,
                operation: Operation::Add,
            };
        }
        Some(equation)
    }

    pub(super) fn darkens(self) -> bool {
        matches!(self, Self::Multiply | Self::Darken | Self::Subtract)
    }

    pub(super) fn features(self) -> Features {
        match self {
            Self::Darken => Features::OVER_WHITE,
            _ if self.needs_hard_edges() => Features::COVERED_ONLY,
            _ => Features::empty(),
        }
    }
}

impl Compare {
    fn function(self) -> wgpu::CompareFunction {
        match self {
            Self::Never => wgpu::CompareFunction::Never,
            Self::Less => wgpu::CompareFunction::Less,
            Self::Equal => wgpu::CompareFunction::Equal,
            Self::LessEqual => wgpu::CompareFunction::LessEqual,
            Self::Greater => wgpu::CompareFunction::Greater,
            Self::NotEqual => wgpu::CompareFunction::NotEqual,
            Self::GreaterEqual => wgpu::CompareFunction::GreaterEqual,
            Self::Always => wgpu::CompareFunction::Always,
        }
    }
}

impl Raster {
    pub(super) fn features(self) -> Features {
        let records = self.depth.is_some_and(|depth| depth.write)
            || self.stencil.is_some_and(|stencil| stencil.on_pass != StencilOp::Keep);
        let mut features = Features::empty();
        features.set(Features::CUTOUT, records);
        features.set(Features::DITHER, self.dither);
        features
    }

    pub(super) fn cull_mode(self) -> Option<wgpu::Face> {
        match self.face_cull {
            FaceCull::Off => None,
            FaceCull::Back => Some(wgpu::Face::Back),
            FaceCull::Front => Some(wgpu::Face::Front),
        }
    }

    pub(super) fn depth_stencil(self, format: wgpu::TextureFormat) -> wgpu::DepthStencilState {
        let depth = self.depth.unwrap_or(Depth::off());
        let face =
            self.stencil.map_or(wgpu::StencilFaceState::IGNORE, |stencil| wgpu::StencilFaceState {
                compare: stencil.compare.function(),
                pass_op: match stencil.on_pass {
                    StencilOp::Keep => wgpu::StencilOperation::Keep,
                    StencilOp::Replace => wgpu::StencilOperation::Replace,
                    StencilOp::Increment => wgpu::StencilOperation::IncrementClamp,
                    StencilOp::Decrement => wgpu::StencilOperation::DecrementClamp,
                    StencilOp::Invert => wgpu::StencilOperation::Invert,
                },
                ..wgpu::StencilFaceState::IGNORE
            });
        let slope_scale = f32::from_bits(depth.slope_bits);
        wgpu::DepthStencilState {
            format,
            depth_write_enabled: Some(depth.write),
            depth_compare: Some(depth.compare.function()),
            stencil: wgpu::StencilState {
                front: face,
                back: face,
                read_mask: 255,
                write_mask: 255,
            },
            bias: wgpu::DepthBiasState { constant: depth.offset, slope_scale, clamp: 0.0 },
        }
    }
}
