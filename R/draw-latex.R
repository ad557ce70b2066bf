# An outline as a `forest` environment.

latex_lines <- function(outline, control) {
  label <- c("$\\epsilon$", escape_latex(outline$label[-1]))
  content <- in_size(paste0("\\textbf{", label, "}"), control$fontsize)
  if (!is.null(outline$tables)) {
    below <- table_bodies(outline$tables, outline$remarks, control)
  } else {
    columns <- ncol(outline$notes)
    notes <- matrix(escape_latex(outline$notes), length(label))
    below <- list(body = "", columns = columns * control$tabular)
    if (below$columns > 0) {
      below$body <- latex_rows(notes, control)
    } else if (columns > 0) {
      listed <- paste0("(", paste_rows(notes, ", "), ")")
      content <- paste(content, in_size(listed, control$prob_fontsize))
    }
  }
  is_table <- rep_len(below$columns > 0, length(content))
  headed <- paste0(spanning(content, below$columns), "\\\\\\hline ", below$body)
  content[is_table] <- headed[is_table]
  options <- ifelse(is_table, paste0(", align=", strrep("c", below$columns)), "")
  closed <- outline$level - c(outline$level[-1], 0L) + 1L
  # Braces hide a label's commas, brackets and equals signs from forest.
  nodes <- paste0("[{", content, "}", options, strrep("]", closed))
  c("\\begin{forest}", tree_options(control), nodes, "\\end{forest}")
}

#' For an outline in which each node has a table of its own, in place of a row of `notes`
#' @param tables A list by node: a character matrix of LaTeX, or `NULL`.
#' @param remarks A character vector by node: plain text for above the table, or `""`.
#' @return A list of vectors by node: the `body` and its number of `columns`.
#' @noRd
table_bodies <- function(tables, remarks, control) {
  columns <- pmax(vapply(tables, function(cells) ncol(cells) %||% 0L, 0L), nzchar(remarks))
  above <- spanning(in_size(escape_latex(remarks), control$prob_fontsize), columns)
  body <- vapply(seq_along(tables), FUN.VALUE = "", function(node) {
    rows <- if (!is.null(tables[[node]])) latex_rows(tables[[node]], control)
    # The braces keep a row that starts with a bracket from being read as a length.
    paste(c(above[node][nzchar(remarks[node])], rows), collapse = "\\\\{}")
  })
  list(body = body, columns = columns)
}

latex_rows <- function(cells, control) {
  paste_rows(matrix(in_size(cells, control$prob_fontsize), ncol = ncol(cells)), "&")
}

spanning <- function(text, columns) {
  paste0("\\multicolumn{", columns, "}{c}{", text, "}")
}

tree_options <- function(control) {
  options <- c(
    if (control$decoration != "none") c("draw", control$decoration),
    if (control$orientation == "horizontal") "grow'=west"
  )
  if (length(options) > 0) paste0("  for tree={", paste(options, collapse = ", "), "}")
}

in_size <- function(text, size) {
  if (size == "normalsize") text else paste0("{\\", size, " ", text, "}")
}

latex_specials <- c(
  "\\" = "\\textbackslash{}",
  "~" = "\\textasciitilde{}",
  "^" = "\\textasciicircum{}",
  "<" = "\\textless{}",
  ">" = "\\textgreater{}",
  "|" = "\\textbar{}",
  "\"" = "\\texttt{\\char34}",
  "{" = "\\{",
  "}" = "\\}",
  "$" = "\\$",
  "&" = "\\&",
  "#" = "\\#",
  "%" = "\\%",
  "_" = "\\_"
)

escape_latex <- function(text) {
  distinct <- unique(as.vector(text))
  escaped <- distinct
  found <- gregexpr("[\\\\~^<>|\"{}$&#%_]", escaped)
  regmatches(escaped, found) <- lapply(regmatches(escaped, found), function(x) latex_specials[x])
  # TeX would join two hyphens into a dash.
  gsub("-(?=-)", "-{}", escaped, perl = TRUE)[match(text, distinct)]
}

#' @rawNamespace S3method(knitr::knit_print, ctxtree_draw, knit_drawing)
knit_drawing <- function(x, ...) {
  if (x$format != "latex" || !knitr::is_latex_output()) {
    return(knitr::normal_print(x))
  }
  forest <- structure(list(name = "forest"), class = "latex_dependency")
  # The fence keeps pandoc from reading the labels as Markdown.
  lines <- if (is.null(knitr::pandoc_to())) format(x) else c("```{=latex}", format(x), "```")
  knitr::asis_output(paste(c("", lines, ""), collapse = "\n"), meta = list(forest))
}
