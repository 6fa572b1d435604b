//! The designed tables that this process has registered.
//!
//! They are never freed. A vector can therefore name one by a [`Scheme`], and need not own or count it.

use once_cell::race::OnceBox;

use crate::scheme::{FIRST_DESIGNED, FIRST_PAPER_TABLE, Scheme, Table};

/// How many tables can be registered. Each needs one of the bits that a `SchemeSet` keeps for designed schemes.
pub(in crate::scheme) const LIMIT: usize = (FIRST_PAPER_TABLE - FIRST_DESIGNED) as usize;

/// Filled from the front. A `OnceBox` is set in one atomic step, so a forked child never finds one half set.
static TABLES: [OnceBox<Table>; LIMIT] = [const { OnceBox::new() }; LIMIT];

/// The scheme of an equal table that is registered already, or else a new scheme. If there is no room for a new one,
/// the table is given back.
pub(in crate::scheme) fn register(table: Table) -> Result<Scheme, Table> {
    let mut table = Box::new(table);
    for (position, rank) in (FIRST_DESIGNED..FIRST_PAPER_TABLE).enumerate() {
        match TABLES[position].set(table) {
            Err(refused) if !self::table(position).is_same_scheme(&refused) => table = refused,
            _ => return Ok(Scheme(rank)),
        }
    }
    Err(*table)
}

/// The table that was registered at `position`, counting from 0.
pub(in crate::scheme) fn table(position: usize) -> &'static Table {
    TABLES[position].get().expect("only `register` makes a designed scheme")
}
