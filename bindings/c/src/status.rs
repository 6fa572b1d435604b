//! Statuses, their messages, and the barrier that no panic crosses.

use std::cell::Cell;
use std::collections::TryReserveError;
use std::ffi::c_char;
use std::fmt::{self, Display, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// What came of a call. Later releases may add failures.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(non_camel_case_types, reason = "these are the names in C")]
pub enum CvStatus {
    /// Success.
    CV_OK = 0,
    /// A pointer was null.
    CV_NULL_ARGUMENT = 1,
    /// An index or a region reaches past the end.
    CV_OUT_OF_RANGE = 2,
    /// The system refused the memory, or no array can be so long.
    CV_NO_MEMORY = 3,
    /// The call would change a vector that has other references.
    CV_SHARED = 4,
    /// An option or setting is unknown, or has a value that it cannot take.
    CV_BAD_ARGUMENT = 5,
    /// A file could not be read as a table, or bytes as a stored vector.
    CV_BAD_FILE = 6,
    /// A fault in this library was caught. Release the vector.
    CV_PANIC = 7,
    /// The callback of `cv_write` did not take all the bytes.
    CV_WRITE_FAILED = 8,
}

pub type Outcome<T = ()> = Result<T, CvStatus>;

const MESSAGE_SIZE: usize = 1024;

// Of fixed size, so that running out of memory can be reported.
thread_local!(static MESSAGE: Cell<[u8; MESSAGE_SIZE]> = const { Cell::new([0; MESSAGE_SIZE]) });

/// `text` as a C string, cut short at a whole character if need be.
pub fn c_text<const SIZE: usize>(text: impl Display) -> [u8; SIZE] {
    struct Rest<'a>(&'a mut [u8]);
    impl Write for Rest<'_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let len = text.floor_char_boundary(self.0.len());
            self.0.split_off_mut(..len).ok_or(fmt::Error)?.copy_from_slice(&text.as_bytes()[..len]);
            if len == text.len() { Ok(()) } else { Err(fmt::Error) }
        }
    }
    let mut bytes = [0; SIZE];
    let _ = write!(Rest(&mut bytes[..SIZE - 1]), "{text}");
    bytes
}

/// Records the message of a failure.
#[cold]
pub fn fail(status: CvStatus, message: impl Display) -> CvStatus {
    MESSAGE.set(c_text(message));
    status
}

impl From<TryReserveError> for CvStatus {
    fn from(error: TryReserveError) -> CvStatus {
        fail(CvStatus::CV_NO_MEMORY, error)
    }
}

/// Runs the body of a call.
#[inline]
pub fn guard(body: impl FnOnce() -> Outcome) -> CvStatus {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => CvStatus::CV_OK,
        Ok(Err(status)) => status,
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            fail(CvStatus::CV_PANIC, format_args!("a fault in compact-vec: {}", text.unwrap_or("unknown")))
        }
    }
}

/// The message of this thread's latest failure, in UTF-8, or an empty string. Never null. The pointer lives as long
/// as the thread, and the text until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn cv_last_error() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast_const().cast())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        assert_eq!(guard(|| panic!("at {}", std::hint::black_box(7))), CvStatus::CV_PANIC);
        assert!(MESSAGE.get().starts_with(b"a fault in compact-vec: at 7\0"));
    }

    #[test]
    fn long_text_is_cut_between_characters() {
        assert_eq!(&c_text::<5>(format_args!("aπ{}b", std::hint::black_box('π'))), b"a\xCF\x80\0\0");
    }
}
