//! Collections: rows and columns, from markup or from repeated boxes that line up.

mod alike;
mod drawn_table;
mod entry;
mod header;
mod showing;
mod table;

pub(crate) use entry::RowKind;
pub use entry::{Row, card_of, row_of};
pub use header::{Header, counted_rows};
pub(crate) use showing::{lists, loose_tables};
pub use showing::{table_of, tables};
pub use table::{cells, data_rows, in_drawn_order, is_table, row_parts};
