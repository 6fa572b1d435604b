//! The number of bits in a code.

macro_rules! widths {
    ($($name:ident $bits:literal)*) => {
        /// The bits in one code: from 1 to 24, or 32.
        ///
        /// It is an enum so that the types which hold one can keep their own tags in the values that it does not use.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[repr(u8)]
        pub(crate) enum Width {
            $($name = $bits,)*
        }

        impl Width {
            /// Every width, from the narrowest.
            pub const ALL: [Width; 25] = [$(Width::$name),*];

            /// The width with exactly this many bits, if there is one.
            #[inline(always)]
            pub const fn of_bits(bits: u8) -> Option<Width> {
                match bits {
                    $($bits => Some(Width::$name),)*
                    _ => None,
                }
            }
        }
    };
}

widths! {
    B1 1 B2 2 B3 3 B4 4 B5 5 B6 6 B7 7 B8 8 B9 9 B10 10 B11 11 B12 12 B13 13 B14 14 B15 15 B16 16
    B17 17 B18 18 B19 19 B20 20 B21 21 B22 22 B23 23 B24 24 B32 32
}

impl Width {
    /// Stands for whichever width some packed codes have, where it matters only that they are unsigned and under 32 bits.
    pub const ANY_PACKED: Width = Width::B24;

    #[inline(always)]
    pub const fn bits(self) -> usize {
        self as usize
    }

    /// The width of the narrowest integer type that holds such a code: 8, 16 or 32 bits.
    #[inline(always)]
    pub const fn unpacked(self) -> Width {
        match self.bits() {
            ..=8 => Width::B8,
            9..=16 => Width::B16,
            _ => Width::B32,
        }
    }

    /// Whether the codes lie end to end, because no integer type has exactly this width.
    #[inline(always)]
    pub const fn is_packed(self) -> bool {
        !matches!(self, Width::B8 | Width::B16 | Width::B32)
    }

    /// The bytes that `len` codes take. Packed codes take whole 32-bit words.
    #[inline(always)]
    pub const fn bytes_for(self, len: usize) -> usize {
        if self.is_packed() {
            // Thirty-two codes fill whole words. Dividing first keeps the product from overflowing.
            4 * (len / 32 * self.bits() + (len % 32 * self.bits()).div_ceil(32))
        } else {
            len * (self.bits() / 8)
        }
    }

    /// How many different codes there are.
    #[inline(always)]
    pub const fn code_count(self) -> u64 {
        1 << self.bits()
    }

    /// A mask of as many low bits as a code has.
    #[inline(always)]
    pub const fn mask(self) -> u32 {
        (self.code_count() - 1) as u32
    }

    /// The least code. Packed codes count from zero, and the others are signed.
    #[inline(always)]
    pub const fn least_code(self) -> i32 {
        if self.is_packed() { 0 } else { i32::MIN >> (32 - self.bits()) }
    }

    #[inline(always)]
    pub const fn greatest_code(self) -> i32 {
        self.least_code().wrapping_add_unsigned(self.mask())
    }

    /// Whether there are so few codes that a table can have a place for each: at most 65,536.
    #[inline(always)]
    pub const fn can_be_tabulated(self) -> bool {
        self.bits() <= 16
    }

    /// The code whose low bits are `low_bits`. It undoes [`mask`](Self::mask).
    #[inline(always)]
    pub const fn code_of(self, low_bits: u32) -> u32 {
        let least = self.least_code() as u32;
        (low_bits.wrapping_sub(least) & self.mask()).wrapping_add(least)
    }
}
