\name{with_compact}
\alias{with_compact}
\title{Keep Data Compact Through a Block of Code}
\description{
  Runs a block, and after each of its statements does what \code{\link{keep_compact}} does after a top-level call. So
  the saving lasts in a function, in a sourced script and in a chunk of a knitted document.
}
\usage{
with_compact(expr)
}
\arguments{
  \item{expr}{statements in braces, or one statement.}
}
\value{
  The value of the last statement, visible or invisible as that is.
}
\details{
  The block runs in the environment that calls \code{with_compact}. Assignments, errors, warnings, \code{return} and
  \code{on.exit} act as they would without it. While it runs, large subsets are compact, as under \code{keep_compact}.
  Only \code{\link{UseMethod}} has to stay outside the block, as R allows it in no argument of a function.

  Only the names of that one environment are bound to compact objects, and all that \code{\link{keep_compact}} leaves
  alone is left alone here. A function's argument is a promise, so it is left alone until you assign to its name.

  A loop or an \code{if} is one statement. To compact within a loop, put \code{with_compact} around its body. R does not
  byte-compile the block, so a long loop over single values is quicker in a function of its own.
}
\examples{
hot_days <- function(count) with_compact({
  d <- data.frame(day = rep_len(1:365, count), temp = round(runif(count, -10, 30), 1))
  hot <- d[d$temp > 20, ]
  hot
})
is_compact(hot_days(1e5))
}
