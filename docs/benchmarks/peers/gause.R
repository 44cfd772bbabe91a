library(deSolve)
g <- function(s) s / (10 + s)
rates <- function(t, state, parms) {
  x <- state[1]
  y <- state[2]
  past <- if (t <= 0.7) 20 else lagvalue(t - 0.7, 1)
  list(c(2 * x * (1 - past / 40) - y * g(x) - 10, 3 * y * (g(x) - g(20))))
}
rows <- dede(c(x = 20, y = 16), seq(0, 1500, 0.1), rates, NULL, rtol = 1e-10, atol = 1e-10)
write.csv(rows, stdout(), row.names = FALSE)
