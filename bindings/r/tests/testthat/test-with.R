test_that("the names of a function are compact again after each statement, the last included", {
  analyse <- function(argument, ..., absent) {
    seen <- with_compact({
      frame <- data.frame(x = readings(), text = c("a", NA))
      y <- frame$x + argument
      after <- c(is_compact(frame), is_compact(y), is_compact(frame$x[-1]), is_compact(argument))
      last <- readings()
      after
    })
    with_compact(alone <- readings())
    list(unname(seen), is_compact(last), is_compact(alone), is_compact(y[-1]), y)
  }
  expected <- list(c(TRUE, TRUE, TRUE, TRUE, FALSE), TRUE, TRUE, FALSE, readings() + rep(0, size))
  expect_same_bits(analyse(rep(0, size), stop("never")), expected)
})

test_that("the block's value and visibility are its own", {
  blocks <- expression({}, { NULL }, { 1; NULL; 3 }, { 1; x <- 2 }, { invisible(1); 2 }, { 1; invisible(2) }, x <- 1, 5)
  for (block in blocks) {
    expect_identical(withVisible(eval(call("with_compact", block))), withVisible(eval(block)))
  }
})

test_that("return, break, on.exit and parent.frame mean what they do without it", {
  events <- character()
  leave <- function() {
    with_compact({
      on.exit(events <<- c(events, "exit"))
      events <<- c(events, "block")
    })
    for (i in 1:5) with_compact({ if (i == 1) next; if (i == 3) break; events <<- c(events, i) })
    with_compact({
      1
      return(list(parent.frame(), sys.call()))
      stop("never")
    })
    stop("never")
  }
  expect_identical(leave(), list(environment(), quote(leave())))
  expect_identical(events, c("block", "2", "exit"))
  here <- "outer"
  pass_on <- function(..., here = "inner") with_compact(...)
  expect_identical(pass_on({ 1; here }), "outer")
})

test_that("a condition passes through as it is, and the switch ends as it was left", {
  mine <- errorCondition("boom", class = "mine")
  expect_identical(tryCatch(with_compact({ done <- 1; stop(mine); done <- 2 }), mine = identity), mine)
  expect_identical(done, 1)
  for (block in expression({ 1; stop("boom") }, { 1; no_such_name }, { warning("careful"); 1 }, { log("a") })) {
    raised <- function(body) {
      caller <- eval(call("function", NULL, body))
      tryCatch(caller(), condition = identity)
    }
    expect_identical(raised(call("with_compact", call("with_compact", block))), raised(block))
  }
  expect_identical(capture_warnings(with_compact({ warning("careful"); 1 })), "careful")
  x <- compacted(readings())
  expect_false(is_compact(x[-1]))
  expect_true(with_compact({ with_compact(1); is_compact(x[-1]) }))
  expect_false(with_compact({ 1; keep_compact() }))
  expect_true(keep_compact(FALSE))
})

test_that("a plain copy for threads stays plain while other environments are passed over", {
  other <- function() with_compact({ y <- readings(); y })
  with_compact({
    x <- readings()
    copy <- x[seq_along(x)]
    copy[1] <- 5
    other()
  })
  with_compact({ other(); 1 })
  expect_identical(c(is_compact(x), is_compact(copy)), c(TRUE, FALSE))
})

test_that("what was replaced is collected at once if it is large, and only then", {
  output <- in_new_process(quote({
    library(compactvec)
    collects <- function(count) {
      x <- rep(0.5, count)
      gc()
      seen <- FALSE
      reg.finalizer(new.env(), function(object) seen <<- TRUE)
      with_compact(NULL)
      seen
    }
    cat("\ncollects:", collects(2e4), collects(5e6), "\n")
  }))
  expect_match(output, "collects: FALSE TRUE", all = FALSE)
})
