//! What a column takes as it was read, and what it would take under the options that save more.

use compact_vec::{CompactVec, Options};

#[derive(Clone, Copy)]
pub struct Size {
    pub is_compact: bool,
    pub has_blocks: bool,
    pub width: usize,
    pub bits: usize,
    pub bytes: usize,
}

impl Size {
    fn of(values: &CompactVec) -> Size {
        Size {
            is_compact: values.is_compact(),
            has_blocks: values.has_blocks(),
            width: values.width(),
            bits: values.bits(),
            bytes: values.memory().resident,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Sizes {
    pub as_read: Size,
    pub smallest: Size,
    pub packed: Size,
}

impl Sizes {
    /// It changes the options of `values` in place, as a copy could double the memory of the command. So it comes after
    /// their other figures.
    pub fn measure(values: &mut CompactVec) -> Sizes {
        let (own, as_read) = (values.options(), Size::of(values));
        let [smallest, packed] = [Options::smallest(), Options::packed()].map(|options| {
            if options == own {
                return as_read;
            }
            values.recompress_with(options);
            values.shrink_to_fit();
            Size::of(values)
        });
        Sizes { as_read, smallest, packed }
    }
}
