\name{keep_compact}
\alias{keep_compact}
\title{Keep Data Compact Through an Analysis}
\description{
  Most work expands compact vectors, and makes plain ones. This switch, which is off at first, makes the saving last.
  It never changes a value.
}
\usage{
keep_compact(on = TRUE)
}
\arguments{
  \item{on}{\code{TRUE} or \code{FALSE}.}
}
\value{
  Whether it was on before, invisibly.
}
\details{
  While it is on:
  \itemize{
    \item A subset of 10,000 values or more of a compact vector is compact, and so are that many rows of a compact
      frame.
    \item After each top-level call, the data frames and vectors of the global environment that have 10,000 rows or
      values are bound to compact ones, as by \code{x <- compact(x)}. What several names or frames shared, they still
      share.
    \item A garbage collection starts once 32 MiB have been replaced. On Linux one also starts when the process has
      grown by 128 MiB and by half. With glibc, the memory that R has collected is returned to the system.
    \item Such a frame that has gained a plain column is made safe from data.table again, as by
      \code{\link{compact}}. Before R 4.3 that means that a frame with a list column becomes plain.
  }
  It leaves these alone:
  \itemize{
    \item data.tables, which are changed in place. It warns, once, of one that data.table could tear;
    \item locked and active bindings, and promises;
    \item what is inside a list or another environment;
    \item vectors with storage of their own, such as \code{1:n} or those of another ALTREP package;
    \item the plain copies that \code{\link{compact}} advises for threads: \code{x[seq_along(x)]} of a compact vector,
      and every plain matrix or array. One that was compact and has expanded is made compact again.
  }
  It remembers what does not shrink, so with nothing to do it takes well under a millisecond.

  \strong{Compiled code that keeps a pointer to a vector's values must protect that vector,} as with
  \code{R_PreserveObject}. The old object is never changed, but it is freed once nothing refers to it, and the name
  that it had no longer does. A pointer that relied on the name then dangles, and using it can crash R.

  A top-level call is one that you type, or a statement of a script that \command{Rscript} runs. The whole of a loop, of
  \code{\link{source}} or of a knitted document is one call, so there, and in a function, use
  \code{\link{with_compact}}. Within a call, a frame may have plain columns beside compact ones: see what \code{\link{compact}} says of data.table.
}
\seealso{
  \code{system.file("examples", package = "compactvec")} has \file{analysis.R}, and \file{compare-analysis.R}, which
  measures it beside plain R.
}
\examples{
was <- keep_compact()
d <- compact(data.frame(day = rep(1:365, 300), temp = round(runif(109500, -10, 30), 1)))
summer <- d[d$day \%in\% 152:243, ]
is_compact(summer)
keep_compact(was)
}
