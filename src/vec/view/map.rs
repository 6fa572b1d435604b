//! Computing a new vector from a function of each value.

use std::collections::TryReserveError;

use super::derive::{Made, or_raise};
use super::{CompactSlice, Formula};
use crate::kernel::{self, Level, Source};
use crate::vec::CompactVec;
use crate::vec::build::{computed, ensure_room_to_build, translated, translated_blocks};
use crate::vec::repr::Distinct;

/// Up to this length, `map` finds repeated values by comparing each with those before it.
const SHORT: usize = 64;

impl CompactSlice<'_> {
    /// What `f` makes of each value. On codes of up to 16 bits, and on blocks whose values such codes could number, it runs
    /// once for each distinct value, in no particular order, and the result is usually as narrow. If `f` counts its calls or draws random numbers, use
    /// [`map_each`](Self::map_each).
    ///
    /// ```
    /// use compact_vec::{CompactVec, Options};
    ///
    /// let fahrenheit = CompactVec::with_values(Options::smallest(), (0..100_000).map(|n| f64::from(n % 120)));
    /// let celsius = fahrenheit.view(..).map(|x| (x - 32.0) / 1.8);
    /// assert_eq!((celsius.get(41), celsius.width()), (Some(5.0), 1));
    /// ```
    #[inline]
    pub fn map(self, f: impl Fn(f64) -> f64) -> CompactVec {
        or_raise(self.mapped(f))
    }

    /// What `f` makes of each value. It is called once for each place, in order. The result has the options of the vector
    /// viewed. At most 524,288 of its values are held as doubles on the way.
    ///
    /// ```
    /// let mut total = 0.0;
    /// let running = compact_vec::compact_vec![5.0; 3].view(..).map_each(|x| { total += x; total });
    /// assert_eq!(running, [5.0, 10.0, 15.0]);
    /// ```
    pub fn map_each(self, f: impl FnMut(f64) -> f64) -> CompactVec {
        or_raise(self.each_mapped(f))
    }

    /// What `f` makes of each value and the one at the same place in `other`. It is called once for each place, in order.
    /// The result has the options of the first operand that is a vector. As in [`map_each`](Self::map_each), at most
    /// 524,288 of its values are held as doubles on the way.
    ///
    /// ```
    /// use compact_vec::{CompactVec, Options};
    ///
    /// let high = CompactVec::with_values(Options::smallest(), [21.5, 25.0]);
    /// let range = high.view(..).zip_map(&[12.0, 13.5], |high, low| high - low);
    /// assert!(range == [9.5, 11.5] && range.width() == 1);
    /// ```
    ///
    /// # Panics
    ///
    /// If the lengths differ, before `f` is called.
    #[track_caller]
    pub fn zip_map<'b>(
        self,
        other: impl Into<CompactSlice<'b>>,
        f: impl FnMut(f64, f64) -> f64,
    ) -> CompactVec {
        or_raise(self.zipped(other.into(), f))
    }

    fallible! {
        map: try_map(f: impl Fn(f64) -> f64) = mapped, "f64::abs", ensure_room_to_build;
        map_each: try_map_each(f: impl FnMut(f64) -> f64) = each_mapped, "f64::abs", ensure_room_to_build;
    }

    /// As [`zip_map`](Self::zip_map).
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.0];
    /// assert_eq!(v.view(..).try_zip_map(&v, |x, y| x + y)?, [3.0, 4.0]);
    /// # Ok::<(), std::collections::TryReserveError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the system refuses the room for the new vector, or for the work of making it.
    #[track_caller]
    pub fn try_zip_map<'b>(
        self,
        other: impl Into<CompactSlice<'b>>,
        f: impl FnMut(f64, f64) -> f64,
    ) -> Result<CompactVec, TryReserveError> {
        ensure_room_to_build(self.len)?;
        Ok(CompactVec { repr: self.zipped(other.into(), f)? })
    }

    fn each_mapped(self, mut f: impl FnMut(f64) -> f64) -> Made {
        Formula::over(&[self]).encoded(self.options(), |blocks, out| {
            out.iter_mut().zip(blocks[0]).for_each(|(result, &value)| *result = f(value));
        })
    }

    #[track_caller]
    fn zipped(self, other: CompactSlice<'_>, mut f: impl FnMut(f64, f64) -> f64) -> Made {
        self.check_same_len(other);
        let options = if self.vector().is_some() { self.options() } else { other.options() };
        Formula::over(&[self, other]).encoded(options, |blocks, out| {
            out.iter_mut().zip(blocks[0]).zip(blocks[1]).for_each(|((result, &x), &y)| *result = f(x, y));
        })
    }

    #[inline]
    fn mapped(self, f: impl Fn(f64) -> f64) -> Made {
        let Some(from) = self.vector().filter(|vec| vec.element_bits() <= 16 && !self.is_empty()) else {
            return self.each_mapped(f);
        };
        if self.len <= SHORT {
            return computed(self.options(), self.len, &mut |_, out| {
                let arguments = &mut [0.0; SHORT][..out.len()];
                self.decode_into(0, arguments);
                for (index, argument) in arguments.iter().enumerate() {
                    let earlier =
                        arguments[..index].iter().position(|earlier| earlier.to_bits() == argument.to_bits());
                    out[index] = earlier.map_or_else(|| f(*argument), |earlier| out[earlier]);
                }
            });
        }
        if let Some(distinct) = from.with_blocks(|blocked| Distinct::of(blocked, self.range())).flatten() {
            let results: Vec<f64> = distinct.values.iter().map(|&value| f(value)).collect();
            return translated_blocks(from.part(self.range()), distinct, &results);
        }
        let distinct = self.with_source(|source| match source {
            Source::Codes(codes, codec) => {
                Some(kernel::distinct_codes(Level::current(), codes, codec.width()))
            }
            _ => None,
        });
        let Some(codes) = distinct else { return self.each_mapped(f) };
        let codec = from.codec();
        let mut results = codec.decode_all(&codes);
        results.iter_mut().for_each(|value| *value = f(*value));
        translated((from.part(self.range()), codec), &codes, &results)
    }
}
