\name{program}
\alias{program}
\title{Find the program}
\description{
  The program that does the computing is the first of: the one that the environment variable \code{MTLSI_PROGRAM}
  names, the one in this package, and \code{mtlsi} on the \code{PATH}. If there is none, the error says how to get it.
}
\usage{program()}
\value{Its path, for use in a terminal or in \code{\link{system2}}.}
\examples{
try(system2(program(), "--version"))
}
