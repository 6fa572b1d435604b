compact <- function(x) {
  if (!is.null(x) && !is.atomic(x) && !is.data.frame(x)) {
    stop("`x` must be a vector, matrix, array or data frame, not of type ", typeof(x))
  }
  if (is.data.frame(x) && !inherits(x, "data.table") && .row_names_info(x, 2L) < 2) {
    # It has no rows to sort, and nothing to save.
    return(x)
  }
  if (.Call(C_stays_plain, x)) {
    message("Before R 4.3, a data frame with a list column stays plain, so that data.table cannot tear its rows.")
  }
  with_spare_columns(.Call(C_compact, x))
}

# Without room to add columns, `:=` in a function would add them to a copy, and not to the caller's data.table.
with_spare_columns <- function(x) {
  if (inherits(x, "data.table") && requireNamespace("data.table", quietly = TRUE)) data.table::setalloccol(x) else x
}

check_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) {
    stop("`", name, "` must be TRUE or FALSE", call. = FALSE)
  }
}

check_path <- function(value, name) {
  if (!is.character(value) || length(value) != 1 || is.na(value)) {
    stop("`", name, "` must be one string", call. = FALSE)
  }
}
