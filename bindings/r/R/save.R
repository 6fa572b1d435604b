save_compact <- function(x, file) {
  if (!is.null(x) && !is.atomic(x) && typeof(x) != "list") {
    stop("`x` must be a vector, matrix, array, list or data frame, not of type ", typeof(x))
  }
  check_path(file, "file")
  # This follows a symbolic link, so that the file is replaced and not the link.
  path <- normalizePath(file, mustWork = FALSE)
  temporary <- tempfile(".compactvec", dirname(path))
  about_file("save to", file, .Call(C_save, x, path, temporary))
  invisible(NULL)
}

load_compact <- function(file) {
  check_path(file, "file")
  with_spare_columns(about_file("load", file, .Call(C_load, path.expand(file))))
}

# Names the file in any error of `code`.
about_file <- function(action, file, code) {
  tryCatch(code, error = function(error) {
    stop("cannot ", action, " ", file, ": ", conditionMessage(error), call. = FALSE)
  })
}
