# The file that the other examples read: the one that is named on the command line, such as flights.csv of the
# nycflights13 data, or else a made-up one with the same 14 columns of whole numbers and 5 of text.
flights_file <- function(rows = 340000) {
  if (length(commandArgs(TRUE)) > 0) {
    return(commandArgs(TRUE)[1])
  }
  set.seed(1)
  any_of <- function(values) sample(values, rows, replace = TRUE)
  codes <- function(count, size) any_of(replicate(count, paste(sample(LETTERS, size), collapse = "")))
  clock <- function(minutes) minutes %/% 60 %% 24 * 100 + minutes %% 60
  day <- as.POSIXlt(as.Date("2013-01-01") + sort(any_of(0:364)))
  leaves <- any_of(seq(300, 1380, by = 5))
  distance <- any_of(sample(100:2600, 200))
  dep_delay <- ifelse(runif(rows) < 0.025, NA, round(rexp(rows, 1 / 25)) - 12)
  arr_delay <- dep_delay + round(rnorm(rows, -5, 18))
  arrives <- leaves + distance %/% 8 + 40
  flights <- data.frame(
    year = 2013, month = day$mon + 1, day = day$mday, dep_time = clock(leaves + dep_delay),
    sched_dep_time = clock(leaves), dep_delay, arr_time = clock(arrives + arr_delay), sched_arr_time = clock(arrives),
    arr_delay, carrier = codes(16, 2), flight = any_of(1:4000), tailnum = codes(4000, 6), origin = codes(3, 3),
    dest = codes(100, 3), air_time = distance %/% 8 + 20 + arr_delay - dep_delay, distance, hour = leaves %/% 60,
    minute = leaves %% 60, time_hour = sprintf("%sT%02d:00:00Z", format(day, "%Y-%m-%d"), leaves %/% 60)
  )
  path <- tempfile(fileext = ".csv")
  data.table::fwrite(flights, path, na = "NA")
  path
}
