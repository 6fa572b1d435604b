//! Cells like `1,234` that come while the decimal mark is unknown. They are stored as thousands, and corrected at the
//! end if their mark turns out to be the decimal one.

use crate::CompactVec;
use crate::text::{Decimal, Notice, ReadError};

pub struct Unsettled {
    /// For each `Decimal`, a bit for each row whose cell has that mark.
    rows: [Vec<u64>; 2],
    /// Quotes the first, and counts them all.
    pub notice: Notice,
}

impl Unsettled {
    pub fn new(first: Notice) -> Unsettled {
        Unsettled { rows: Default::default(), notice: Notice { count: 0, ..first } }
    }

    /// Records that the cell of `row`, which is the latest, has `mark` in it.
    pub fn add(&mut self, mark: Decimal, row: usize) -> Result<(), ReadError> {
        let rows = &mut self.rows[mark as usize];
        rows.try_reserve(row / 64 + 1 - rows.len())?;
        rows.resize(row / 64 + 1, 0);
        rows[row / 64] |= 1 << (row % 64);
        self.notice.count += 1;
        Ok(())
    }

    /// Whether any of the cells has `mark` in it.
    pub fn has(&self, mark: Decimal) -> bool {
        !self.rows[mark as usize].is_empty()
    }

    /// Makes thousandths of the values whose cells have the decimal `mark`.
    pub fn correct(&self, values: &mut CompactVec, mark: Decimal) {
        if !self.has(mark) {
            return;
        }
        let (rows, mut row) = (&self.rows[mark as usize], 0);
        values.map_in_place(|whole| {
            let has_decimals = rows.get(row / 64).is_some_and(|bits| bits >> (row % 64) & 1 == 1);
            row += 1;
            // Both are exact, so the quotient is the correctly rounded decimal.
            if has_decimals { whole / 1000.0 } else { whole }
        });
    }
}
