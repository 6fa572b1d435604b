.onAttach <- function(libname, pkgname) {
  if ("package:data.table" %in% search()) {
    tell_of_data_table()
  } else {
    setHook(packageEvent("data.table", "attach"), tell_of_data_table)
  }
}

# Nothing tells this package when data.table changes a frame, so the user hears of it as soon as both are attached.
tell_of_data_table <- function(...) {
  forget_hook()
  packageStartupMessage(
    "compactvec: a warning on data.table. Its changes by reference (`:=`, `setDT`, `setorder`) may not reach another\n",
    "name for a compact frame, such as a caller's, and can tear that frame's rows. See ?compact."
  )
}

forget_hook <- function() {
  event <- packageEvent("data.table", "attach")
  setHook(event, Filter(function(hook) !identical(hook, tell_of_data_table), getHook(event)), "replace")
}

.onUnload <- function(libpath) {
  forget_hook()
  keep_compact(FALSE)
}
