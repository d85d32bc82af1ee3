# Recomputes the main results of report.html from the export, and fits crossed mixed models.
#   Rscript analysis.R EXPORT_DIR
# It reads the tables as the export wrote them. Only the models need a package: lmerTest.
# It exits with 1 if a number differs from the report's. Its bootstrap draws are its own,
# so the ends of its percentile intervals differ a little.

arguments <- commandArgs(trailingOnly = TRUE)
export <- if (length(arguments) > 0) arguments[1] else "export"
set.seed(1)

# ---- The export ----

read_table <- function(name) {
  path <- list.files(file.path(export, "data"), paste0("_table-", name, "_data\\.csv$"), full.names = TRUE)
  if (length(path) != 1) stop("no ", name, " table in ", export, "; run: Rscript analysis.R EXPORT_DIR", call. = FALSE)
  table <- read.csv(path, colClasses = "character", na.strings = character(), check.names = FALSE, encoding = "UTF-8")
  names(table)[1] <- sub("^[^A-Za-z]+", "", names(table)[1], useBytes = TRUE) # a byte-order mark
  table[] <- lapply(table, function(cells) sub("^'", "", cells)) # the guard against formulas
  table
}
column <- function(table, name, otherwise = "") if (name %in% names(table)) table[[name]] else rep(otherwise, nrow(table))
number <- function(table, name) suppressWarnings(as.numeric(column(table, name)))
above <- function(values, limit) (values > limit) %in% TRUE

people <- read_table("participants")
trials <- read_table("trials")
trials <- trials[column(trials, "role") != "catch", ]
trials$set <- column(trials, "set", plan$sets[1])
trials$.ms <- number(trials, "rt_ms")
trials$.correct <- number(trials, "correct")
trials$.median <- ave(trials$.ms, trials$participant, trials$set, FUN = median)
seed <- plan$seeds[people$version[match(trials$participant, people$participant)]]
item <- column(trials, plan$item_column)
trials$.item <- ifelse(item == "", NA, paste(trials$set, item, ifelse(trials$set %in% plan$seeded_sets, seed, "")))
flagged <- function(flags) Reduce(`|`, lapply(flags, function(flag) column(trials, paste0("flag_", flag)) == "1"), logical(nrow(trials)))
own_mean <- function(values) tapply(values, trials$participant, mean, na.rm = TRUE)[people$participant]

# Participants are judged on all their trials. Then single trials are left out.
kept <- people$status == "finished" & people$excluded == "0" &
  !above(plan$min_accuracy, own_mean(trials$.correct)) &
  !above(number(people, "attention_failed"), plan$max_failed_attention_checks) &
  !above(number(people, "catch_failed"), plan$max_failed_catch_trials) &
  !above(own_mean(flagged(plan$flags)), plan$max_flagged_share)
trials <- trials[trials$participant %in% people$participant[kept] & !flagged(plan$drop_flags) &
  !above(plan$min_rt_ms, trials$.ms) & !above(trials$.ms, plan$max_rt_ms), ]
people <- people[kept & (length(plan$sets) == 0 | people$participant %in% trials$participant), ]

# ---- A measure's values: participant, item, level, value ----

scores <- function(h) {
  answers <- read_table("questionnaire")
  answers <- answers[answers$question %in% h$questions & answers$value != "", ]
  turn <- h$reversed_from[match(answers$question, h$questions)]
  answers$value <- ifelse(is.na(turn), 1, -1) * number(answers, "value") + ifelse(is.na(turn), 0, turn)
  occasion <- do.call(paste, answers[setdiff(names(answers), c("question", "value"))])
  answers$.value <- h$score(ave(answers$value, occasion, FUN = sum))
  answers <- answers[!duplicated(occasion) & ave(answers$value, occasion, FUN = length) == length(h$questions), ]
  if (all(column(answers, "trial") == "")) return(answers)
  merge(answers[c("participant", "trial", ".value")], trials)
}

