callback_name <- "compactvec::keep_compact"

keep_compact <- function(on = TRUE) {
  check_flag(on, "on")
  was <- .Call(C_set_keeping, on)
  if (on != callback_name %in% getTaskCallbackNames()) {
    if (on) addTaskCallback(after_call, name = callback_name) else removeTaskCallback(callback_name)
  }
  invisible(was)
}

# R drops a callback that fails or is interrupted, which would leave the switch half on.
after_call <- function(...) {
  tryCatch(.Call(C_rebind_globals), error = tell_failure, interrupt = function(interrupt) NULL)
  TRUE
}

tell_failure <- function(error) message("keep_compact left some objects as they were: ", conditionMessage(error))

with_compact <- function(expr) {
  env <- parent.frame()
  code <- substitute(expr)
  after_statement <- function() tryCatch(.Call(C_rebind, env), error = tell_failure)
  # Code that comes through `...` belongs to an environment that is not known here, so it is run as it is.
  if (is.call(code) && identical(code[[1]], quote(`{`)) && !identical(sys.call()[[2]], quote(...))) {
    steps <- rep(list(as.call(list(after_statement))), max(2 * length(code) - 3, 0))
    steps[2 * seq_along(code[-1]) - 1] <- as.list(code)[-1]
    # As a promise, unlike under `eval`, the block has the caller's `return`, `on.exit` and `parent.frame`.
    do.call(delayedAssign, list("expr", as.call(c(quote(`{`), steps)), env, environment()))
  }
  .Call(C_count_block, 1L)
  on.exit({
    .Call(C_count_block, -1L)
    # There is no value to return if an error or the caller's `return` has left the block.
    no_value <- environment()
    if (!identical(returnValue(no_value), no_value)) after_statement()
  })
  blame_caller <- blaming(if (sys.nframe() > 1) sys.call(-1))
  withCallingHandlers(expr, error = blame_caller, warning = blame_caller)
}

# An error or a warning names the call that it came from. For the block's own statements that would be the last line of
# `with_compact`, so this handler signals it again with the call that it has without that function.
blaming <- function(caller) {
  force(caller)
  function(condition) {
    call <- conditionCall(condition)
    if (is.call(call) && identical(call$error, quote(blame_caller))) {
      condition["call"] <- list(caller)
      if (inherits(condition, "error")) stop(condition)
      warning(condition)
      tryInvokeRestart("muffleWarning")
    }
  }
}
