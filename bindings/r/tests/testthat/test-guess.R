guessed <- function(cells, ...) read_compact_csv(file_of("x,n", paste0(cells, ",1")), guess = TRUE, ...)$x

test_that("select keeps the named columns, in its order", {
  path <- file_of("a,b,c", rep("1.5,x,2", size), "2.5,y,16a")
  expect_silent(frame <- read_compact_csv(path, select = c("b", "a")))
  expect_identical(is_compact(frame), c(b = TRUE, a = TRUE))
  expect_same_bits(frame, suppressMessages(read_compact_csv(path))[c("b", "a")])
  expect_error(read_compact_csv(path, select = "z"), '`select`.*"z"')
  for (bad in list(1, character(), c("a", "a"), NA_character_)) {
    expect_error(read_compact_csv(path, select = bad), "`select`")
  }
})

test_that("guess gives integers, logicals, dates and times, compact, and only on request", {
  n <- seq_len(size)
  plain <- data.frame(
    whole = samples$integer, real = n / 4, flag = samples$logical, empty = NA, text = c("TRUE", "2024-01-31"),
    day = .Date(replace(n %/% 10 - 1000, 2, NA)), time = .POSIXct(replace(1.7e9 + 3600 * n, 3, NA), "UTC")
  )
  path <- tempfile()
  write.csv(transform(plain, time = format(time, "%FT%TZ")), path, row.names = FALSE)
  for (integers in c(FALSE, TRUE)) {
    frame <- read_compact_csv(path, guess = TRUE, integers = integers)
    expect_true(all(is_compact(frame)))
    expect_same_bits(frame, plain)
  }
  expect_identical(unname(sapply(read_compact_csv(path)[c(3, 6, 7)], class)), rep("character", 3))
  expect_type(read_compact_csv(path, guess = TRUE, text = "day")$day, "character")
  expect_identical(guessed(c("true", "ND", "", "False"), missing = "ND"), c(TRUE, NA, NA, FALSE))
  expect_error(read_compact_csv(path, guess = NA), "`guess`")
})

test_that("dates are those of R's calendar", {
  days <- as.Date("1000-01-01") + c(seq(0, 3e6, by = 97), 328700:329100, 365200:365700)
  expect_identical(guessed(format(days)), days)
})

test_that("times are those of fread", {
  skip_if_not_installed("data.table", "1.14")
  cells <- c(
    "2024-02-29", "2024-02-29 23:59:59", "1969-12-31T23:59:59.125Z", "2024-01-31T10:00:00.123456", "", "NA",
    "2024-01-31T10:00:00+01:00", "2024-01-31T10:00:00-0330", "2024-01-31 10:00:00+05", "2024-01-31 10:00:00 +0100"
  )
  expect_same_bits(guessed(cells), data.table::fread(file_of("x,n", paste0(cells, ",1")))$x)
})

test_that("one cell of another form leaves the column as the file has it", {
  odd <- c(
    "2023-02-29", "1900-02-29", "2024-13-01", "2024-00-10", "2024-04-31", "2024-1-31", "2024-01-31x", "31/01/2024",
    "2024-01-31 10:00", "2024-01-31T24:00:00", "2024-01-31T10:00:00.", "2024-01-31T10:00:00+01:", "2024-01-31T", "TRUE"
  )
  for (cell in odd) expect_identical(guessed(c("2024-01-31", cell)), c("2024-01-31", cell))
  expect_identical(guessed(c("T", "F")), c("T", "F"))
  expect_identical(guessed(c('"NA"', "NA")), c("NA", NA))
})
