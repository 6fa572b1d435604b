test_that("attributes and classes are kept", {
  objects <- list(
    matrix(awkward(), 100, dimnames = list(NULL, paste0("c", 1:200))), array(awkward(), c(10, 20, 100)),
    setNames(awkward(), seq_len(size)), as.Date("2020-01-01") + seq_len(size), ts(awkward(), frequency = 12),
    .POSIXct(1.7e9 + seq_len(size), "UTC"), asS4(awkward())
  )
  for (x in objects) {
    y <- compacted(x)
    expect_identical(c(is.object(y), isS4(y)), c(is.object(x), isS4(x)))
    expect_same_bits(y, x)
  }
})

test_that("a data frame has each column compacted that shrinks", {
  plain <- data.frame(a = awkward(), n = seq_len(size), noise = sin(seq_len(size)), text = "t")
  plain$inner <- data.frame(b = readings())
  frame <- compact(plain)
  expect_identical(is_compact(frame), c(a = TRUE, n = TRUE, noise = FALSE, text = TRUE, inner = TRUE))
  expect_identical(compact_info(frame)$scheme[c(1, 3)], c("scaled+base", NA))
  expect_false(any(is_compact(plain)))
  expect_identical(.row_names_info(frame), .row_names_info(plain))
  expect_same_bits(frame, plain)
  expect_identical(nrow(compact_info(data.frame())), 0L)
})

test_that("where nothing is saved the result is x itself", {
  skip_if_not(capabilities("profmem"))
  objects <- list(
    readings(60), numeric(), sin(seq_len(size)), compacted(awkward()), 1:100, letters,
    paste(seq_len(size)), as.raw(seq_len(size) %% 2), compacted(samples$text),
    data.frame(a = 1.5)
  )
  for (x in objects) {
    expect_identical(tracemem(compact(x)), tracemem(x))
    untracemem(x)
  }
  expect_null(compact(NULL))
})

test_that("each vector takes the narrowest codes that hold it, short or long", {
  for (count in c(2000, size)) {
    n <- seq_len(count)
    plain <- data.frame(
      year = replace(1900 + n %% 125, 3, NA), logs = log(1 + n %% 100), price = (n * 7919) %% 30000 / 100,
      stamp = 1.7e12 + (n^2 * 7919) %% 999999937, noise = sin(n)
    )
    frame <- compact(plain)
    expect_identical(compact_info(frame)$width, c(1, 1, 2, 4, 8))
    expect_lt(compact_info(frame$year)$resident_bytes, 1.15 * count)
    for (operation in list(sum, rev, function(x) x[c(3, 7)], function(x) replace(x, 2, pi), identity)) {
      expect_same_bits(lapply(frame, operation), lapply(plain, operation))
    }
  }
  expect_identical(compact_info(compact((1:50000 * 7919) %% 50000))$width, 2)
})

test_that("other objects are refused, and are not compact", {
  for (x in list(list(1.5), sum, globalenv())) {
    expect_error(compact(x), "must be a vector")
    expect_false(is_compact(x))
  }
})

test_that("a sequence is read without its pointer", {
  expect_same_bits(compacted(as.numeric(1:100000)), 1:100000 + 0)
})

test_that("decimals that R misrounds are outliers, with their bits", {
  exact <- (seq_len(200000) * 7919) %% 200000 / 1e6
  plain <- as.numeric(sprintf("%.6f", exact))
  x <- compacted(plain)
  expect_equal(compact_info(x)$outliers, sum(plain != exact))
  expect_same_bits(x, plain)
})

test_that("compact_info follows a vector through expansion, and compact makes a new one", {
  x <- compacted(readings(2^20))
  info <- list(
    compact = TRUE, scheme = "scaled+base", resident_bytes = 2.5 * 2^20, outliers = 0, reason = NA_character_,
    width = 4, bits = 20
  )
  expect_identical(compact_info(x), info)
  x + 1
  expect_identical(compact_info(x)[c("compact", "resident_bytes")], list(compact = FALSE, resident_bytes = 8 * 2^20))
  expect_match(compact_info(x)$reason, "data pointer")
  expect_identical(compact_info(compact(x)), info)
  expect_false(is_compact(x))
})

test_that("is_compact sees through R's wrapper", {
  x <- compacted(awkward())
  y <- x
  attr(y, "unit") <- "m"
  expect_true(is_compact(y) && is_compact(structure(y, other = 1)))
  y[1] <- 5
  expect_true(is_compact(x))
  expect_same_bits(x, awkward())
})
