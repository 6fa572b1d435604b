# The time of common functions on compact columns, as a multiple of their time on plain ones. It takes the path of a
# file of flights.
library(compactvec)
source(system.file("examples", "flights.R", package = "compactvec"))

flights <- data.table::fread(flights_file(), nThread = 1, data.table = FALSE)
columns <- list(integer = flights$distance, double = flights$distance / 10, text = flights$dest)
functions <- list(anyNA = anyNA, as.numeric = as.numeric, c = function(x) c(x, x[1]), unique = unique, is.na = is.na)

seconds <- function(f, x) {
  force(x)
  started <- Sys.time()
  f(x)
  as.numeric(Sys.time() - started, units = "secs")
}

# Each round has a new compact vector, which has neither expanded nor remembered anything.
ratio <- function(name, plain) {
  if (name == "as.numeric" && !is.integer(plain)) {
    return(NA)
  }
  times <- replicate(7, c(seconds(functions[[name]], plain), seconds(functions[[name]], compact(plain))))
  median(times[2, ]) / median(times[1, ])
}
print(round(sapply(columns, function(plain) sapply(names(functions), ratio, plain)), 1))
