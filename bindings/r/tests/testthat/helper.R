size <- 20000

readings <- function(count = size) ((seq_len(count) * 7919) %% 1e6) / 1000

# A new plain vector with every special value, and one outlier.
awkward <- function() replace(readings(), c(2, 3, 5, 7, 11, 13), c(NA, NaN, Inf, -Inf, -0, pi))

compacted <- function(x) {
  x <- compact(x)
  stopifnot(is_compact(x))
  x
}

# A vector of each type that shrinks, with NA. The text has the same letter in two encodings, and bytes in none.
samples <- local({
  bytes <- "\xff\xfe"
  Encoding(bytes) <- "bytes"
  words <- c("a", "", NA, "NA", "\u00e9", iconv("\u00e9", "UTF-8", "latin1"), bytes)
  list(
    double = awkward(), integer = replace((seq_len(size) * 7919L) %% 1000L - 500L, 2, NA),
    logical = rep_len(c(TRUE, NA, FALSE), size), factor = factor(rep_len(c("u", NA, "v"), size), c("v", "u", "w")),
    text = rep_len(words, size)
  )
})

# And of each that does not.
stubborn <- list(
  noise = sin(seq_len(size)), wide = as.integer(seq_len(size)^2 %% 65521 * 32749 + seq_len(size)) * c(1L, -1L),
  names = paste0("n", seq_len(size)), complex = seq_len(size) + 1i, raw = as.raw(seq_len(size) %% 256)
)

# `x` as a column of a compact frame has it.
column_of <- function(x) compact(data.frame(x))$x

# Expands `x` itself, by asking for its pointer.
expanded <- function(x) {
  .Call(compactvec:::C_expand, x)
  x
}

with_keeping <- function(on, code) {
  was <- keep_compact(on)
  on.exit(keep_compact(was))
  code
}

file_of <- function(...) {
  path <- tempfile()
  writeLines(enc2utf8(c(...)), path, useBytes = TRUE)
  path
}

# By default `identical` overlooks the sign of zero and the bits of a NaN. It expands its arguments.
expect_same_bits <- function(actual, expected) {
  expect_true(identical(actual, expected, num.eq = FALSE, single.NA = FALSE))
}

live_vectors <- function() .Call(compactvec:::C_live_vectors)

# The output of `code` in a new R process, which has to end well. Each statement in its braces is a top-level call.
in_new_process <- function(code) {
  script <- tempfile(fileext = ".R")
  on.exit(unlink(script))
  writeLines(c(deparse(call(".libPaths", .libPaths())), unlist(lapply(as.list(code)[-1], deparse))), script)
  output <- system2(file.path(R.home("bin"), "Rscript"), script, stdout = TRUE, stderr = TRUE, env = "R_TESTS=")
  expect(is.null(attr(output, "status")), paste(output, collapse = "\n"))
  output
}
