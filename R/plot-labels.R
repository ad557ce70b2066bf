# Making labels and legends fit.

#' The smallest text that is drawn, in points
#' @noRd
least_font <- 7

most_legend_states <- 60

#' Cut long labels in the middle
#' @noRd
shorten_labels <- function(labels, most = 28) {
  long <- nchar(labels) > most
  front <- (most - 3) %/% 2
  back <- substring(labels[long], nchar(labels[long]) - (most - 4 - front))
  replace(labels, long, paste0(substr(labels[long], 1, front), "...", back))
}

#' The same for labels that must stay distinct. Those that would not are cut where they are alike.
#' @noRd
distinct_labels <- function(labels, most = 28) {
  short <- shorten_labels(labels, most)
  for (alike in split(seq_along(short), short)) {
    if (length(alike) > 1) {
      common <- common_start(labels[alike])
      short[alike] <- paste0("...", shorten_labels(substring(labels[alike], common - 3), most - 3))
    }
  }
  make.unique(short, sep = " #")
}

common_start <- function(labels) {
  places <- seq_len(min(nchar(labels)))
  sum(vapply(places, function(end) all(startsWith(labels, substr(labels[1], 1, end))), NA))
}

#' What stands for each state in a context or on a bar: its label if all are short enough, else a
#' letter or a number that the legend explains
#' @param depth A number: the most values in a context.
#' @return A list of character vectors by state: `keys`, `labels`, and the `prefixes` of those in
#'   the legend.
#' @noRd
state_keys <- function(states, depth) {
  labels <- display_labels(states)
  count <- length(labels)
  room <- if (count > 8) 3 else max(30 / max(depth, 1), 5)
  if (max(nchar(labels)) <= room || count > most_legend_states) {
    return(list(keys = distinct_labels(labels, 30), labels = labels, prefixes = ""))
  }
  keys <- if (count <= 26) LETTERS[seq_len(count)] else as.character(seq_len(count))
  list(keys = keys, labels = labels, prefixes = paste0(keys, ": "))
}

#' Arrange a legend in as few lines as fit
#' @param naming A list from `state_keys()`.
#' @param width A number: the room, in inches.
#' @return A list of the `labels`, the `font` size in points, and the numbers of `columns` and
#'   `lines`; or `NULL` for too many labels.
#' @noRd
legend_plan <- function(naming, width) {
  count <- length(naming$labels)
  if (count > most_legend_states) {
    return(NULL)
  }
  font <- if (count > 8) 9 else 11
  characters <- width * 72 / (0.58 * font)
  most <- characters %/% ceiling(count / 8) - 6 - max(nchar(naming$prefixes))
  labels <- paste0(naming$prefixes, distinct_labels(naming$labels, min(max(most, 12), 80)))
  lines <- ceiling(count / max(characters %/% (max(nchar(labels, "width")) + 6), 1))
  list(labels = labels, font = font, columns = ceiling(count / lines), lines = lines)
}

#' The height of a legend, in inches
#' @noRd
legend_height <- function(plan) {
  if (is.null(plan)) 0 else (plan$lines + 1) * 1.2 * plan$font / 72
}

#' Draw a legend above a point, by default the top of the plot region
#' @noRd
draw_legend <- function(
  plan,
  colours,
  x = graphics::grconvertX(0.5, "nfc"),
  y = graphics::grconvertY(1, "npc")
) {
  if (!is.null(plan)) {
    graphics::legend(
      x,
      y,
      paste0(plan$labels, " "),
      fill = colours,
      border = NA,
      ncol = plan$columns,
      cex = font_cex(plan$font),
      x.intersp = 0.4,
      bty = "n",
      xjust = 0.5,
      yjust = 0,
      xpd = NA
    )
  }
}

#' The `cex` that gives text of that many points
#' @noRd
font_cex <- function(font) {
  font / (graphics::par("ps") * graphics::par("cex"))
}

#' Choose a size of text for rows, and as many rows as it can label without overlap
#' @param height A number: that of all the rows, in inches.
#' @return A list of the `font` size in points, and a logical vector by row, `shown`.
#' @noRd
row_labelling <- function(y, height) {
  spacing <- max(72 * height, 1) / length(y)
  font <- min(max(0.95 * spacing, least_font), 11)
  list(font = font, shown = (rank(-y) - 1) %% ceiling(font / spacing) == 0)
}
