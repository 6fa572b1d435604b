# The memory and time of analysis.R with keep_compact, beside plain R's. It takes the path of a file of flights.
example <- function(name) system.file("examples", name, package = "compactvec")
source(example("flights.R"))

path <- flights_file()
run <- function(mode) {
  output <- system2(file.path(R.home("bin"), "Rscript"), shQuote(c(example("analysis.R"), path, mode)), stdout = TRUE)
  stopifnot(is.null(attr(output, "status")))
  eval(str2expression(output))
}
runs <- replicate(3, lapply(c(plain = "plain", compact = "compact"), run))
stopifnot(identical(runs[["plain", 1]]$effects, runs[["compact", 1]]$effects))

medians <- apply(runs, 1, function(mode) apply(sapply(mode, `[[`, "figures"), 1, median)) / c(2^20, 2^20, 1)
rownames(medians) <- c("the frames, MiB", "the process, MiB", "the steps, s")
print(round(cbind(medians, ratio = medians[, "compact"] / medians[, "plain"]), 2))
stopifnot(medians[1, "compact"] <= 0.3 * medians[1, "plain"])
