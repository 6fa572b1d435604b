rows <- 1e5

# Seconds of three years, in order, each up to half an hour after the last.
seconds <- replace(1.7e9 + cumsum((seq_len(rows) * 7919) %% 1801), c(5, 70000), NA)

expect_shrinks_to <- function(plain, most_bits) {
  x <- compacted(plain)
  expect_lte(8 * compact_info(x)$resident_bytes / rows, most_bits)
  save_compact(x, path <- tempfile())
  expect_lte(8 * file.size(path) / rows, most_bits)
  picks <- c(rows, 5, NA, 1:600)
  expect_same_bits(unclass(x)[picks], unclass(plain)[picks])
  expect_true(is_compact(x) && is_compact(load_compact(path)))
  expect_same_bits(list(x, load_compact(path)), list(plain, plain))
}

test_that("times and dates take fewer bits than their range needs", {
  # One base for the vector would need 27 bits, 37 with milliseconds, and 11 for the days.
  expect_shrinks_to(.POSIXct(seconds, "UTC"), 17)
  expect_shrinks_to(.POSIXct((1000 * seconds + seq_len(rows) %% 997) / 1000, "Europe/Oslo"), 27)
  expect_shrinks_to(.Date(seconds %/% 86400), 4)
  expect_shrinks_to(.Date(as.integer(seconds %/% 86400)), 4)
})

test_that("times that are read from a file do too", {
  path <- file_of("time,n", paste0(format(.POSIXct(seconds, "UTC"), "%FT%TZ"), ",1"))
  time <- read_compact_csv(path, guess = TRUE)$time
  expect_lte(compact_info(time)$bits, 17)
  expect_same_bits(time, .POSIXct(seconds, "UTC"))
})

test_that("integer64 shrinks where neighbours are close, whatever its bits mean as doubles", {
  skip_if_not_installed("bit64")
  counts <- bit64::as.integer64(seconds)
  # As doubles these are subnormal, NaN, both in turn, and ordinary.
  for (plain in list(counts, -counts, counts - bit64::as.integer64(1.74e9), counts + bit64::as.integer64(2^62))) {
    expect_shrinks_to(plain, 17)
    operations <- expression(x + 1L, max(x, na.rm = TRUE), anyNA(x), is.na(x), sort(x), unique(x), rev(x), c(x, x[1]))
    for (operation in operations) {
      expect_same_bits(eval(operation, list(x = compact(plain))), eval(operation, list(x = plain)))
    }
  }
})
