test_that("odd indices do what they do on a plain vector", {
  indices <- list(
    NA, NA_integer_, NA_real_, 0, integer(), -(1:19990), 2.9, -2.9, size + 1, 2^40, Inf, "a", c(TRUE, NA),
    c(1L, NA, 0L, 20001L, 20000L, .Machine$integer.max), 9000:25000, factor(c("b", "a")), seq_len(size) + 0L,
    rep(NA_integer_, size), compacted(rep(c(7L, NA, 30000L), size))
  )
  for (keeping in c(FALSE, TRUE)) with_keeping(keeping, {
    for (plain in c(samples, stubborn)) {
      stored <- column_of(plain)
      was_compact <- is_compact(stored)
      for (x in list(stored, expanded(column_of(plain)))) {
        for (index in indices) expect_same_bits(x[index], plain[index])
        expect_error(x[[size + 1]], "out of bounds")
        expect_error(x[c(-1, 1)])
      }
      expect_identical(is_compact(stored), was_compact)
    }
  })
})

test_that("a vector may be its own index", {
  plain <- rev(seq_len(size)) %/% 2L + 1L
  for (keeping in c(FALSE, TRUE)) with_keeping(keeping, {
    x <- compacted(plain)
    expect_same_bits(x[x], plain[plain])
  })
})

test_that("vctrs slices it as a plain vector", {
  skip_if_not_installed("vctrs")
  for (keeping in c(FALSE, TRUE)) with_keeping(keeping, {
    for (plain in c(samples, stubborn)) {
      for (index in list(c(2, 11, NA), -1, integer(), rep(c(TRUE, NA), size / 2))) {
        expect_same_bits(vctrs::vec_slice(column_of(plain), index), vctrs::vec_slice(plain, index))
      }
      pieces <- list(1:3, 11L, 2:size)
      expect_same_bits(vctrs::vec_chop(column_of(plain), pieces), vctrs::vec_chop(plain, pieces))
      expect_same_bits(vctrs::vec_assign(column_of(plain), 1, plain[9]), vctrs::vec_assign(plain, 1, plain[9]))
    }
  })
})

test_that("threads that ask for the data pointer at once get the right values", {
  output <- in_new_process(quote({
    .Internal(setMaxNumMathThreads(2L))
    .Internal(setNumMathThreads(2L))
    whole <- matrix(seq_len(1e6) %% 1000L, ncol = 8)
    same <- sapply(rep(list(whole / 100, whole, whole > 500), 6), function(plain) {
      x <- compactvec::compact(plain)
      identical(.colSums(x, nrow(x), 8), colSums(plain)) && identical(x, plain)
    })
    cat("\nsame:", all(same), "\n")
  }))
  expect_match(output, "same: TRUE", all = FALSE)
})

test_that("the ways that ?compact gives of using threaded code leave the collector on", {
  output <- in_new_process(quote({
    collects <- function() {
      finalized <- FALSE
      reg.finalizer(new.env(), function(object) finalized <<- TRUE)
      gc()
      finalized
    }
    # With many short columns, the threads ask for the pointer all the time.
    plain <- matrix((seq_len(1e6) %% 1e5) / 100, nrow = 10)
    sums <- colSums(plain)
    x <- compactvec::compact(plain)
    stopifnot(identical(colSums(compactvec::compact(plain)), sums), collects())
    .Internal(setMaxNumMathThreads(2L))
    .Internal(setNumMathThreads(2L))
    for (round in 1:5) {
      stopifnot(identical(colSums(x[, , drop = FALSE]), sums))
      stopifnot(identical(.colSums(x[seq_along(x)], nrow(x), ncol(x)), sums))
    }
    cat("\ncollects:", collects(), "compact:", compactvec::is_compact(x), "\n")
  }))
  expect_match(output, "collects: TRUE compact: TRUE", all = FALSE)
})

test_that("R may reuse a temporary for its result", {
  expect_same_bits(-compact(awkward()), -awkward())
  expect_same_bits(abs(compact(awkward()) * pi), abs(awkward() * pi))
  expect_same_bits(compact(samples$integer) + 1L, samples$integer + 1L)
  expect_same_bits(!compact(samples$logical), !samples$logical)
})

