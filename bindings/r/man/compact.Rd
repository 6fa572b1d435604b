\name{compact}
\alias{compact}
\title{Hold a Vector or Data Frame in a Fraction of the Memory}
\description{
  Returns an object identical to \code{x}, whose doubles, integers, logicals, factors and repeated text take a few bits
  each. A vector is \emph{compact} until R needs plain values, and then \emph{expands}. You use it as you would
  \code{x}.

  \strong{If you use data.table, read the section on it below.} Its changes by reference can tear the rows of a frame.
}
\usage{
compact(x)
}
\arguments{
  \item{x}{a vector, matrix, array or data frame.}
}
\value{
  An object identical to \code{x}, with its bits, missing values, encodings and attributes. The memory of \code{x} is
  freed only when nothing refers to it, so write \code{x <- compact(x)}.

  For a vector it is \code{x} itself if nothing would be saved: when \code{x} is compact already, is very short (about a
  hundred values), is complex or raw, has many different doubles of full precision, or is text of which more than half
  is distinct.

  For a data.table, or a data frame of two rows or more, it is always a copy that shares no column with \code{x}, so
  that \code{:=} or \code{setorder} on one never changes the other. Before R 4.3, a frame with a list column is copied
  plain, with a message, as data.table would otherwise tear it.
}
\details{
  Each value is stored as a short \emph{code}, and the codes of one vector have about the least number of bits that
  will do:
  \tabular{rl}{
    Bits \tab Values \cr
    1 or 2 \tab Logicals, flags \cr
    To 8 \tab Years, ages, most factors: up to about 250 steps of a last digit, or 256 different values of any kind \cr
    To 16 \tab Temperatures, counts, small prices: up to about 65,000 steps, or as many different values \cr
    To 32 \tab Decimals of up to nine digits, a month of timestamps in milliseconds, single-precision numbers
  }
  Times and dates (\code{POSIXct}, \code{Date}, and bit64's \code{integer64}) take far fewer bits where neighbours are
  close, as each block of values then has a base of its own.

  Text is stored as codes into its distinct strings. \code{NA}, \code{NaN} and \code{Inf} always fit. So do a few other
  values, the \emph{outliers}, which are kept whole in a table: up to one distinct value in 16. That covers the decimals
  that R's parser rounds to a neighbouring double. What \code{\link{rnorm}} gives does not fit.
}
\section{What expands a vector}{
  When R asks for a pointer to the values, the vector expands to the size of a plain one, and stays so. No result
  changes. \code{x <- compact(x)} then makes a compact one again, and \code{\link{keep_compact}} does that for you.
  \describe{
    \item{These keep it compact:}{\code{x[i]}, \code{x[[i]]}, \code{df[rows, ]}, \code{head}, \code{rev},
      \code{sum}, \code{mean}, \code{min}, \code{max}, \code{anyNA}, \code{is.na}, \code{unique}, \code{summary},
      \code{str}, \code{print}, \code{for}, \code{lm}, \code{data.frame}, and setting names or dimensions.}
    \item{These work on a copy, and keep it compact:}{\code{y <- x; y[i] <- v}, \code{median}, \code{quantile}.}
    \item{These expand it:}{arithmetic such as \code{x + 1}, comparisons, mathematical functions such as
      \code{sqrt} and \code{cumsum}, \code{var}, \code{sort}, \code{order}, \code{range}, \code{c}, \code{ifelse},
      \code{split}, \code{format}, \code{identical}, \code{x[i] <- v}, \code{saveRDS}, and most compiled code in
      other packages. Fewer of them expand integers, logicals and text, and \code{sort} and \code{order} do not expand
      numbers that are in order already.}
    \item{A data.table is different:}{printing it, \code{head}, and taking rows, even \code{d[1]}, expand every
      column. So do \code{setkey}, \code{setorder} and \code{setDT}. \code{d[, sum(x), by = g]} expands the columns
      that it uses. \code{d$x[i]}, \code{str}, \code{copy} and \code{as.data.table} keep it compact.}
  }
  These lists are those of R 4.2 and data.table 1.14; \code{\link{is_compact}} tells for any other case. What an
  operation computes is not compact, and \code{saveRDS} writes plain values that R reads without this package.
  \code{\link{save_compact}} writes the codes, and expands nothing.
}
\section{data.table}{
  data.table changes a plain column in place, for every object that has that column. A column of a compact frame it
  first replaces with a copy, in the one object that it was given. No package can prevent that, or see it happen. It has
  two results that plain frames do not have.
  \describe{
    \item{Rows can tear.}{The columns that \code{compact}, \code{\link{read_compact_csv}} and \code{\link{load_compact}}
      return are all of one kind, so their rows stay whole. A column that you then add or replace, by \code{d$z <- ...}
      or by \code{:=}, is plain. Now let two objects share the columns, as after \code{e <- d; setDT(e)},
      \code{names(e)[1] <- "id"} or \code{dplyr::select}. \code{setorder} or \code{setkey} on one of them sorts the
      plain column of the other too, but not its compact ones. That holds for a table from \code{as.data.table(d)} as
      well, although \code{d} itself is safe from what is done to that table.}
    \item{A change may not reach the caller.}{A function that calls \code{setDT(d)} on a compact data frame and then
      \code{d[, x := 1]} leaves the caller's \code{x} as it was. So does one that calls \code{d <- compact(d)} first, as
      that makes a copy. Make the data.table before the call, and \code{:=} in the function does reach it.}
  }
  Before you sort by reference, \code{d <- compact(d)} makes a frame or table safe: it then shares no column, and has
  columns of one kind. So does \code{data.table::copy}, for the table that you sort.

  A message says this once when both packages are attached. \code{\link{keep_compact}} and \code{\link{with_compact}}
  also give a warning, once in a session, when they meet a data.table that is in either danger.
}
\section{Threads and forks}{
  Do not let several threads ask R for a compact vector's pointer at once. R switches its garbage collector off and on
  around each such request, without a lock, so two that overlap can leave it off. Results are still right, but nothing
  more is freed and \code{\link{gc}} runs no finalizers. This holds for an expanded vector too, for every column of a
  compact frame, and for every other ALTREP class.

  R's own code is safe as R starts, with one math thread. If you have given it more, pass \code{\link{colSums}},
  \code{colMeans} and other threaded code a plain copy, which leaves \code{x} compact: \code{x[, , drop = FALSE]} of a
  matrix, or \code{x[seq_along(x)]} of a vector. In compiled code, call \code{REAL(x)} once, before the threads start.

  Each worker of \code{parallel::mclapply} that expands a vector expands a copy of its own, so four workers can take
  four times its plain size. Give each worker its own rows, or make one plain copy before, which the workers then share.
}
\note{
  \code{\link{object.size}} reports the size of a plain vector, and \code{\link{gc}} does not see the codes;
  use \code{\link{compact_info}}.

  A function given to \code{\link{reg.finalizer}} cannot count on a compact vector that only its object refers to. The
  vector is freed in the same collection, and any use of it after that is an error.
}
\references{
  Neal, R. M. (2015) \emph{Representing Numeric Data in 32 Bits While Preserving 64-Bit Precision}.
}
\seealso{\code{\link{keep_compact}}, \code{\link{save_compact}}, \code{\link{read_compact_csv}}}
\examples{
d <- compact(data.frame(year = rep(2001:2020, 5e4), city = c("Oslo", "Rome"), wet = runif(1e6) < 0.3))
compact_info(d)

x <- compact(round(runif(1e6, 0, 100), 2))
compact_info(x)$bits
mean(x)
x[1:3]
is_compact(x)

y <- x + 1
is_compact(x)
x <- compact(x)
is_compact(x)
}
