//! The types that a plain vector may hold.

/// An element of a plain vector.
pub trait Element: Copy {
    fn value(self) -> f64;

    #[inline(always)]
    fn copy(from: &[Self], out: &mut [f64]) {
        out.iter_mut().zip(from).for_each(|(out, x)| *out = x.value());
    }
}

impl Element for f64 {
    #[inline(always)]
    fn value(self) -> f64 {
        self
    }

    #[inline(always)]
    fn copy(from: &[f64], out: &mut [f64]) {
        out.copy_from_slice(from);
    }
}

impl Element for f32 {
    #[inline(always)]
    fn value(self) -> f64 {
        f64::from(self)
    }
}
