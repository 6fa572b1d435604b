saved <- function(x) {
  path <- tempfile()
  save_compact(x, path)
  path
}

bytes_in <- function(path) readBin(path, "raw", file.size(path))

# What format-1.cvr holds. Neither may change.
in_sample <- function() {
  n <- 1:600
  frame <- data.frame(
    real = replace(n / 100, 2:6, c(NA, NaN, Inf, -0, pi)), whole = replace(n %% 50L, 2, NA), flag = c(TRUE, NA, FALSE),
    factor = factor(c("u", "v"), c("v", "u", "w")), text = c("\u00e9", NA, "NA"), time = .POSIXct(1.7e9 + 60 * n, "UTC")
  )
  structure(list(frame = frame, short = c(a = 1i), nothing = NULL), note = "a sample")
}

test_that("the sample file of version 1 is read", {
  loaded <- load_compact(test_path("format-1.cvr"))
  expect_true(all(is_compact(loaded$frame)))
  expect_same_bits(loaded, in_sample())
})

test_that("vectors come back with their bits and attributes, compact if they can be", {
  objects <- c(samples, stubborn, list(
    NULL, 1, character(), list(), matrix(awkward(), 100, dimnames = list(NULL, paste0("c", 1:200))), asS4(awkward()),
    setNames(samples$integer, samples$text), ts(awkward(), frequency = 12), rep(NA_character_, size),
    structure(awkward(), formula = quote(y ~ x), env = globalenv()), as.POSIXlt(.POSIXct(1:500, "UTC"))
  ))
  for (plain in objects) {
    ready <- if (is.list(plain)) plain else compact(plain)
    for (x in list(plain, ready)) {
      loaded <- load_compact(saved(x))
      expect_identical(c(is_compact(loaded), isS4(loaded)), c(is_compact(ready), isS4(plain)))
      expect_same_bits(loaded, plain)
    }
  }
  expect_true(is_compact(load_compact(saved(expanded(compacted(samples$integer))))))
})

test_that("a frame is saved in its own size, and nothing expands", {
  plain <- data.frame(samples)
  plain$inner <- data.frame(y = readings())
  frame <- compact(plain)
  attr(frame, "index") <- compacted(samples$integer)
  path <- saved(list(frame, list(frame)))
  expect_true(all(is_compact(frame), is_compact(attr(frame, "index"))))
  expect_lt(file.size(path), 2 * (sum(compact_info(frame)$resident_bytes) + 4 * size) + 4000)
  loaded <- load_compact(path)
  expect_identical(compact_info(loaded[[2]][[1]])$bits, compact_info(frame)$bits)
  expect_identical(.row_names_info(loaded[[1]]), .row_names_info(plain))
  expect_same_bits(loaded, list(frame, list(frame)))
  plain$list <- as.list(seq_len(size))
  expect_same_bits(load_compact(saved(plain[size:1, ])), plain[size:1, ])
})

test_that("a loaded frame is as safe from data.table as a compact one", {
  skip_if_not_installed("data.table")
  plain <- data.frame(k = rev(seq_len(size)), stubborn[1:4])
  other <- frame <- load_compact(saved(plain))
  data.table::setDT(other)
  data.table::setkeyv(other, "k")
  expect_same_bits(lapply(frame, identity), lapply(plain, identity))
  table <- load_compact(saved(other))
  eval(quote(d[, added := 1]), list(d = table), globalenv())
  expect_identical(c(data.table::key(table), names(table)[6]), c("k", "added"))
})

test_that("a change to any byte is an error, and so is a file that is cut or goes on", {
  bytes <- bytes_in(saved(data.frame(x = 1:300 %% 3L, text = c("a", "b"))))
  path <- tempfile()
  is_refused <- function(bytes) {
    writeBin(bytes, path)
    tryCatch(is.null(load_compact(path)), error = function(error) grepl(path, conditionMessage(error), fixed = TRUE))
  }
  expect_false(is_refused(bytes))
  expect_true(all(vapply(seq_along(bytes), function(at) is_refused(replace(bytes, at, xor(bytes[at], as.raw(4)))), NA)))
  expect_true(all(vapply(seq_along(bytes) - 1, function(count) is_refused(head(bytes, count)), NA)))
  expect_true(is_refused(c(bytes, bytes)))
  writeBin(replace(bytes, 9, as.raw(2)), path)
  expect_error(load_compact(path), "later compactvec")
  saveRDS(1, path)
  expect_error(load_compact(path), "not a file of save_compact")
  expect_error(load_compact("no-such-file"), "no-such-file")
})

test_that("the vector of another file is refused", {
  outline_end <- function(bytes) seq_len(24 + readBin(bytes[13:16], "integer", endian = "little"))
  text <- bytes_in(saved(rep(c("a", "b"), 300)))
  path <- tempfile()
  for (other in list(rep(1:3, 200), rep(0:1, 400), rep(0.5, 600))) {
    bytes <- bytes_in(saved(other))
    writeBin(c(text[outline_end(text)], bytes[-outline_end(bytes)]), path)
    expect_error(load_compact(path), "do not fit")
  }
})

test_that("a write that fails leaves the old file whole, and nothing beside it", {
  dir.create(folder <- tempfile())
  path <- file.path(folder, "data")
  save_compact("old", path)
  # The shell limits files to 16 blocks, so these fail in the outline and in a vector.
  for (values in c("sin(1:1e5)", "(1:1e5 * 7919) %% 1e5")) {
    code <- sprintf(".libPaths(%s); compactvec::save_compact(%s, '%s')", deparse1(.libPaths()), values, path)
    rscript <- shQuote(file.path(R.home("bin"), "Rscript"))
    command <- paste("trap '' XFSZ; ulimit -f 16; R_TESTS=", rscript, "-e", shQuote(code), "2>&1 || true")
    expect_match(system(command, intern = TRUE), "cannot save to", all = FALSE)
  }
  expect_error(save_compact(1, folder), "not a regular file")
  expect_error(save_compact(1, file.path(folder, "no", "data")), "cannot save to")
  expect_error(save_compact(sum, path), "must be a vector")
  expect_error(save_compact(1, NA_character_), "`file`")
  expect_identical(list.files(folder, all.files = TRUE, no.. = TRUE), "data")
  expect_identical(load_compact(path), "old")
})

test_that("a file that is replaced keeps its permissions, and a link to it stays a link", {
  path <- saved("old")
  Sys.chmod(path, "600")
  file.symlink(path, link <- tempfile())
  save_compact("new", link)
  expect_identical(list(load_compact(path), format(file.mode(path)), Sys.readlink(link)), list("new", "600", path))
})

test_that("files are written and read under gctorture", {
  path <- file_of("day,time,flag,k", rep(c("2024-01-31,2024-01-31 10:00:00,TRUE,a", ",,,NA"), 100), ",,,b")
  output <- in_new_process(bquote({
    library(compactvec)
    compiler::enableJIT(0)
    paths <- c(tempfile(), tempfile())
    expected <- read_compact_csv(.(path), guess = TRUE)
    more <- list(frame = data.frame(noise = sin(1:200)), text = rep(letters, 9))
    gctorture(TRUE)
    columns <- .Call(compactvec:::C_read_table, .(path), "guess=true")$columns
    .Call(compactvec:::C_save, c(columns, more), paths[1], paths[2])
    loaded <- .Call(compactvec:::C_load, paths[1])
    gctorture(FALSE)
    cat("\nsame:", identical(loaded, c(unname(as.list(expected)), more)), "\n")
  }))
  expect_match(output, "same: TRUE", all = FALSE)
})
