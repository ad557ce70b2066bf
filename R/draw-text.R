# An outline as lines of text.

text_lines <- function(outline, control) {
  check_drawing(sum(as.double(outline$level)), "steps of indentation")
  is_first <- outline$parent == seq_along(outline$parent) - 1L
  corner <- ifelse(is_first, control$first_node, control$next_node)
  corner[outline$is_last] <- control$final_node
  lines <- paste0(indents(outline, control), corner, control$hbranch, " ", outline$label)
  lines[1] <- control$root
  if (ncol(outline$notes) == 0) {
    return(lines)
  }
  notes <- paste_rows(outline$notes, ", ")
  ifelse(nzchar(notes), paste0(lines, " ", control$open_ct, notes, control$close_ct), lines)
}

#' What stands before the corner of each node: a bar for each ancestor with siblings to come
#' @noRd
indents <- function(outline, control) {
  blank <- function(text) strrep(" ", nchar(text, "width"))
  bar <- ifelse(outline$is_last, blank(control$final_node), control$vbranch)
  step <- replace(paste0(bar, blank(control$hbranch), " "), 1, "")
  # Each round joins twice as many ancestors as the one before.
  above <- pmax(outline$parent, 1L)
  out <- step[above]
  while (any(above > 1L)) {
    out <- paste0(out[above], out)
    above <- above[above]
  }
  out
}
