use glam::Vec2;

/// A size or scale: a pair of numbers, or one number that stands for both axes.
pub trait IntoSize: sealed::Sealed {
    /// The value on each axis.
    fn into_size(self) -> Vec2;
}

mod sealed {
    pub trait Sealed {}
}

impl sealed::Sealed for f32 {}

impl IntoSize for f32 {
    #[inline]
    fn into_size(self) -> Vec2 {
        Vec2::splat(self)
    }
}

macro_rules! pairs {
    ($($pair:ty),*) => {$(
        impl sealed::Sealed for $pair {}

        impl IntoSize for $pair {
            #[inline]
            fn into_size(self) -> Vec2 {
                self.into()
            }
        }
    )*};
}

pairs!(Vec2, (f32, f32), [f32; 2]);
