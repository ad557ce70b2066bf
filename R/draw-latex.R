# An outline as a `forest` environment.

latex_lines <- function(outline, control) {
  label <- c("$\\epsilon$", escape_latex(outline$label[-1]))
  content <- in_size(paste0("\\textbf{", label, "}"), control$fontsize)
  columns <- ncol(outline$notes)
  options <- ""
  if (columns > 0) {
    notes <- matrix(escape_latex(outline$notes), ncol = columns)
    if (control$tabular) {
      cells <- paste_rows(matrix(in_size(notes, control$prob_fontsize), ncol = columns), "&")
      content <- paste0("\\multicolumn{", columns, "}{c}{", content, "}\\\\\\hline ", cells)
      options <- paste0(", align=", strrep("c", columns))
    } else {
      listed <- paste0("(", paste_rows(notes, ", "), ")")
      content <- paste(content, in_size(listed, control$prob_fontsize))
    }
  }
  closed <- outline$level - c(outline$level[-1], 0L) + 1L
  # Braces hide a label's commas, brackets and equals signs from forest.
  nodes <- paste0("[{", content, "}", options, strrep("]", closed))
  c("\\begin{forest}", tree_options(control), nodes, "\\end{forest}")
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
