# The peak memory and the time of analysis.R, beside the same steps in plain R, at top level and in a function. It takes
# the path of a file of flights, and the number of rounds. Each run is a process, whose peak is known only on Linux.
example <- function(name) system.file("examples", name, package = "compactvec")
source(example("flights.R"))

path <- flights_file()
rounds <- if (length(commandArgs(TRUE)) > 1) as.integer(commandArgs(TRUE)[2]) else 1
statements <- as.list(parse(example("analysis.R")))
start <- statements[1:2]
steps <- statements[-(1:3)]

plain_functions <- expression(
  read_compact_csv <- function(path, ...) data.table::fread(path, nThread = 1, data.table = FALSE),
  save_compact <- function(x, file) saveRDS(x, file, compress = FALSE),
  load_compact <- readRDS
)
in_function <- function(body) bquote((function() .(body))())
block <- as.call(c(quote(`{`), steps))
scripts <- list(
  "plain, top level" = c(plain_functions, steps),
  "keep_compact()" = c(quote(keep_compact()), steps),
  "plain, in a function" = c(plain_functions, in_function(block)),
  "with_compact()" = in_function(call("with_compact", block))
)
report <- quote({
  status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
  cat(as.numeric(gsub("\\D", "", grep("^VmHWM", status, value = TRUE)[1])) / 1024, proc.time()[["elapsed"]], "\n")
})

run <- function(script) {
  file <- tempfile(fileext = ".R")
  writeLines(unlist(lapply(c(start, script, report), deparse)), file)
  output <- system2(file.path(R.home("bin"), "Rscript"), shQuote(c(file, path)), stdout = TRUE)
  stopifnot(is.null(attr(output, "status")))
  list(results = output[1], figures = scan(text = output[2], quiet = TRUE))
}
runs <- replicate(rounds, lapply(scripts, run))
stopifnot(length(unique(lapply(runs, `[[`, "results"))) == 1)

medians <- t(apply(runs, 1, function(way) apply(sapply(way, `[[`, "figures"), 1, median)))
table <- cbind(medians, medians / medians[c(1, 1, 3, 3), ])
colnames(table) <- c("peak, MiB", "time, s", "peak / plain", "time / plain")
print(round(table, 2))
