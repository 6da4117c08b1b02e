/// Something that frames are pulled from. Only the first plane is filled for mono.
pub(crate) trait Frames {
    /// Fills what it can from the start, and returns how much that is.
    fn read(&mut self, planes: [&mut [f32]; 2]) -> usize;
}

/// One NaN or infinity would stay in a filter for good.
pub(crate) fn sane(sample: f32) -> f32 {
    if sample.abs() < 1e9 { sample } else { 0.0 }
}
