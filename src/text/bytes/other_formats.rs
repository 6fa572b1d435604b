//! Files that are no table of text, so that they can be refused by name.

/// The bytes that each begins with, and what it is.
pub const SIGNATURES: [(&[u8], &str); 12] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet"),
    (b"\xD0\xCF\x11\xE0", "a spreadsheet"),
    (b"\x28\xB5\x2F\xFD", "compressed with zstd"),
    (b"\xFD7zXZ", "compressed with xz"),
    (b"BZh91AY", "compressed with bzip2"),
    (b"PAR1\x15", "a Parquet file"),
    (b"%PDF-", "a PDF file"),
    (b"<?xml", "XML"),
    (b"<!DOCTYPE ", "HTML"),
    (b"<!doctype ", "HTML"),
    (b"\xFF\xFE\0\0", "UTF-32"),
    (b"\0\0\xFE\xFF", "UTF-32"),
];

/// Whether `sample` has nothing but JSON's arrays and objects. A header such as `[m],[s]` has something between its
/// brackets, or letters that JSON has only in strings.
pub fn is_json(sample: &[u8]) -> bool {
    let (mut depth, mut bytes) = (0usize, sample.iter());
    while let Some(&byte) = bytes.next() {
        match byte {
            b'[' | b'{' => depth += 1,
            _ if byte.is_ascii_whitespace() => {}
            _ if depth == 0 => return false,
            b']' | b'}' => depth -= 1,
            // A string ends at the first quote that no backslash escapes.
            b'"' => {
                while let Some(&byte) = bytes.next().filter(|&&byte| byte != b'"') {
                    bytes.by_ref().take(usize::from(byte == b'\\')).for_each(drop);
                }
            }
            _ if b"0123456789+-.eE,: true false null NaN Infinity".contains(&byte) => {}
            _ => return false,
        }
    }
    !sample.trim_ascii().is_empty()
}
