is_compact <- function(x) {
  if (is.data.frame(x)) {
    return(vapply(x, function(column) all(is_compact(column)), logical(1)))
  }
  .Call(C_is_compact, x)
}

compact_info <- function(x) {
  if (!is.data.frame(x)) {
    return(column_info(x))
  }
  columns <- lapply(x, column_info)
  template <- column_info(NULL)
  fields <- Map(function(name, type) unname(vapply(columns, `[[`, type, name)), names(template), template)
  data.frame(column = names(x), fields)
}

column_info <- function(x) {
  if (is.atomic(x) && !is.null(x)) {
    return(.Call(C_info, x))
  }
  bytes <- if (is.data.frame(x)) sum(compact_info(x)$resident_bytes) else as.numeric(utils::object.size(x))
  list(
    compact = FALSE, scheme = NA_character_, resident_bytes = bytes, outliers = 0,
    reason = "it is an ordinary R object", width = NA_real_, bits = NA_real_
  )
}
