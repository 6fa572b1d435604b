test_that("what R writes is read back, with compact numbers and text", {
  plain <- data.frame(
    x = replace(readings(), 2:4, c(NA, Inf, -Inf)), text = c("a, \"b\"", NA), day = "2024-01-31",
    n = seq_len(size) + 0
  )
  path <- tempfile()
  for (write in list(write.csv, write.csv2)) {
    write(plain, gzfile(path), row.names = FALSE)
    frame <- read_compact_csv(path)
    expect_identical(is_compact(frame), c(x = TRUE, text = TRUE, day = TRUE, n = TRUE))
    expect_lt(compact_info(frame$x)$resident_bytes, 4.2 * size)
    expect_identical(compact_info(frame)$width, c(4, 1, 1, 1))
    expect_same_bits(frame, plain)
  }
})

test_that("row names, other alphabets and tables with no rows", {
  path <- file_of("\u00b0C city", "r1 1.5 \u0141\u00f3d\u017a", "r2 NA Oslo")
  expect_message(frame <- read_compact_csv(path), "one name short")
  expect_identical(dimnames(frame), list(c("r1", "r2"), c("\u00b0C", "city")))
  expect_identical(frame$city, c("\u0141\u00f3d\u017a", "Oslo"))
  expect_identical(read_compact_csv(file_of("a,b")), data.frame(a = numeric(), b = numeric()))
})

test_that("a column that fits no scheme is exact, and says why", {
  frame <- read_compact_csv(file_of("x", sprintf("%.17g", sin(seq_len(size)))))
  expect_match(compact_info(frame$x)$reason, "fits no scheme")
  expect_same_bits(frame$x, sin(seq_len(size)))
})

test_that("a Rust error is an R error, and an argument settles it", {
  expect_error(read_compact_csv("no-such-file"), "no-such-file")
  bad <- file_of("k,x", "a,1.5", "b,ND", "c,-999")
  expect_error(read_compact_csv(bad, strict = TRUE), "line 3, column 2")
  expect_same_bits(read_compact_csv(bad, missing = c("ND", "-999"))$x, c(1.5, NA, NA))
  expect_identical(read_compact_csv(bad, text = "x")$x, c("1.5", "ND", "-999"))
  ambiguous <- file_of("k\tx", "a\t1,250")
  expect_error(read_compact_csv(ambiguous), "`decimal`")
  expect_identical(read_compact_csv(ambiguous, decimal = ",", separator = "\t", header = TRUE, skip = 0)$x, 1.25)
})

test_that("bad arguments are named", {
  path <- file_of("x", "1.5")
  expect_error(read_compact_csv(c(path, path)), "`path`")
  expect_error(read_compact_csv(path, skip = -1), "skip=-1")
  expect_error(read_compact_csv(path, header = NA), "`header`")
  expect_error(read_compact_csv(path, integers = NA), "`integers`")
  expect_error(read_compact_csv(path, encoding = "klingon"), "klingon")
})

test_that("lines that are passed over are reported", {
  expect_message(frame <- read_compact_csv(file_of("x", "1.5", "", "2.5")), "Passed over 1 ")
  expect_identical(frame$x, c(1.5, 2.5))
})

test_that("all notices come in one message", {
  path <- file_of("seed,wins", "01,9", "16a,?", "8,4", "", "Source: a poll")
  messages <- capture_messages(frame <- read_compact_csv(path))
  expect_length(messages, 1)
  expect_match(messages, 'Passed over 2 .*"16a" is not a number.*"\\?" is read as a missing.*"Source: a poll"')
  expect_same_bits(frame, data.frame(seed = c("01", "16a", "8"), wins = c(9, NA, 4)))
  expect_silent(read_compact_csv(file_of("a,b", "1,2")))
})

test_that("stray quotes are an error, which an argument settles", {
  path <- file_of("k,x", '"a,1', '"b,2')
  expect_error(read_compact_csv(path), "`quotes`")
  expect_identical(read_compact_csv(path, quotes = FALSE)$k, c('"a', '"b'))
})

test_that("text is the file's own, however many different cells it has and however late the first word", {
  cells <- c(sprintf("%06d", seq_len(size) %% 15000), "", strrep("x", 40))
  expect_message(frame <- read_compact_csv(file_of("id,x", paste0(cells, ",1"))), "read as text")
  expect_identical(frame$id, cells)
})

test_that("whole numbers are integers on request, as read.csv gives them", {
  n <- seq_len(size)
  path <- tempfile()
  write.csv(data.frame(
    small = replace(n %% 100L, 2, NA), edge = c(-1L, 1L) * .Machine$integer.max, wide = stubborn$wide,
    half = replace(n, size, 0.5), low = replace(n, size, -2^31), high = replace(n, size, 2^31),
    endless = replace(n, size, Inf), text = "t"
  ), path, row.names = FALSE)
  frame <- read_compact_csv(path, integers = TRUE)
  expect_identical(unname(sapply(frame, typeof)), rep(c("integer", "double", "character"), c(3, 4, 1)))
  expect_identical(is_compact(frame)[1:3], c(small = TRUE, edge = TRUE, wide = FALSE))
  expect_identical(frame, read.csv(path))
  expect_type(read_compact_csv(path)$small, "double")
  short <- read_compact_csv(file_of("a,b", "1,-0", "2,3"), integers = TRUE)
  expect_same_bits(short, data.frame(a = 1:2, b = c(-0, 3)))
  expect_identical(read_compact_csv(file_of("a"), integers = TRUE, header = TRUE), data.frame(a = integer()))
})

test_that("short rows are an error, which `fill` settles", {
  path <- file_of("day,a,b,note", "x,35,1,dry", "y,83", "z,12,4,wet")
  expect_error(read_compact_csv(path), "`fill`")
  expect_error(read_compact_csv(path, fill = NA), "`fill`")
  frame <- suppressMessages(read_compact_csv(path, fill = TRUE, integers = TRUE))
  expect_identical(frame, read.csv(path, fill = TRUE))
})

test_that("quotes protect text, and no row is lost", {
  quietly <- function(...) suppressMessages(read_compact_csv(file_of(...)))
  for (repeats in c(1, size)) {
    frame <- quietly("land,n", rep(c('"NA",1', '"DE ","NA"', "NA,3", '"",4'), repeats))
    expect_same_bits(frame, data.frame(land = rep(c("NA", "DE ", NA, ""), repeats), n = c(1, NA, 3, 4)))
  }
  expect_identical(quietly("ion,n", "Na,1", "Na,2")$ion, c("Na", "Na"))
  expect_identical(quietly("#ff0000,1", "#00ff00,2", "none,3", "none,4")$V1, c("#ff0000", "#00ff00", "none", "none"))
  expect_identical(quietly("day;a;b", "1;35;", "2;83;4", "3;168", "4;12;")$b, c(NA, 4, NA, NA))
  expect_identical(quietly("id,kind,ratio,share", ",,-,-", "1,a,0.5,0.25")$id, 1)
})

test_that("text that repeats only after very many different cells is compact", {
  cells <- rep(paste0("k", 1:300000), 3)
  x <- read_compact_csv(file_of("id,n", paste0(cells, ",1")))$id
  expect_true(is_compact(x))
  expect_true(identical(x, cells))
})
