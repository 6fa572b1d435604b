\name{compact_info}
\alias{compact_info}
\alias{is_compact}
\title{Ask How a Vector Is Stored}
\description{
  Whether a vector is compact, what memory it takes, and why it expanded. Neither function expands it.
}
\usage{
is_compact(x)
compact_info(x)
}
\arguments{
  \item{x}{any object.}
}
\value{
  \code{is_compact} gives \code{TRUE} or \code{FALSE}; for a data frame, one for each column, by name.

  \code{compact_info} gives a list of the following; for a data frame, a data frame of them with a row for each
  \code{column}.
  \item{compact}{as \code{is_compact}.}
  \item{scheme}{the name of the \emph{scheme}, the rule that turns its codes into values, or \code{NA}.}
  \item{resident_bytes}{the memory that the values take, with the distinct strings of text and the levels of a factor.
    For a list it is the \code{\link{object.size}}.}
  \item{outliers}{the number of distinct values that fit no scheme and are kept in a table.}
  \item{reason}{why it is not compact, or \code{NA} if it is.}
  \item{width}{the least of 1, 2 and 4 bytes that would hold a code, or 8 for plain doubles; \code{NA} for other plain
    values.}
  \item{bits}{the bits that one stored value takes, as a code or plain, or their mean if the codes are in blocks; \code{NA} for a list.}
}
\seealso{\code{\link{compact}}, which lists the operations that expand a vector.}
\examples{
x <- compact((1:1e6) / 100)
str(compact_info(x))
invisible(sort(x))
compact_info(x)$reason

compact_info(compact(data.frame(price = (1:1e5) / 100, noise = rnorm(1e5), id = 1:1e5)))
}
