# Runs `code` at the top level of a new process, with the switch on. It checks itself with `stopifnot`.
with_switch_on <- function(code) {
  start <- expression(
    library(compactvec), keep_compact(),
    numbers <- function() (1:20000 %% 999) / 10,
    address <- function(x) sub(" .*", "", capture.output(.Internal(inspect(x, 0, 0)))[1])
  )
  output <- in_new_process(as.call(c(as.name("{"), start, as.list(code)[-1], quote(cat("\nreached the end\n")))))
  expect_match(output, "reached the end", all = FALSE)
  expect_false(any(grepl("keep_compact left|tracemem", output)))
}

test_that("the switch is off at first, tells how it was, and adds one callback", {
  before <- getTaskCallbackNames()
  expect_identical(c(keep_compact(), keep_compact(TRUE)), c(FALSE, TRUE))
  expect_length(getTaskCallbackNames(), length(before) + 1)
  expect_identical(c(keep_compact(FALSE), keep_compact(FALSE)), c(TRUE, FALSE))
  expect_identical(getTaskCallbackNames(), before)
  for (bad in list(NA, "yes", 1, c(TRUE, TRUE), NULL)) expect_error(keep_compact(bad), "`on`")
})

test_that("large subsets are compact only while it is on", {
  for (plain in samples) {
    for (x in list(compacted(plain), expanded(compacted(plain)))) {
      expect_false(is_compact(x[-1]))
      with_keeping(TRUE, {
        expect_true(is_compact(x[-1]) && is_compact(x[rep(TRUE, size)]) && is_compact(rev(x)))
        expect_false(is_compact(x[1:5000]))
      })
    }
  }
})

test_that("global frames and long vectors are compact again after each call, with their values", {
  with_switch_on(quote({
    make <- function() data.frame(x = numbers(), n = 1:20000 %% 9L, text = c("a", NA), noise = sin(1:20000))
    frame <- make()
    .hidden <- x <- numbers()
    short <- numbers()[1:5000]
    stopifnot(is_compact(frame) == c(TRUE, TRUE, TRUE, FALSE), is_compact(x), is_compact(.hidden), !is_compact(short))
    stopifnot(identical(frame, make()), identical(x, numbers()), !is_compact(x), !is_compact(frame$x))
    stopifnot(is_compact(x), is_compact(frame$x))
    x[2] <- pi
    frame$inner <- data.frame(y = numbers())
    stopifnot(is_compact(x), is_compact(frame$inner), identical(x, replace(numbers(), 2, pi)))
    keep_compact(FALSE)
    y <- x + 1
    stopifnot(!is_compact(x), !is_compact(y))
  }))
})

test_that("what was shared stays shared, and the old vector keeps its pointer", {
  with_switch_on(quote({
    a <- b <- data.frame(x = numbers())
    wider <- cbind(a, y = a$x + 1)
    stopifnot(is_compact(wider), address(a) == address(b), address(a$x) == address(wider$x))
    x <- numbers()
    holder <- list(x, x + 1)
    gc()
    stopifnot(is_compact(x), grepl("data pointer", compact_info(holder[[1]])$reason), identical(holder[[1]], numbers()))
  }))
})

test_that("locked and active bindings, promises and sequences are left alone", {
  with_switch_on(quote({
    { locked <- numbers(); lockBinding("locked", globalenv()) }
    calls <- 0
    makeActiveBinding("active", function(value) { calls <<- calls + 1; numbers() }, globalenv())
    delayedAssign("promise", { calls <<- calls + 1; numbers() })
    sequence <- 1:1e9
    stopifnot(calls == 0, !is_compact(locked), !is_compact(sequence), bindingIsActive("active", globalenv()))
  }))
})

test_that("data.tables are left alone, and a frame that gains a plain column is made whole again", {
  skip_if_not_installed("data.table")
  with_switch_on(quote({
    table <- same <- data.table::data.table(x = numbers())
    data.table::set(same, 1L, "x", 5)
    stopifnot(!is_compact(table), table$x[1] == 5)
    frame <- data.frame(k = 20000:1 + 0L)
    frame$noise <- sin(frame$k)
    other <- frame
    data.table::setDT(other)
    data.table::setkey(other, k)
    stopifnot(other$k[1] == 1, frame$k[1] == 20000, frame$noise == sin(frame$k))
    listed <- data.frame(k = 20000:1 + 0L)
    listed$list <- as.list(listed$k)
    other <- listed
    data.table::setDT(other)
    data.table::setkey(other, k)
    stopifnot(other$k[1] == 1, unlist(other$list) == other$k, unlist(listed$list) == listed$k)
  }))
})

test_that("the plain copies that are advised for threads stay plain", {
  with_switch_on(quote({
    is_plain <- function(x) identical(compact_info(x)$reason, "it is an ordinary R object")
    x <- numbers()
    m <- compact(matrix(numbers(), 100))
    stopifnot(is_compact(x), is_plain(x[seq_along(x)]), is_plain(m[, , drop = FALSE]))
    vector <- x[seq_along(x)]
    matrix <- m[, , drop = FALSE]
    vector[1] <- 5
    stopifnot(is_plain(vector), is_plain(matrix))
    keep_compact(FALSE)
    earlier <- x[seq_along(x)]
    keep_compact()
    invisible(m + 1)
    stopifnot(is_plain(earlier), is_plain(vector), is_compact(m))
  }))
})

test_that("what does not shrink is tried once, is not copied, and is tried again when it changes", {
  with_switch_on(quote({
    noise <- sin(1:20000)
    frame <- data.frame(x = numbers(), noise = cos(1:20000))
    before <- address(frame)
    if (capabilities("profmem")) invisible(tracemem(noise))
    noise[5] <- 0
    stopifnot(address(frame) == before)
    stopifnot(.Call(compactvec:::C_rebind_globals) == 0)
    { noise[] <- 1; stopifnot(.Call(compactvec:::C_rebind_globals) == 1) }
    stopifnot(is_compact(noise))
  }))
})

test_that("an analysis with dplyr gives the plain results, and ends compact", {
  skip_if_not_installed("dplyr")
  with_switch_on(quote({
    steps <- expression(
      d <- data.frame(x = numbers(), n = 1:20000 %% 9L, key = c("a", "b", NA, "c")),
      d <- dplyr::mutate(d, y = x * n, big = x > 50), kept <- dplyr::arrange(dplyr::filter(d, n > 1), x),
      groups <- dplyr::summarise(dplyr::group_by(kept, key), mean = mean(y)),
      joined <- dplyr::left_join(kept, groups, by = "key"), fit <- coef(lm(y ~ x + key + big, joined))
    )
    plain <- new.env()
    for (step in steps) eval(step, plain)
    for (step in steps) { eval(step, globalenv()); compactvec:::after_call() }
    stopifnot(is_compact(d), is_compact(kept), is_compact(joined))
    for (name in ls(plain)) stopifnot(identical(get(name), plain[[name]], num.eq = FALSE))
  }))
})