test_that("vectors are made, copied and freed under gctorture", {
  path <- tempfile()
  writeLines(c("k x n", "r1 a 1.5 1", "r2 b 2.5 2"), path)
  output <- in_new_process(bquote({
    library(compactvec)
    compiler::enableJIT(0)
    n <- 1:20000
    plain <- data.frame(real = n / 100, whole = n %% 7L, flag = n > 9, text = paste(n %% 300), noise = sin(n))
    exercise <- function(x) {
      y <- x
      y[1] <- x[2]
      list(x[2:3], x[-1], y, .Call(compactvec:::C_compact, y), .Call(compactvec:::C_info, x)$compact)
    }
    invisible(.Call(compactvec:::C_set_keeping, TRUE))
    # Only the package's own calls are tortured, as each allocation takes a whole collection.
    tortured <- function(call) {
      gctorture(TRUE)
      on.exit(gctorture(FALSE))
      call
    }
    frame <- tortured(.Call(compactvec:::C_compact, plain))
    results <- tortured(lapply(unclass(frame), exercise))
    parts <- tortured(.Call(compactvec:::C_read_table, .(path), character()))
    whole <- tortured(.Call(compactvec:::C_whole_as_integers, parts$columns[[3]]))
    expected <- list2env(list(results = lapply(plain, function(x) exercise(x)[1:4]), frame = plain))
    tortured(.Call(compactvec:::C_rebind_globals))
    stopifnot(
      identical(unname(sapply(results, `[[`, 5)), c(TRUE, TRUE, TRUE, TRUE, FALSE)), is_compact(plain)[1:4],
      identical(lapply(results, `[`, 1:4), expected$results), identical(plain, expected$frame),
      identical(parts$columns[1:2], list(c("a", "b"), c(1.5, 2.5))), identical(whole, 1:2)
    )
    rm(list = ls())
    gc()
    cat("\nlive:", .Call(compactvec:::C_live_vectors), "\n")
  }))
  expect_match(output, "live: 0", all = FALSE)
})

test_that("dead vectors are collected before they pile up", {
  plain <- readings(5e6)
  x <- compacted(plain)
  gc()
  before <- live_vectors()
  most <- 0
  for (round in 1:40) {
    y <- compact(plain)
    most <- max(most, live_vectors())
  }
  for (round in 1:40) {
    y <- x
    y[1] <- 0
    most <- max(most, live_vectors())
  }
  expect_lte(most - before, 20)
})

test_that("a saved frame is read without the package", {
  paths <- c(tempfile(), tempfile())
  plain <- data.frame(c(samples, stubborn))
  saveRDS(compact(plain), paths[1])
  saveRDS(plain, paths[2])
  output <- in_new_process(bquote({
    same <- identical(readRDS(.(paths[1])), readRDS(.(paths[2])), num.eq = FALSE, single.NA = FALSE)
    cat(same, "compactvec" %in% loadedNamespaces(), "\n")
  }))
  expect_match(output, "TRUE FALSE")
})

test_that("a forked child changes nothing in its parent, and returns whole vectors", {
  skip_if_not_installed("parallel")
  for (plain in samples) {
    holder <- list2env(list(x = compacted(plain)))
    results <- parallel::mclapply(1:2, mc.cores = 2, function(index) {
      holder$x[index] <- plain[12]
      list(holder$x, compact(plain))
    })
    expect_same_bits(results, lapply(1:2, function(index) list(replace(plain, index, plain[12]), plain)))
    expect_true(is_compact(holder$x))
    expect_same_bits(holder$x, plain)
  }
})

test_that("unloading the library with finalizers pending does not crash", {
  output <- in_new_process(quote({
    x <- compactvec::compact((1:20000) / 100)
    compactvec::keep_compact()
    folder <- system.file(package = "compactvec")
    unloadNamespace("compactvec")
    library.dynam.unload("compactvec", folder)
    rm(x)
    gc()
    stopifnot(length(getTaskCallbackNames()) == 0)
    cat("\nalive", compactvec::compact((1:20000) / 100)[150], "\n")
  }))
  expect_match(output, "alive 1.5", all = FALSE)
})

test_that("a finalizer that outlives its vector gets an error, not a crash", {
  outcome <- NULL
  object <- new.env()
  reg.finalizer(object, function(object) outcome <<- tryCatch(object$x[1], error = conditionMessage))
  object$x <- compacted(readings())
  rm(object)
  gc()
  expect_match(outcome, "was collected")
})
