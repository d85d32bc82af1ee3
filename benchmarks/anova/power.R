# Checks `power` against studies that are simulated trial by trial and tested by R.
# Usage: Rscript power.R [PROGRAM]
program <- c(commandArgs(trailingOnly = TRUE), "target/release/orbital-analysis")[1]
runs <- 4000
set.seed(1)

# The last value of a key in the answer. That of `over_items` follows that of the participants alone.
ask <- function(options) {
  lines <- system2(program, c("power --json", options), stdout = TRUE)
  lines <- lines[seq_len(c(grep("fewest_items", lines), length(lines))[1])]
  function(key) as.numeric(gsub(".*: |,", "", tail(grep(sprintf('"%s"', key), lines, value = TRUE), 1)))
}

check <- function(options, p_of) {
  answer <- ask(options)
  n <- answer("participants")
  m <- answer("items")
  found <- mean(replicate(runs, p_of(n, m)) < 0.05)
  cat(sprintf("%-72s %s: %.1f%%, in R %.1f%%\n", options, paste(c(n, m), collapse = " x "), 100 * answer("power"), 100 * found))
  abs(found - answer("power")) < 0.03
}

# A table of participants by items, as the sum of their effects and of noise.
table_of <- function(n, items, sd, noise) outer(rnorm(n, 0, sd), items, "+") + rnorm(n * length(items), 0, noise)

# The variances of a table's mean over rows, over columns and by the residual, and their degrees of freedom.
squares <- function(y) {
  left <- y - outer(rowMeans(y), colMeans(y), "+") + mean(y)
  df <- c(dim(y) - 1, prod(dim(y) - 1))
  list(value = c(var(rowMeans(y)) / nrow(y), var(colMeans(y)) / ncol(y), sum(left^2) / df[3] / length(y)), df = df)
}

quasi_f <- function(estimate, value, df) {
  value <- c(pmax(value[1:2], value[3]), -value[3])
  2 * pt(-abs(estimate) / sqrt(sum(value)), sum(value)^2 / sum(value^2 / df))
}

crossed <- function(n, m) {
  y <- 0.08 + table_of(n, rnorm(m, 0, 0.1), 0.05, sqrt(2) * 0.25)
  with(squares(y), quasi_f(mean(y), value, df))
}

nested <- function(n, m) {
  a <- 0.08 + table_of(n, rnorm(m / 2, 0, 0.1), 0.05, 0.25)
  b <- table_of(n, rnorm(m / 2, 0, 0.1), 0, 0.25)
  value <- squares(a)$value + squares(b)$value
  value[1] <- var(rowMeans(a) - rowMeans(b)) / n
  quasi_f(mean(a) - mean(b), value, c(n - 1, m - 2, (n - 1) * (m - 2)))
}

rotated <- function(n, m) {
  # Each list sees one set of items at the first level and the other at the second.
  sets <- replicate(2, rnorm(m / 2, 0, 0.1), simplify = FALSE)
  sizes <- c(n %/% 2, n - n %/% 2)
  a <- lapply(1:2, function(list) 0.08 + table_of(sizes[list], sets[[list]], 0.05, 0.25))
  b <- lapply(1:2, function(list) table_of(sizes[list], rep(0, m / 2), 0, 0.25))
  pooled <- function(groups) sum(sapply(groups, function(x) var(x) * (length(x) - 1))) / (length(unlist(groups)) - 2)
  people <- lapply(1:2, function(list) rowMeans(a[[list]]) - rowMeans(b[[list]]))
  items <- lapply(1:2, function(set) colMeans(a[[set]]) - colMeans(b[[3 - set]]))
  noise <- sum(sapply(c(a, b), function(y) squares(y)$value[3])) / 4
  quasi_f(mean(unlist(people)), c(pooled(people) / n, pooled(items) / m, noise), c(n - 2, m - 2, (n - 2) * (m - 2)))
}

groups <- function(n, m) {
  a <- 0.08 + table_of(n / 2, rnorm(m, 0, 0.1), 0.05, 0.25)
  b <- table_of(n / 2, rep(0, m), 0.05, 0.25)
  value <- squares(a)$value + squares(b)$value
  value[2] <- var(colMeans(a) - colMeans(b)) / m
  quasi_f(mean(a) - mean(b), value, c(n - 2, m - 1, (n - 2) * (m - 1)))
}

equivalent <- function(n, m) {
  a <- rnorm(n / 2)
  b <- rnorm(n / 2)
  max(t.test(a, b, mu = -0.5, alternative = "greater")$p.value, t.test(a, b, mu = 0.5, alternative = "less")$p.value)
}

items <- "--effect 0.08 --sd 0.05 --item-sd 0.1 --trial-sd 0.25"
stopifnot(
  check("--effect 0.5 --sd 1", function(n, m) wilcox.test(rnorm(n, 0.5))$p.value),
  check("--effect 0.5 --sd 1 --between", function(n, m) wilcox.test(rnorm(n / 2, 0.5), rnorm(n / 2))$p.value),
  check("--margin 0.5 --sd 1 --between", equivalent),
  check(items, crossed),
  check(paste(items, "--layout nested"), nested),
  check(paste(items, "--layout rotated"), rotated),
  check(paste(items, "--between"), groups)
)
