bytes_of <- function(x) compact_info(x)$resident_bytes

test_that("integers, logicals, factors and text are identical, with their attributes and encodings", {
  objects <- c(samples, list(
    matrix(samples$integer, 100), setNames(samples$logical, seq_len(size)), ordered(samples$factor),
    structure(samples$integer, class = "Date"), I(samples$text), rep(c(-1L, NA, 1L) * .Machine$integer.max, size),
    rep(NA, size), rep(NA_integer_, size), rep(NA_character_, size), as.character(rep(1:3, size)), seq_len(size)
  ))
  for (plain in objects) {
    x <- compacted(plain)
    expect_lt(bytes_of(x), 0.6 * bytes_of(plain))
    expect_same_bits(x, plain)
    expect_same_bits(expanded(x), plain)
  }
  for (x in list(compacted(samples$text), expanded(compacted(samples$text)), compacted(samples$text)[1:size])) {
    expect_identical(Encoding(x), Encoding(samples$text))
  }
})

test_that("operations give what they give on a plain vector", {
  operations <- expression(
    x[[5]], rev(x), is.na(x), anyNA(x), unique(x), duplicated(x), match(x, x[1:3]), x == x[1], c(x, x), rep(x, 2),
    table(x), sort(x), order(x), is.unsorted(x), paste(x), as.character(x), as.list(x), as.numeric(x), format(x),
    summary(x), capture.output(str(x)), split(x, 1:2), factor(x), ifelse(is.na(x), x[1], x), matrix(x, 100),
    max(unclass(x), na.rm = TRUE), mean(x, na.rm = TRUE), { for (value in x) last <- value; last },
    { x[3] <- x[1]; x }, { x[[size + 1]] <- x[[1]]; x }, { y <- x; y[3] <- NA; y }, { length(x) <- 5; x },
    { y <- x; attr(y, "unit") <- "m"; y[1] <- NA; y }, unserialize(serialize(x, NULL))
  )
  # R refuses some of these for text that is not UTF-8.
  text <- replace(samples$text, Encoding(samples$text) %in% c("bytes", "latin1"), "z")
  plains <- c(samples[2:4], list(text, stubborn$wide))
  for (plain in lapply(plains, head, 2000)) {
    for (operation in operations) {
      ours <- list2env(list(x = column_of(plain), size = 2000))
      theirs <- list2env(list(x = plain, size = 2000))
      expect_same_bits(suppressWarnings(eval(operation, ours)), suppressWarnings(eval(operation, theirs)))
      expect_same_bits(ours$x, theirs$x)
    }
  }
})

test_that("an expanded vector takes what a plain one does, and no codes besides", {
  for (plain in samples[-1]) {
    x <- expanded(compacted(plain))
    expect_identical(compact_info(x)[-5], compact_info(plain)[-5])
    expect_match(compact_info(x)$reason, "data pointer")
    expect_true(is_compact(compact(x)))
  }
})

test_that("a changed copy leaves the original compact", {
  for (plain in samples) {
    x <- compacted(plain)
    y <- x
    y[1] <- NA
    expect_true(is_compact(x))
    expect_same_bits(list(x, y), list(plain, replace(plain, 1, NA)))
  }
})

test_that("text that is written into a vector outlives a collection", {
  x <- compact(rep(c("a", "b"), size))
  for (i in 1:100) x[i] <- paste0("new", i)
  gc()
  expect_identical(x[1:101], c(paste0("new", 1:100), "a"))
})

test_that("a vector of several batches has the codes that suit all of it", {
  plain <- rep(c(0L, 1L, 300L, NA), c(2^21, 2^21, 5, 1))
  x <- compacted(plain)
  expect_lt(bytes_of(x), 1.01 * length(plain))
  expect_same_bits(x, plain)
})

test_that("compact_info gives the bytes of every column, near what object.size does", {
  frame <- data.frame(c(samples, stubborn))
  frame$list <- as.list(seq_len(size))
  frame$inner <- data.frame(a = readings())
  info <- compact_info(frame)
  expect_equal(info$resident_bytes, unname(sapply(frame, object.size)), tolerance = 0.001)
  expect_identical(info$bits, c(64, 32, 32, 32, 64, 64, 32, 64, 128, 8, NA, NA))
})

test_that("codes take the bits that their values need", {
  frame <- compact(data.frame(
    flag = rep_len(c(TRUE, FALSE), size), unsure = samples$logical, month = rep_len(1:12, size),
    letter = rep_len(letters, size), count = samples$integer
  ))
  expect_identical(compact_info(frame)$bits, c(1, 2, 4, 5, 10))
})
