skip_if_not_installed("data.table")

# `[` treats a data.table as a plain frame for the code of a package, so this runs as a user's code does.
as_user <- function(operation, d) eval(operation, list(d = d), globalenv())

# A new frame with a column of each kind. Its order is that of neither `k` nor `names`.
make <- function(rows = size) {
  columns <- c(list(k = rev(seq_len(size))), samples[1:4], list(text = rep_len(letters, size)), stubborn[1:4])
  data.frame(lapply(columns, `[`, seq_len(rows) + 0L))
}

sorted <- function(frame, by = "k") lapply(frame, `[`, order(frame[[by]]))

expect_columns <- function(actual, expected) expect_same_bits(lapply(actual, identity), lapply(expected, identity))

sort_another_name <- function(frame, by = "k") {
  other <- frame
  data.table::setDT(other)
  data.table::setkeyv(other, by)
  other
}

test_that("a frame that was read stays as it is when another name for it is sorted", {
  for (integers in c(FALSE, TRUE)) {
    for (repeats in c(1, size)) {
      path <- file_of("id,v,w", paste0(c("b", "a"), ",", 2:1, ",n", seq_len(2 * repeats)))
      frame <- read_compact_csv(path, integers = integers)
      other <- sort_another_name(frame, "id")
      expect_columns(frame, read_compact_csv(path, integers = integers))
      expect_columns(other, sorted(read_compact_csv(path, integers = integers), "id"))
    }
  }
})

test_that("a compact frame stays as it is when another name for it is sorted", {
  changed <- function(frame) {
    frame$noise[1] <- frame$noise[1]
    frame$integer[1] <- frame$integer[1]
    frame
  }
  for (rows in c(3, size)) {
    for (prepare in list(identity, compact, changed, function(frame) data.table::copy(changed(frame)))) {
      frame <- prepare(compact(make(rows)))
      other <- sort_another_name(frame)
      expect_columns(frame, make(rows))
      expect_columns(other, sorted(make(rows)))
    }
  }
})

test_that("sorting the original leaves the compact frame as it is, and the other way round", {
  for (rows in c(3, size)) {
    for (prepare in list(identity, compact, data.table::as.data.table)) {
      original <- prepare(make(rows))
      frame <- compact(original)
      data.table::setorderv(original, "k")
      data.table::setnames(original, "k", "key")
      expect_columns(frame, make(rows))

      original <- prepare(make(rows))
      frame <- compact(original)
      data.table::setorderv(frame, "k")
      expect_columns(original, make(rows))
      expect_columns(frame, sorted(make(rows)))
    }
  }
})

test_that("a frame with a list column has whole rows, whichever name is sorted", {
  with_list <- function() `$<-`(make(), "list", as.list(rev(seq_len(size))))
  original <- with_list()
  expect_message(frame <- compact(original), if (getRversion() < "4.3") "stays plain" else NA)
  expect_identical(is_compact(frame$k), getRversion() >= "4.3")
  expect_same_bits(frame, original)
  other <- sort_another_name(frame)
  expect_columns(original, with_list())
  expect_columns(other, sorted(with_list()))
  expect_columns(sorted(frame), sorted(with_list()))
})

test_that("rows that are taken while keep_compact is on stay whole too", {
  frame <- with_keeping(TRUE, compact(make())[-1, ])
  sort_another_name(frame)
  expect_columns(frame, make()[-1, ])
})

test_that("a compact data.table shares nothing with the original, whether or not anything was saved", {
  for (rows in c(1, 3, size)) {
    for (prepare in list(identity, compact)) {
      original <- prepare(data.table::as.data.table(make(rows)))
      table <- compact(original)
      expect_same_bits(compact(original), original)
      as_user(quote(d[1, c("k", "noise", "text", "names") := list(99L, 0, "new", "new")]), table)
      as_user(quote(d[, added := 1]), table)
      expect_identical(lapply(table, `[`, 1)[c("k", "text", "added")], list(k = 99L, text = "new", added = 1))
      expect_columns(original, make(rows))
    }
  }
})

test_that("grouping, joining and writing give what they give on a plain data.table", {
  operations <- expression(
    d[, list(sum(integer), .N), keyby = list(text, factor)], d[text == "c" & logical], d[d[1:9], on = "names"],
    unique(d, by = "text"), rbind(d, d), d[, total := sum(k), by = text], d[order(text, -k)],
    { path <- tempfile(); data.table::fwrite(d, path); list(readLines(path)) }
  )
  for (operation in operations) {
    plain <- data.table::as.data.table(make())
    expect_columns(as_user(operation, compact(plain)), as_user(operation, plain))
  }
})

test_that("?compact is right about what expands a data.table", {
  skip_if_not(packageVersion("data.table")[1, 1:2] == "1.14")
  compact_after <- function(operation) {
    d <- compact(data.table::as.data.table(make()[c("k", "double", "text")]))
    as_user(operation, d)
    unname(is_compact(d))
  }
  for (operation in expression(capture.output(print(d)), head(d), d[1], d[k > 5], data.table::setkey(d, k))) {
    expect_identical(compact_after(operation), rep(FALSE, 3))
  }
  keeping <- expression(d$double[1:5], capture.output(str(d)), data.table::copy(d), d[, new := 1][, new := NULL])
  for (operation in keeping) {
    expect_identical(compact_after(operation), rep(TRUE, 3))
  }
  expect_identical(compact_after(quote(d[, sum(double), by = text])), c(TRUE, FALSE, FALSE))
  frame <- compact(make())
  data.table::setkeyv(data.table::as.data.table(frame), "k")
  expect_identical(is_compact(frame), is_compact(compact(make())))
})

test_that("a function adds a column to its caller's compact data.table, even one from before data.table was loaded", {
  saveRDS(data.table::as.data.table(make()), path <- tempfile())
  output <- in_new_process(bquote({
    table <- compactvec::compact(readRDS(.(path)))
    invisible((function(d) d[, added := 1])(table))
    cat("\nhas it:", "added" %in% names(table), "\n")
  }))
  expect_match(output, "has it: TRUE", all = FALSE)
})

test_that("keep_compact warns once of a data.table that can tear, or that a change may not reach", {
  warnings_after <- function(step) {
    sum(grepl("said once", in_new_process(bquote({
      compactvec::keep_compact()
      d <- data.frame(k = 20000:1 + 0L, x = 0.5)
      t <- data.table::as.data.table(d)
      .(step)
      .(step)
    }))))
  }
  expect_identical(warnings_after(quote({ u <- t; data.table::setorder(u, k); stopifnot(t$k[1] == 1) })), 0L)
  expect_identical(warnings_after(quote(invisible(t[, plain := k + 1]))), 1L)
  expect_identical(warnings_after(quote(invisible((function(e) data.table::setDT(e)[, x := 1])(d)))), 1L)
})

test_that("attaching both packages tells of the danger once, in either order", {
  notes_after <- function(code) sum(grepl("a warning on data.table", in_new_process(code)))
  expect_identical(notes_after(quote({ library(compactvec); loadNamespace("data.table") })), 0L)
  expect_identical(notes_after(quote({ library(data.table); library(compactvec) })), 1L)
  expect_identical(notes_after(quote({ library(compactvec); library(data.table); detach(); library(data.table) })), 1L)
})
