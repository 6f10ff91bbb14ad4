# The recurrence as a plain double loop. Prints the time of one run, once it is compiled, and p(2000, 1990).
fill <- function(n) {
  p <- matrix(0, n + 1, n + 1)
  p[, 1] <- 1
  for (b in 1:n) {
    for (r in 1:n) {
      p[r + 1, b + 1] <- (r * p[r + 1, b] + b * p[r, b + 1]) / (r + b)
    }
  }
  p
}
invisible(fill(2000))
seconds <- system.time(p <- fill(2000))[["elapsed"]]
cat(seconds, sprintf("%.17g", p[2001, 1991]), "\n")
