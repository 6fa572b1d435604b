//! Schemes that users design: finding and filling a [`Table`] for a set of values.

use std::alloc::handle_alloc_error;

use super::form::{MAX_VALUES, NumberForm};
use super::table::{IndexBits, IndirectError, MAX_INDEX_BITS};
use super::top_half;
use crate::scheme::{DesignError, Table, special_index};

/// A set of values, and the kind of [`Table`] to design for it.
///
/// A vector under the table's scheme stores the upper 32 bits of each double, its *top half*. A few of those bits
/// choose a slot of the table, which holds the lower 32 bits, the *low half*.
///
/// The table also holds each value's negation, and the special values: zeros, infinities, the default NaNs and R's
/// [`NA`](crate::NA).
///
/// ```
/// use compact_vec::{CompactVec, Design, Options, SchemeSet};
///
/// let thirds = (0..3000).map(|n| f64::from(n) / 3.0);
/// let scheme = Design::from_values(thirds.clone())?.build()?.register()?;
///
/// let mut v = CompactVec::with_options(Options::new().schemes(SchemeSet::ALL | scheme));
/// v.extend(thirds);
/// assert!(v.schemes().contains(scheme));
/// # Ok::<(), compact_vec::DesignError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Design {
    forms: Vec<NumberForm>,
    values: Vec<f64>,
    bits: Option<IndexBits>,
    indirect: bool,
}

impl Design {
    /// A design for all numbers of the given forms. In a form such as `ddd.ddd` or `1ddd000.`, `d` is any digit.
    ///
    /// ```
    /// let table = compact_vec::Design::from_forms(["dd.d", ".ddd"])?.build()?;
    /// assert!(table.holds(12.3) && table.holds(-0.125));
    /// # Ok::<(), compact_vec::DesignError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a form cannot be read, or the forms have more than 50 million values in all.
    pub fn from_forms<S: AsRef<str>>(forms: impl IntoIterator<Item = S>) -> Result<Design, DesignError> {
        let forms: Vec<NumberForm> =
            forms.into_iter().map(|form| NumberForm::parse(form.as_ref())).collect::<Result<_, _>>()?;
        check_count(forms.iter().map(NumberForm::len).fold(0, u64::saturating_add))?;
        Ok(Design { forms, values: Vec::new(), bits: None, indirect: false })
    }

    /// A design for any set of values.
    ///
    /// ```
    /// let table = compact_vec::Design::from_values([1.0 / 3.0, 0.1])?.build()?;
    /// assert!(table.holds(1.0 / 3.0));
    /// # Ok::<(), compact_vec::DesignError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there are more than 50 million, or one is a NaN other than the special values.
    pub fn from_values(values: impl IntoIterator<Item = f64>) -> Result<Design, DesignError> {
        let values = values.into_iter();
        check_count(values.size_hint().0 as u64)?;
        let mut values: Vec<f64> = values.take(MAX_VALUES as usize + 1).collect();
        check_count(values.len() as u64)?;
        values.retain(|&value| special_index(value).is_none());
        match values.iter().find(|value| value.is_nan()) {
            Some(&value) => Err(DesignError::UnusualNan { value }),
            None => Ok(Design { forms: Vec::new(), values, bits: None, indirect: false }),
        }
    }

    /// Indexes the table by the low `m` bits of the top half's mantissa, and `e` bits of the exponent starting
    /// at bit `f`. Without this, [`build`](Self::build) searches for the smallest table.
    ///
    /// ```
    /// let table = compact_vec::Design::from_forms(["dd.d"])?.index_bits(8, 2, 1).build()?;
    /// assert_eq!((table.m(), table.e(), table.f()), (8, 2, 1));
    /// # Ok::<(), compact_vec::DesignError>(())
    /// ```
    pub fn index_bits(self, m: u32, e: u32, f: u32) -> Design {
        Design { bits: Some(IndexBits { m, e, f }), ..self }
    }

    /// Whether the slots are 16-bit positions in a list of the distinct entries. That can nearly halve a large
    /// table, at the cost of a second look-up. Off by default.
    ///
    /// ```
    /// let design = compact_vec::Design::from_forms(["dd.d"])?.index_bits(8, 0, 0);
    /// assert!(design.clone().indirect(true).build()?.bytes() < design.build()?.bytes());
    /// # Ok::<(), compact_vec::DesignError>(())
    /// ```
    pub fn indirect(self, indirect: bool) -> Design {
        Design { indirect, ..self }
    }

    /// Fills the table.
    ///
    /// ```
    /// let design = compact_vec::Design::from_forms(["dd.d"])?;
    /// assert!(design.build()?.holds(99.9));
    /// assert!(design.index_bits(1, 0, 0).build().is_err()); // two slots are too few
    /// # Ok::<(), compact_vec::DesignError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`DesignError::Conflict`] names two values that cannot share a table with the given index bits or, in a
    /// search, with the most index bits tried. The bits must have `m <= 20`, `e + f <= 11` and `m + e <= 24`.
    pub fn build(&self) -> Result<Table, DesignError> {
        let filled = match self.bits {
            Some(bits) if bits.is_valid() => Table::fill(bits, self.values()),
            Some(_) => return Err(DesignError::BadIndexBits { limit: MAX_INDEX_BITS }),
            None => self.search(),
        };
        let table = filled.map_err(|[first, second]| DesignError::Conflict { first, second })?;
        if !self.indirect {
            return Ok(table);
        }
        table.into_indirect().map_err(|error| match error {
            IndirectError::TooManyEntries { distinct } => DesignError::TooManyEntries { distinct },
            IndirectError::NoMemory(layout) => handle_alloc_error(layout),
        })
    }

    fn values(&self) -> impl Iterator<Item = f64> + Clone {
        self.forms.iter().flat_map(NumberForm::values).chain(self.values.iter().copied())
    }

    /// Finds the smallest table, by trying every choice of index bits from the fewest up. If none works, it returns the
    /// last two values that conflicted.
    ///
    /// Filling a table is slow, so each pair of values that conflicted is remembered. A later choice that would put
    /// such a pair in one slot is skipped without filling anything.
    fn search(&self) -> Result<Table, [f64; 2]> {
        let mut conflicts: Vec<[f64; 2]> = Vec::new();
        for total in 0..=MAX_INDEX_BITS {
            for e in 0..=total {
                for f in 0..if e == 0 { 1 } else { 11 } {
                    let bits = IndexBits { m: total - e, e, f };
                    let collide = |&[a, b]: &[f64; 2]| bits.slot(top_half(a)) == bits.slot(top_half(b));
                    if bits.is_valid() && !conflicts.iter().any(collide) {
                        match Table::fill(bits, self.values()) {
                            Ok(table) => return Ok(table),
                            Err(pair) => conflicts.push(pair),
                        }
                    }
                }
            }
        }
        Err(conflicts.pop().expect("the first trial is always made"))
    }
}

fn check_count(count: u64) -> Result<(), DesignError> {
    if count > MAX_VALUES { Err(DesignError::TooManyValues { limit: MAX_VALUES }) } else { Ok(()) }
}
