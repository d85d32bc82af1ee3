# The same mixed ANOVA in afex. Prints the processor seconds of reading and analysing, then the table.
# Usage: Rscript peer.R FILE
suppressMessages(library(afex))

analyse <- function(path) {
  trials <- read.csv(path)
  trials <- trials[trials$correct, ]
  trials$rt <- log(trials$rt)
  suppressMessages(aov_ez("id", "rt", trials, within = c("stimulus", "length"), between = "task", fun_aggregate = mean))
}

path <- commandArgs(trailingOnly = TRUE)[1]
seconds <- function(time) time[["user.self"]] + time[["sys.self"]]
first <- system.time(table <- analyse(path)$anova_table)
again <- system.time(analyse(path))
cat(seconds(first), seconds(again), "\n")
write.table(table[c("F", "num Df", "den Df", "Pr(>F)", "ges")], quote = FALSE, col.names = FALSE)
