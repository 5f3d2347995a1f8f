# Defines isingfit(path), the algorithm of R's IsingFit package with its defaults (van Borkulo
# et al. 2014), on glmnet. The file is a CSV with a header, whose values are 0 and 1, or -1 and 1.
#
# To give R its best time, equal rows are merged into one with a weight, and nothing is plotted.
suppressPackageStartupMessages(library(glmnet))

# Regresses one variable on the others along glmnet's path, and returns the
# coefficients of least EBIC. The response has the counts of 0 and of 1 in each row.
best_regression <- function(predictors, response, gamma) {
  path <- suppressWarnings(glmnet(predictors, response, family = "binomial"))
  price_of_edge <- log(sum(response)) + 2 * gamma * log(ncol(predictors))
  path$beta[, which.min(deviance(path) + price_of_edge * path$df)]
}

# Returns the matrix of couplings J, for spins of -1 and 1.
isingfit <- function(path, gamma = 0.25) {
  samples <- 1 * (as.matrix(read.csv(path)) > 0)
  spins <- ncol(samples)
  # glmnet refuses a response with fewer than two of either value.
  varying <- which(colSums(samples) >= 2 & colSums(1 - samples) >= 2)

  text <- do.call(paste0, as.data.frame(samples))
  rows <- samples[!duplicated(text), , drop = FALSE]
  counts <- tabulate(match(text, unique(text)))

  weights <- matrix(0, spins, spins)
  for (i in varying) {
    others <- varying[varying != i]
    response <- counts * cbind(1 - rows[, i], rows[, i])
    weights[i, others] <- best_regression(rows[, others], response, gamma)
  }
  # A pair is an edge if both of its regressions have it. Its weight is their
  # mean, and a weight between variables of 0 and 1 is four times J.
  in_both <- abs(weights) > 1e-10 & abs(t(weights)) > 1e-10
  in_both * (weights + t(weights)) / 2 / 4
}
