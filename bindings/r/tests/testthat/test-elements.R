test_that("elements are right in any order, and of many vectors in turn", {
  set.seed(1)
  places <- c(1:1500, 700:1, sample(size, 500), rbind(1:600, 9001:9600), rep(3:12, 5), (size - 700):size)
  plains <- rep(c(samples[-4], list(rev(samples$integer))), 5)
  vectors <- lapply(plains, compacted)
  one_by_one <- function(x) vapply(places, function(i) x[[i]], x[[1]])
  in_turn <- function(all) lapply(1:600, function(i) lapply(all, `[[`, i))
  expect_same_bits(lapply(vectors[1:5], one_by_one), lapply(plains[1:5], one_by_one))
  expect_same_bits(in_turn(vectors), in_turn(plains))
  expect_true(all(vapply(vectors, is_compact, NA)))
})

test_that("nothing that was remembered outlives a write, or its vector", {
  for (plain in list(1:2000 %/% 2L, 1:2000 / 2, rep(c(FALSE, TRUE), 1000), rep(c("a", "b"), 1000))) {
    x <- compact(plain)
    expect_identical(c(anyNA(x), is.unsorted(x), is.na(x[[2000]])), c(FALSE, is.unsorted(plain), FALSE))
    x[c(1, 2000)] <- plain[c(2000, NA)]
    expect_identical(c(anyNA(x), is.unsorted(x[-2000]), is.na(x[[2000]])), c(TRUE, TRUE, TRUE))
  }
  firsts <- vapply(1:60, function(round) {
    gc(full = FALSE)
    compact(rep(round, 1000))[[1]]
  }, 0L)
  expect_identical(firsts, 1:60)
})

test_that("what is known of order and of NA changes no result", {
  rising <- rep(1:200, each = 10)
  plains <- list(
    rising, rising / 4, c(rising, NA), c(NaN, rising), c(-Inf, rising, Inf), rev(rising), c(rising, 1L),
    c(0, -0, 0, rising), setNames(rising, 2000:1), factor(rising), .Date(rising + 0), matrix(rising, 100)
  )
  operations <- expression(
    anyNA(x), is.unsorted(x), is.unsorted(x, strictly = TRUE), sort(x), sort(x, decreasing = TRUE), order(x),
    order(x, decreasing = TRUE), sort(x, method = "quick"), unique(x), unique(x, fromLast = TRUE), duplicated(x),
    duplicated(x, fromLast = TRUE), anyDuplicated(x), anyDuplicated(x, fromLast = TRUE), rank(x), range(unclass(x)),
    median(unclass(x)), as.numeric(x), `storage.mode<-`(unclass(x), "double"), match(x[5], x)
  )
  for (plain in plains) {
    for (operation in operations) {
      expect_same_bits(eval(operation, list(x = compacted(plain))), eval(operation, list(x = plain)))
    }
  }
  x <- compacted(rising)
  expect_true(is_compact(sort(x)) && is_compact(x))
})

test_that("integers and logicals become doubles without expanding", {
  for (plain in samples[c("integer", "logical")]) {
    x <- compacted(plain)
    expect_same_bits(as.numeric(x), as.numeric(plain))
    expect_true(is_compact(x))
  }
})
