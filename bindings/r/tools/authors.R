# Prints the authors, copyright and licence of each crate in the folder that `cargo vendor` wrote.

# The strings of a field of the manifest's [package] table, which Cargo has written in its normal form.
field <- function(manifest, name) {
  string <- '"(?:[^"\\\\]|\\\\.)*"'
  pattern <- sprintf("\n%s = (%s|\\[(?:%s|[\\s,])*\\])", name, string, string)
  value <- regmatches(manifest, regexpr(pattern, manifest, perl = TRUE))
  gsub('^"|"$|\\\\', "", unlist(regmatches(value, gregexpr(string, value, perl = TRUE))))
}

read <- function(path) readLines(path, warn = FALSE, encoding = "UTF-8")

credit <- function(folder) {
  manifest <- paste(read(file.path(folder, "Cargo.toml")), collapse = "\n")
  name <- field(manifest, "name")
  authors <- sub(" *<.*>", "", field(manifest, "authors"))
  if (length(authors) == 0) authors <- paste("The developers of", name)
  notices <- list.files(folder, "^(LICEN[CS]E|COPYRIGHT|NOTICE)", full.names = TRUE, ignore.case = TRUE)
  lines <- trimws(unlist(lapply(notices[!dir.exists(notices)], read)))
  # The Apache licence ends with a blank form of such a line.
  copyrights <- unique(lines[grepl("^Copyright ", lines) & !grepl("yyyy", lines)])
  details <- c(
    paste("Authors:", toString(authors)), copyrights,
    paste("Licence:", c(field(manifest, "license"), field(manifest, "license-file"))[1])
  )
  c("", paste(name, field(manifest, "version")), paste0("  ", details))
}

writeLines(useBytes = TRUE, c(
  "compactvec and the crate compact-vec are by the compact-vec authors. The source package also has the Rust crates",
  "below, in tools/rust.tar.xz, each with the text of its licence.",
  unlist(lapply(list.dirs(commandArgs(TRUE)[1], recursive = FALSE), credit))
))
