# Each task's intervals, in a panel of its own since tasks differ in their units.

plot.mtlsi_result <- function(x, method = NULL, tasks = NULL, ...) {
  table <- coefficients_of(x, method)
  tasks <- if (is.null(tasks)) unique(table$task) else tasks
  if (length(tasks) == 0 || !all(tasks %in% table$task)) {
    refuse("nothing was selected, so there is no interval to plot: ", toString(setdiff(tasks, table$task)))
  }
  columns <- min(length(tasks), 3)
  rows <- min(ceiling(length(tasks) / columns), 2)
  old <- graphics::par(c("mfrow", "mai"))
  on.exit(graphics::par(old))
  graphics::par(mfrow = c(rows, columns))
  level <- checked_level(x, NULL)
  for (task in tasks) {
    plot_task(table[table$task == task, ], task, level, ...)
  }
  invisible(table[table$task %in% tasks, ])
}

plot_task <- function(table, task, level, ...) {
  heights <- rev(seq_len(nrow(table)))
  widest_name <- max(graphics::strwidth(table$predictor, "inches"))
  line <- graphics::par("csi")
  left <- min(widest_name + 1.5 * line, graphics::par("fin")[1] / 2)
  graphics::par(mai = c(4.2 * line, left, 2.5 * line, line))
  graphics::plot.new()
  graphics::plot.window(range(0, table$lower, table$upper, table$estimate, finite = TRUE), c(0.5, nrow(table) + 0.5))
  edges <- graphics::par("usr")
  graphics::abline(v = 0, col = "grey60")
  graphics::segments(pmax(table$lower, edges[1]), heights, pmin(table$upper, edges[2]), heights, ...)
  graphics::points(table$estimate, heights, pch = ifelse(is_finding(table), 19, 21), bg = "white", ...)
  graphics::axis(1)
  graphics::axis(2, heights, table$predictor, las = 1, tick = FALSE)
  graphics::title(main = task, xlab = sprintf("%s and %g%% interval", scale_name(table), 100 * level))
}

# As in the report. The tables of a version 1 spec may have neither discoveries nor families.
is_finding <- function(table) {
  if (is.null(table$discovery)) table$significant else ifelse(table$kept, table$significant, table$discovery)
}

scale_name <- function(table) {
  switch(c(table$family, "gaussian")[1], binomial = "Log odds ratio", poisson = "Log rate ratio", "Estimate")
}
