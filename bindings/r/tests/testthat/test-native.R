# The path of native/other.c as a library, which is built once.
other_library <- local({
  folder <- tempfile()
  path <- file.path(folder, paste0("other", .Platform$dynlib.ext))
  function() {
    if (dir.create(folder, showWarnings = FALSE)) {
      file.copy(test_path("native", "other.c"), folder)
      arguments <- c("CMD", "SHLIB", shQuote(file.path(folder, "other.c")))
      system2(file.path(R.home("bin"), "R"), arguments, stdout = FALSE, env = c("R_TESTS=", "PKG_LIBS=-lpthread"))
    }
    skip_if_not(file.exists(path), "there is no C compiler")
    path
  }
})

test_that("another package's view is not taken for its parent", {
  other <- dyn.load(other_library())
  view <- .Call(other$view, compacted(readings()), c(100L, 15000L))
  expect_false(is_compact(view))
  expect_same_bits(compacted(view), readings()[101:15100])
  expect_same_bits(compact(structure(list(view), names = "x", class = "data.frame", row.names = 1:15000))$x,
                   readings()[101:15100])
})

test_that("a thread may read a vector while another expands it", {
  output <- in_new_process(bquote({
    other <- dyn.load(.(other_library()))
    plain <- seq_len(1e5) %% 1000L
    race <- function(r_reads) .Call(other$race, compactvec::compact(plain), plain, r_reads)
    cat("\nwrong:", sum(sapply(rep(c(TRUE, FALSE), 20), race)), "\n")
  }))
  expect_match(output, "wrong: 0", all = FALSE)
})

test_that("the library exports only what R needs", {
  skip_if_not(Sys.info()[["sysname"]] == "Linux" && nzchar(Sys.which("nm")))
  path <- getLoadedDLLs()$compactvec[["path"]]
  symbols <- system2("nm", c("-D", "--defined-only", shQuote(path)), stdout = TRUE)
  expect_identical(sub(".* ", "", symbols), "R_init_compactvec")
})