values <- function(h, measure = h$measure) {
  rows <- switch(measure, threshold = read_table("thresholds"), answers = scores(h), trials)
  answered <- ifelse(is.na(rows$.correct), column(rows, "flag_timeout") != "1", rows$.correct == 1)
  ms <- if (plan$correct_only) ifelse(answered, rows$.ms, NA) else rows$.ms
  error <- number(rows, "response") - number(rows, "expected")
  value <- switch(measure,
    accuracy = rows$.correct, time = ms / rows$.median, seconds = ms / 1000, log_time = log(ms / 1000),
    error = error, abs_error = abs(error), log_error = log2(abs(error) + 1 / 8),
    response = number(rows, "response"), threshold = number(rows, "threshold"), answers = rows$.value
  )
  level <- column(rows, h$factor)
  level <- ifelse(level == "", column(people, h$factor)[match(rows$participant, people$participant)], level)
  found <- data.frame(
    participant = factor(rows$participant, people$participant), item = column(rows, ".item", NA),
    level = factor(level, h$levels), value = value
  )
  found[column(rows, "set", h$sets[1]) %in% h$sets & !is.na(found$participant) & !is.na(found$level) & is.finite(value), ]
}

# A row for each participant and a column for each level.
means <- function(found) tapply(found$value, found[c("participant", "level")], mean)

# ---- Tests ----

# To 12 significant digits of the data's scale, so that equal differences tie.
tidy <- function(x, scale = x) round(x, 11 - floor(log10(max(abs(scale), 1e-200, na.rm = TRUE))))

# wilcox.test() can only drop zeros, so the other two ways are written out.
signed_rank_p <- function(d) {
  exact <- length(d) <= 13 || (length(d) <= 50 && all(d != 0) && !anyDuplicated(abs(d)))
  if (plan$zero_method == "wilcox") d <- d[d != 0]
  ranks <- rank(abs(d))
  lesser <- min(sum(ranks[d > 0]), sum(ranks[d < 0]))
  if (exact) {
    ways <- 1
    for (step in 2 * ranks[d != 0]) ways <- (c(ways, numeric(step)) + c(numeric(step), ways)) / 2
    return(min(1, 2 * sum(ways[seq_len(2 * lesser + 1)])))
  }
  spread <- sqrt(sum((if (plan$zero_method == "zsplit") ranks else ranks[d != 0])^2))
  2 * pnorm(-abs(sum(ranks * sign(d))) / spread)
}

sides <- function(h, wide) {
  if (h$between) return(lapply(seq_len(ncol(wide)), function(level) na.omit(wide[, level])))
  wide <- na.omit(wide)
  list(tidy(wide[, 1] - wide[, 2], wide))
}
gap <- function(both) if (length(both) == 1) mean(both[[1]]) else mean(both[[1]]) - mean(both[[2]])

test_p <- function(h, wide) {
  both <- sides(h, if (h$between) tidy(wide) else wide)
  switch(h$test,
    wilcoxon = signed_rank_p(both[[1]]),
    mcnemar = binom.test(sum(both[[1]] > 0), sum(both[[1]] != 0))$p.value,
    mann_whitney = wilcox.test(both[[1]], both[[2]], exact = min(lengths(both)) <= 8 && !anyDuplicated(unlist(both)))$p.value,
    kruskal_wallis = kruskal.test(both[lengths(both) > 0])$p.value,
    friedman.test(tidy(na.omit(wide)))$p.value # of yes and no, this is Cochran's Q
  )
}

equivalence_p <- function(both, margin) {
  one_sided <- function(mu, side) do.call(t.test, c(lapply(both, as.numeric), mu = mu, alternative = side))$p.value
  max(one_sided(-margin, "greater"), one_sided(margin, "less"))
}

interval <- function(both) {
  resampled <- replicate(plan$draws, gap(lapply(both, function(x) x[sample.int(length(x), replace = TRUE)])))
  quantile(resampled, c(0.025, 0.975), names = FALSE)
}

