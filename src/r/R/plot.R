# Each task's intervals, in a panel of its own since tasks differ in their units.

plot.mtlsi_result <- function(x, method = NULL, tasks = NULL, ...) {
  table <- plotted_coefficients(x, method, tasks)
  shown <- as_in_findings(x, table)
  tasks <- unique(table$task)
  columns <- min(length(tasks), 3)
  rows <- min(ceiling(length(tasks) / columns), 2)
  old <- graphics::par(c("mfrow", "mai"))
  on.exit(graphics::par(old))
  graphics::par(mfrow = c(rows, columns))
  for (task in tasks) {
    plot_task(shown[shown$task == task, ], checked_level(x, NULL), ...)
  }
  invisible(table)
}

plot_task <- function(shown, level, ...) {
  heights <- rev(seq_len(nrow(shown)))
  widest_name <- max(graphics::strwidth(shown$label, "inches"))
  line <- graphics::par("csi")
  name_size <- min(1, graphics::par("fin")[1] / 2 / widest_name)
  graphics::par(mai = c(4.8 * line, name_size * widest_name + 1.5 * line, 2.5 * line, line))
  graphics::plot.new()
  graphics::plot.window(range(0, shown$lower, shown$upper, shown$estimate, finite = TRUE), c(0.5, nrow(shown) + 0.5))
  edges <- graphics::par("usr")
  graphics::abline(v = 0, col = "grey60")
  graphics::segments(pmax(shown$lower, edges[1]), heights, pmin(shown$upper, edges[2]), heights, ...)
  graphics::points(shown$estimate, heights, pch = ifelse(shown$is_finding, 19, 21), bg = "white", ...)
  ticks <- axis_ticks(edges[1:2], shown$is_ratio[1])
  graphics::axis(1, ticks, names(ticks))
  graphics::axis(2, heights, shown$label, las = 1, tick = FALSE, cex.axis = name_size)
  graphics::title(main = shown$task_label[1])
  graphics::title(xlab = sprintf("%s\nwith %g%% interval", shown$measure[1], 100 * level), line = 3.5)
}
