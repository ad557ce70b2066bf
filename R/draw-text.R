# An outline as lines of text.

text_lines <- function(outline, control) {
  check_drawing(sum(as.double(outline$level)), "steps of indentation")
  is_first <- outline$parent == seq_along(outline$parent) - 1L
  corner <- ifelse(is_first, control$first_node, control$next_node)
  corner[outline$is_last] <- control$final_node
  indent <- indents(outline, control)
  lines <- paste0(indent, corner, control$hbranch, " ", outline$label)
  lines[1] <- control$root
  if (ncol(outline$notes) == 0) {
    return(lines)
  }
  notes <- paste_rows(outline$notes, ", ")
  starts <- paste0(lines, " ", control$open_ct)
  lines <- ifelse(nzchar(notes), paste0(starts, notes, control$close_ct), lines)
  is_tall <- grepl("\n", notes, fixed = TRUE)
  if (!any(is_tall)) {
    return(lines)
  }
  # A leaf's note may have several lines. The branch to its next sibling runs past them.
  margins <- paste0(indent, ifelse(outline$is_last, "", control$vbranch))[is_tall]
  blocks <- strsplit(paste0(notes, control$close_ct)[is_tall], "\n", fixed = TRUE)
  unlist(replace(as.list(lines), is_tall, Map(hang, starts[is_tall], blocks, margins)))
}

#' Put `start` before the first of `lines`, and line the others up with it, behind `margin`
#' @noRd
hang <- function(start, lines, margin = "") {
  padding <- strrep(" ", max(nchar(start, "width") - nchar(margin, "width"), 0))
  paste0(c(start, rep(paste0(margin, padding), length(lines) - 1)), lines)
}

#' What stands before the corner of each node: a bar for each ancestor with siblings to come
#' @noRd
indents <- function(outline, control) {
  blank <- function(text) strrep(" ", nchar(text, "width"))
  bar <- ifelse(outline$is_last, blank(control$final_node), control$vbranch)
  step <- replace(paste0(bar, blank(control$hbranch), " "), 1, "")
  parent <- outline$parent
  out <- character(length(parent))
  for (level in split(seq_along(parent), outline$level)[-1]) {
    out[level] <- paste0(out[parent[level]], step[parent[level]])
  }
  out
}
