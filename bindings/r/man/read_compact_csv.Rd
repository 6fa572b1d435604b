\name{read_compact_csv}
\alias{read_compact_csv}
\title{Read a Data File into Compact Columns}
\description{
  Reads a table of text, plain or gzipped, storing numbers and repeated text as short codes. It guesses the
  separator, decimal mark, encoding and header; the other arguments override those guesses.
}
\usage{
read_compact_csv(path, separator = NULL, decimal = NULL, encoding = NULL,
                 skip = NULL, header = NULL, row_names = NULL,
                 missing = NULL, text = NULL, quotes = NULL, strict = FALSE,
                 integers = FALSE, fill = FALSE, select = NULL, guess = FALSE)
}
\arguments{
  \item{path}{the file's path.}
  \item{separator}{one character, or \code{"whitespace"} or \code{"none"}.}
  \item{decimal}{the decimal mark, \code{"."} or \code{","}. A column of only \samp{1,234} and the like needs it.}
  \item{encoding}{a name such as \code{"latin2"}.}
  \item{skip}{the number of lines above the header, or above the first row.}
  \item{header}{whether a header names the columns.}
  \item{row_names}{whether each row begins with its name.}
  \item{missing}{further cells that mean a missing number. An empty cell, \samp{NA}, \samp{N/A}, \samp{null} and
    \samp{#N/A} always do.}
  \item{text}{names of columns to read as character, however many of their cells are numbers.}
  \item{quotes}{whether quotes enclose fields. By default they do, but stray quotes that would join rows are an error.}
  \item{strict}{whether a column of numbers that has other cells too is an error, rather than character.}
  \item{integers}{whether a column of whole numbers that R's integers can hold is integer, as from
    \code{\link{read.csv}}, rather than double. It then takes half as much once it has expanded. The values decide, so
    \samp{2.0} is whole, and \samp{-0} is not.}
  \item{fill}{whether a row with too few fields is padded with empty cells, rather than an error. Without it, a row
    other than the last may still leave out last fields that are often empty.}
  \item{select}{names of the columns to keep, in the order that they are to have. The others are not stored. A name
    that several columns have keeps them all.}
  \item{guess}{whether columns are integer, logical, \code{Date} or \code{POSIXct} where their cells allow.}
}
\value{
  A data frame. Columns of numbers are double or integer. Unless \code{guess} is on, the others are character.
  There \samp{NA} is a missing value and \samp{"NA"} is a word, and quotes keep the spaces in them.
  Each column is compact if its values allow; \code{\link{compact}} lists what expands them, and says how to use the frame
  with data.table. Names are kept as they are written.
}
\details{
  Whatever the reader decides that could surprise is told in one \code{\link{message}}, which quotes each line or cell:
  \itemize{
    \item Titles, units, ruled lines, comments, blank rows and footers are passed over.
    \item A marker such as \samp{?}, \samp{-} or \samp{None} among numbers becomes \code{NA}.
    \item Any other word among numbers, such as \samp{16a}, makes the column character, with every cell as the file has
      it. Name the word in \code{missing} to keep the column numeric.
    \item A whole number that a double cannot hold is rounded. Name its column in \code{text} to keep the digits.
  }

  Every number is rounded correctly, so about one in 4,000 with six decimals differs in its last bit from what
  \code{\link{read.csv}} gives.
}
\section{Guessing types}{
  With \code{guess = TRUE}, a column has one of these types if every cell that is not missing has its form, as in
  data.table's \code{fread}. A column that is named in \code{text} stays character.
  \tabular{ll}{
    integer \tab As with \code{integers = TRUE} \cr
    logical \tab \samp{TRUE}, \samp{true}, \samp{True} and the same for false; or only missing values \cr
    \code{Date} \tab \samp{2024-01-31} \cr
    \code{POSIXct} \tab \samp{2024-01-31T10:00:00}, or with a space for the \samp{T}; dates among them are midnights
  }
  A time may have decimals, and \samp{Z} or an offset such as \samp{+01:00}. One with neither is in UTC, and so is the
  column. Among logicals, dates and times, the missing cells are the empty one, \samp{NA}, and those in \code{missing}.

  These things differ from \code{fread}:
  \itemize{
    \item The values decide what is integer, so \samp{2.0} and \samp{1e3} are, and \samp{-0} is not. Whole numbers beyond
      R's integers are double and not \code{integer64}.
    \item A logical column may mix its spellings, as \samp{TRUE} with \samp{true}. One of only \samp{N/A} or \samp{null}
      is logical too.
    \item Dates are \code{Date} and not \code{IDate}. Each part of a date or a time needs all its digits, so
      \samp{2024-1-5} leaves its column character.
  }
}
\examples{
path <- tempfile(fileext = ".csv")
write.csv2(data.frame(city = c("Oslo", "Rome"), day = 1:1e5, temp = (1:1e5) / 100),
           path, row.names = FALSE)
weather <- read_compact_csv(path, integers = TRUE)
head(weather)
compact_info(weather)
unlink(path)
}
