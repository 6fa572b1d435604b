\name{save_compact}
\alias{save_compact}
\alias{load_compact}
\title{Save and Load Data Without Expanding It}
\description{
  \code{save_compact} writes compact vectors as the codes that they have, and \code{load_compact} reads them back
  compact. \code{\link{saveRDS}} expands them, and \code{\link{readRDS}} gives plain ones.
}
\usage{
save_compact(x, file)
load_compact(file)
}
\arguments{
  \item{x}{a vector, matrix, array or data frame, or a list that has them. It need not be compact.}
  \item{file}{the file's path.}
}
\value{
  \code{load_compact} gives an object identical to \code{x}, with all its attributes. Each vector in it is compact if
  that saves memory, but attributes are plain. A frame is as safe from data.table as one from \code{\link{compact}}.

  \code{save_compact} gives \code{NULL}, invisibly.
}
\details{
  The file is about as large as the compact object, and is not compressed further. Reading it needs this package, and
  every later version will read it. A file that is damaged or cut short is an error. Like \code{readRDS},
  \code{load_compact} is not meant for files from someone whom you do not trust.

  The data goes to a new file in the same folder, which then takes the place of \code{file}. So a write that fails
  leaves any old file whole.

  An environment, such as that of a formula in an attribute, is saved as \code{saveRDS} saves it. That expands the
  vectors in it.
}
\examples{
d <- compact(data.frame(year = rep(2001:2020, 5e3), city = c("Oslo", "Rome")))
path <- tempfile()
save_compact(d, path)
file.size(path)
is_compact(load_compact(path))
unlink(path)
}
