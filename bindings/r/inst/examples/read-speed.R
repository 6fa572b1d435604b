# The time and memory of read_compact_csv beside data.table's fread on one thread. It takes the path of a file.
library(compactvec)
source(system.file("examples", "flights.R", package = "compactvec"))

path <- flights_file()
read_plain <- function() data.table::fread(path, nThread = 1)
read_compact <- function() read_compact_csv(path, integers = TRUE)

seconds <- function(read) system.time(read())[["elapsed"]]
medians <- apply(replicate(9, c(seconds(read_plain), seconds(read_compact))), 1, median)
cat(sprintf("fread %.3f s, read_compact_csv %.3f s, ratio %.2f\n", medians[1], medians[2], medians[2] / medians[1]))

plain <- read_plain()
share <- function(frame) sum(compact_info(frame)$resident_bytes) / as.numeric(object.size(plain))
for (call in expression(read_compact(), compact(plain))) {
  frame <- eval(call)
  before <- share(frame)
  # This replaces each column of a copy with a plain one, for which it expands the original.
  data.table::setDT(as.list(frame))
  stopifnot(!any(is_compact(frame)))
  cat(sprintf("%s takes %.3f of fread's frame, and %.3f expanded\n", deparse(call), before, share(frame)))
}
