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
  tryCatch(
    .Call(C_rebind_globals),
    error = function(error) message("keep_compact left some objects as they were: ", conditionMessage(error)),
    interrupt = function(interrupt) NULL
  )
  TRUE
}

.onUnload <- function(libpath) keep_compact(FALSE)
