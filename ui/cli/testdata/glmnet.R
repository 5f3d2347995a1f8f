# Prints the seconds that glmnet takes for 30 values of lambda from 0.3 to 0.003,
# then, for "joint", the objective at each. Only the glmnet calls are timed, on
# distinct rows with weights and at glmnet's default tolerance.
#
#   Rscript glmnet.R joint|nodewise SAMPLES.csv     (values 1 and -1, no header)
suppressPackageStartupMessages({ library(glmnet); library(Matrix) })
arguments <- commandArgs(trailingOnly = TRUE)
samples <- as.matrix(read.csv(arguments[2], header = FALSE))
text <- do.call(paste, as.data.frame(samples))
x <- samples[!duplicated(text), ]
weight <- tabulate(match(text, unique(text))) / nrow(samples)
spins <- ncol(x)
lambdas <- 0.3 * 0.01^(0:29 / 29)

# One logistic regression a spin, as IsingFit does: J need not be symmetric.
nodewise <- function() {
  system.time(for (i in seq_len(spins)) {
    try(suppressWarnings(glmnet(2 * x[, -i], x[, i] == 1, family = "binomial", weights = weight,
                                lambda = lambdas / 2, standardize = FALSE)), silent = TRUE)
  })[["elapsed"]]
}

# PL itself: every spin's rows stacked into one regression that shares each J.
joint <- function() {
  pairs <- spins * (spins - 1) / 2
  parameter <- matrix(0, spins, spins)
  parameter[lower.tri(parameter)] <- seq_len(pairs)
  parameter <- parameter + t(parameter) + diag(pairs + seq_len(spins))
  design <- do.call(rbind, lapply(seq_len(spins), function(i) {
    inputs <- x
    inputs[, i] <- 1
    sparseMatrix(i = as.vector(row(x)), j = parameter[i, as.vector(col(x))], x = 2 * as.vector(inputs),
                 dims = c(nrow(x), pairs + spins))
  }))
  share <- rep(c(1, 0.1), c(pairs, spins))
  weights <- rep(weight, spins)
  # glmnet scales its weights to sum to 1, and its penalty factors to average 1.
  elapsed <- system.time(
    fit <- glmnet(design, as.vector(x) == 1, family = "binomial", weights = weights, intercept = FALSE,
                  lambda = lambdas * mean(share) / spins, penalty.factor = share, standardize = FALSE)
  )[["elapsed"]]
  theta <- as.matrix(fit$beta)
  margins <- as.vector(x) * as.matrix(design %*% theta)
  c(elapsed, colSums(weights * log1p(exp(-margins))) + lambdas[seq_len(ncol(theta))] * colSums(share * abs(theta)))
}

cat(sprintf("%.12g", match.fun(arguments[1])()), "\n")