# ---- The mixed model: participants and items as crossed random effects ----

mixed_model <- function(h) {
  is_time <- h$measure %in% c("time", "seconds")
  found <- values(h, if (is_time) "log_time" else h$measure)
  found <- droplevels(found[!is.na(found$item), ])
  if (length(unique(found$item)) < 3) return(cat("  No mixed model: the values belong to fewer than three items.\n"))
  if (!requireNamespace("lmerTest", quietly = TRUE)) return(cat("  No mixed model: install.packages(\"lmerTest\")\n"))
  two <- nlevels(found$level) == 2
  found$x <- if (two) ifelse(found$level == h$levels[1], 0.5, -0.5) else found$level
  # A slope needs units that have several levels, and more than one value at each.
  random <- function(unit) {
    counts <- table(found[[unit]], found$level)
    crossed <- mean(rowSums(counts > 0) > 1) > 0.5 && mean(counts[counts > 0]) > 1
    if (!crossed) sprintf("(1 | %s)", unit)
    else if (two) sprintf("(1 + x || %s)", unit)
    else sprintf("(1 | %s) + (1 | %s:x)", unit, unit)
  }
  formula <- as.formula(paste("value ~ x +", random("participant"), "+", random("item")))
  logistic <- h$measure == "accuracy"
  cat("  Mixed model of", if (is_time) "log seconds" else if (logistic) "log odds" else "the values", ":", deparse(formula), "\n")
  model <- if (logistic) lme4::glmer(formula, found, binomial) else lmerTest::lmer(formula, found)
  print(if (two || logistic) coef(summary(model)) else anova(model))
  print(lme4::VarCorr(model))
  if (two && is_time) cat("  The model's ratio of times:", format(exp(lme4::fixef(model)[["x"]])), "\n")
  if (!is.na(h$p_over_items)) cat("  The report's p over participants and items, from a quasi-F:", format(h$p_over_items), "\n")
}

# ---- Each hypothesis beside the report ----

agrees <- TRUE
compare <- function(found, reported) {
  found <- found[names(reported)]
  floor <- ifelse(startsWith(names(reported), "p"), 1e-300, 1e-6)
  same <- (abs(found - reported) <= 1e-6 * pmax(abs(reported), floor)) %in% TRUE
  print(data.frame(R = sapply(found, format), report = sapply(reported, format), same = same, row.names = names(reported)))
  agrees <<- agrees && all(same)
}

cat(plan$title, "\n\n")
compare(c(participants = nrow(people), trials = nrow(trials)), plan$reported)
for (h in hypotheses) {
  two <- length(h$levels) == 2
  cat("\n==", h$id, ":", h$measure, "by", h$factor, ":", paste(h$levels, collapse = if (two) " minus " else ", "), "==\n")
  wide <- means(values(h))
  print(colMeans(wide, na.rm = TRUE))
  found <- c(p = test_p(h, wide))
  if (two) {
    both <- sides(h, wide)
    found["difference"] <- gap(both)
    cat("  95% bootstrap interval of the difference:", format(interval(both)), "\n")
    if ("p_equivalence" %in% names(h$reported)) found["p_equivalence"] <- equivalence_p(both, h$margin)
    if ("seconds" %in% names(h$reported)) found["seconds"] <- gap(sides(h, means(values(h, "seconds"))))
    if ("ratio" %in% names(h$reported)) found["ratio"] <- exp(gap(sides(h, means(values(h, "log_time")))))
  }
  compare(found, h$reported)
  tryCatch(mixed_model(h), error = function(error) cat("  The mixed model failed:", conditionMessage(error), "\n"))
}
cat(if (agrees) "\nEvery recomputed number agrees with the report.\n" else "\nSome numbers DIFFER from the report.\n")
if (!agrees && !interactive()) quit(status = 1)
