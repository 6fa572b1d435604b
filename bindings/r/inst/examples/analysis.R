# An everyday analysis of flights. `Rscript analysis.R FILE compact` keeps its frames compact, and `plain` does not.
# compare-analysis.R runs it both ways. Each step is a top-level call, as keep_compact needs, so do not `source` it.
suppressPackageStartupMessages(library(dplyr))
library(compactvec)

arguments <- commandArgs(TRUE)
if (arguments[2] == "compact") {
  keep_compact()
  flights <- read_compact_csv(arguments[1], integers = TRUE)
} else {
  flights <- data.table::fread(arguments[1], nThread = 1, data.table = FALSE)
}
invisible(gc())
started <- proc.time()[["elapsed"]]

flights <- mutate(flights, gain = dep_delay - arr_delay, late = arr_delay > 15)
flown <- filter(flights, !is.na(arr_delay), distance > 200)
routes <- group_by(flown, origin, dest)
routes <- summarise(routes, count = n(), usual_delay = mean(arr_delay), .groups = "drop")
joined <- left_join(flown, routes, by = c("origin", "dest"))
effects <- coef(lm(arr_delay ~ dep_delay + distance + usual_delay + origin, data = joined))

seconds <- proc.time()[["elapsed"]] - started
invisible(gc())
resident <- 1024 * as.numeric(system2("ps", c("-o", "rss=", "-p", Sys.getpid()), stdout = TRUE))
frames <- sum(sapply(list(flights, flown, routes, joined), function(frame) sum(compact_info(frame)$resident_bytes)))
dput(list(figures = c(frames, resident, seconds), effects = effects), control = c("hexNumeric", "showAttributes"))
