read_compact_csv <- function(path, separator = NULL, decimal = NULL, encoding = NULL, skip = NULL, header = NULL,
                             row_names = NULL, missing = NULL, text = NULL, quotes = NULL, strict = FALSE,
                             integers = FALSE, fill = FALSE, select = NULL, guess = FALSE) {
  check_path(path, "path")
  check_flag(integers, "integers")
  check_flag(guess, "guess")
  if (!is.null(select) && (!is.character(select) || length(select) == 0 || anyDuplicated(select))) {
    stop("`select` must be the names of one or more columns, each named once")
  }
  given <- list(
    separator = separator, decimal = decimal, encoding = encoding, skip = skip, header = header,
    row_names = row_names, missing = missing, text = text, quotes = quotes, strict = strict, fill = fill,
    select = select, guess = if (guess) TRUE
  )
  settings <- as.character(unlist(Map(setting, names(given), given)))
  table <- .Call(C_read_table, path.expand(path), settings)
  passed_over <- if (table$passed_over > 0) sprintf("Passed over %.0f line(s) that are not data.", table$passed_over)
  remarks <- c(passed_over, table$notices)
  if (length(remarks) > 0) {
    message(paste(c(paste0("In ", path, ":"), remarks), collapse = "\n  "))
  }
  rows <- if (is.null(table$row_names)) .set_row_names(table$rows) else make.unique(table$row_names)
  columns <- table$columns
  if (integers && !guess) columns <- lapply(columns, function(column) .Call(C_whole_as_integers, column))
  structure(columns, names = table$names, class = "data.frame", row.names = rows)
}

# The "name=value" strings that the C interface takes.
setting <- function(name, value) {
  if (length(value) == 0) {
    return(NULL)
  }
  if (anyNA(value) || length(value) > 1 && !name %in% c("missing", "text", "select")) {
    stop("`", name, "` cannot be ", deparse1(value), call. = FALSE)
  }
  if (is.logical(value)) value <- tolower(value)
  if (is.numeric(value)) value <- vapply(value, format, "", scientific = FALSE, digits = 15)
  paste0(name, "=", value)
}
