# The intervals as a plot of ggplot2, to which the user can add.

utils::globalVariables(".data")

autoplot_result <- function(object, method = NULL, tasks = NULL, ...) {
  shown <- as_in_findings(object, plotted_coefficients(object, method, tasks))
  shown$label <- factor(shown$label, rev(unique(shown$label)))
  shown$measure <- factor(shown$measure, unique(shown$measure))
  are_ratios <- all(shown$is_ratio)
  if (are_ratios) {
    numbers <- c("estimate", "lower", "upper")
    shown[numbers] <- exp(shown[numbers])
  }
  ggplot2::ggplot(shown, ggplot2::aes(x = .data$estimate, y = .data$label)) +
    ggplot2::geom_vline(xintercept = if (are_ratios) 1 else 0, colour = "grey60") +
    ggplot2::geom_linerange(ggplot2::aes(xmin = .data$lower, xmax = .data$upper)) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$is_finding), fill = "white", size = 2) +
    ggplot2::scale_shape_manual(values = c("TRUE" = 19, "FALSE" = 21), guide = "none") +
    (if (are_ratios) ggplot2::scale_x_log10() else if (any(shown$is_ratio)) mixed_axes(shown)) +
    ggplot2::facet_wrap(ggplot2::vars(.data$measure), scales = "free_x", labeller = ggplot2::label_wrap_gen(30)) +
    ggplot2::labs(
      x = sprintf("Estimate and %g%% interval", 100 * checked_level(object, NULL)), y = NULL,
      caption = "A filled point marks a finding."
    )
}

# All panels of a ggplot have one kind of axis. So each gets its numbers as text, in the room of a blank label.
mixed_axes <- function(shown) {
  ticks_of <- function(panel) {
    limits <- range(0, panel$lower, panel$upper, panel$estimate, finite = TRUE)
    ticks <- axis_ticks(limits, panel$is_ratio[1])
    data.frame(measure = panel$measure[1], estimate = ticks, text = names(ticks), row.names = NULL)
  }
  ticks <- do.call(rbind, lapply(split(shown, shown$measure), ticks_of))
  place <- ggplot2::aes(x = .data$estimate)
  text <- ggplot2::aes(x = .data$estimate, label = .data$text)
  list(
    ggplot2::geom_rug(place, ticks, inherit.aes = FALSE, outside = TRUE, length = ggplot2::unit(1, "mm")),
    ggplot2::geom_text(text, ticks, inherit.aes = FALSE, y = -Inf, vjust = 1.7, size = 3.1, check_overlap = TRUE),
    ggplot2::scale_x_continuous(breaks = 0, labels = " ", minor_breaks = NULL),
    ggplot2::coord_cartesian(clip = "off")
  )
}
