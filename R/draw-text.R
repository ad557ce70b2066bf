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
  parent <- outline$parent
  out <- character(length(parent))
  for (level in split(seq_along(parent), outline$level)[-1]) {
    out[level] <- paste0(out[parent[level]], step[parent[level]])
  }
  out
}
