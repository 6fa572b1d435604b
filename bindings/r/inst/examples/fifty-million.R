# The resident memory of an R process that holds 50 million values, compact or plain, and the time of common work.
library(compactvec)

count <- 5e7
make <- function() ((seq_len(count) * 7919) %% 1e6) / 1000

resident_mib <- function() {
  gc()
  as.numeric(system2("ps", c("-o", "rss=", "-p", Sys.getpid()), stdout = TRUE)) / 1024
}

start <- resident_mib()
x <- make()
with_plain <- resident_mib()
x <- compact(x)
with_compact <- resident_mib()
share <- (with_compact - start) / (with_plain - start)
cat(sprintf("The process takes %.0f MiB empty, %.0f with the plain vector, and %.0f with the compact one.\n",
            start, with_plain, with_compact))
cat(sprintf("The compact vector takes %.2f of the memory of the plain one.\n\n", share))
stopifnot(is_compact(x), share <= 0.4)

plain <- make()
set.seed(1)
at_random <- sample.int(count, count / 10)
in_order <- seq_len(count / 10)
work <- list(
  "sum(x)" = sum, "mean(x)" = mean, "x[in_order]" = function(x) x[in_order],
  "x[at_random]" = function(x) x[at_random], "x + 1" = function(x) x + 1
)

seconds <- function(f, x) system.time(f(x))[["elapsed"]]
cat(sprintf("%-14s %9s %11s %6s  %s\n", "", "plain, s", "compact, s", "ratio", "afterwards"))
for (name in names(work)) {
  f <- work[[name]]
  times <- matrix(0, 2, 5)
  for (round in seq_len(ncol(times))) {
    x <- compact(x)
    times[, round] <- c(seconds(f, plain), seconds(f, x))
  }
  medians <- apply(times, 1, median)
  state <- if (is_compact(x)) "compact" else "expanded"
  stopifnot(identical(f(x), f(plain), num.eq = FALSE, single.NA = FALSE))
  cat(sprintf("%-14s %9.3f %11.3f %6.2f  %s\n", name, medians[1], medians[2], medians[2] / medians[1], state))
}
