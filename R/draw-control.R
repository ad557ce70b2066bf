#' Settings for drawings
#'
#' @param digits A whole number from 1 to 22: the significant digits of probabilities,
#'   coefficients and fractional counts.
#' @param charset For text: `"ascii"`, `"utf8"`, a list from [charset_ascii()] or [charset_utf8()],
#'   or `NULL` for `options(ctxtree.charset)`, which defaults to what the console can show.
#' @param orientation For LaTeX, a string: `"vertical"` or `"horizontal"`.
#' @param tabular For LaTeX, a flag: whether a node's numbers go in a table under its label.
#' @param tab_orientation For LaTeX and a model with covariates, a string: `"vertical"` gives each
#'   term a row of the table, and `"horizontal"` a column.
#' @param decoration For LaTeX, a string: the border of a node, `"none"`, `"rectangle"`, `"circle"`
#'   or `"ellipse"`.
#' @param fontsize,prob_fontsize For LaTeX, strings: the sizes of the labels and of the numbers,
#'   from `"tiny"` to `"Huge"`.
#' @param ... Strings named like the arguments of [charset_ascii()], which replace those of
#'   `charset`.
#' @return A list of the settings and the characters, for [draw()].
#' @examples
#' model <- vlmc(sunspot.year > 50, max_depth = 2)
#' draw(model, control = draw_control(digits = 2, charset = "ascii"))
#' @export
draw_control <- function(
  digits = 4,
  charset = NULL,
  orientation = c("vertical", "horizontal"),
  tabular = TRUE,
  tab_orientation = c("vertical", "horizontal"),
  decoration = c("none", "rectangle", "circle", "ellipse"),
  fontsize = "normalsize",
  prob_fontsize = "small",
  ...
) {
  replaced <- list(...)
  if (!all(rlang::names2(replaced) %in% names(charset_ascii()))) {
    check_no_dots(...)
  }
  sizes <- c(
    "tiny",
    "scriptsize",
    "footnotesize",
    "small",
    "normalsize",
    "large",
    "Large",
    "LARGE",
    "huge",
    "Huge"
  )
  settings <- list(
    digits = check_whole(digits, 1, 22),
    orientation = check_choice(orientation),
    tabular = check_flag(tabular),
    tab_orientation = check_choice(tab_orientation),
    decoration = check_choice(decoration),
    fontsize = check_choice(fontsize, sizes),
    prob_fontsize = check_choice(prob_fontsize, sizes)
  )
  characters <- Map(check_string, replaced, names(replaced))
  c(settings, replace(check_charset(charset), names(replaced), characters))
}

check_charset <- function(charset) {
  charset <- charset %||%
    getOption("ctxtree.charset") %||%
    getOption("mixvlmc.charset") %||%
    if (cli::is_utf8_output()) "utf8" else "ascii"
  if (!is.list(charset)) {
    name <- check_choice(charset, c("ascii", "utf8"))
    return(if (name == "ascii") charset_ascii() else charset_utf8())
  }
  needed <- names(charset_ascii())
  if (!all(vapply(charset[needed], rlang::is_string, NA))) {
    abort_argument(charset, "charset", "a list from `charset_ascii()` or `charset_utf8()`")
  }
  charset[needed]
}

#' Check a control list that the user may have edited
#' @noRd
check_control <- function(control) {
  if (!is.list(control) || !all(names(draw_control(charset = "ascii")) %in% names(control))) {
    abort_argument(control, "control", "a list from `draw_control()`")
  }
  settings <- setdiff(names(formals(draw_control)), c("charset", "..."))
  do.call("draw_control", c(control[settings], list(charset = control)))
}

#' Characters for text drawings
#'
#' @param root A string that stands for the root.
#' @param first_node,next_node,final_node Strings that start the lines of the first, the middle and
#'   the last child of a node.
#' @param vbranch,hbranch Strings for vertical and horizontal branches.
#' @param open_ct,close_ct Strings around the numbers of a node.
#' @param level_sep,time_sep,intercept_sep Strings for a [regression][draw.ctxtree_covlmc]: they
#'   come after the state, between two lags, and after the intercept.
#' @param intercept A string: the name of the intercept.
#' @param open_p_value,close_p_value,open_model,close_model Strings around a p-value, and around
#'   the coefficients.
#' @return A list of strings, for [draw_control()].
#' @examples
#' tree <- ctx_tree(sunspot.year > 50, max_depth = 2)
#' draw(tree, control = draw_control(charset = charset_ascii(root = "o")))
#' draw(tree, control = draw_control(charset = charset_utf8()))
#' @export
charset_ascii <- function(
  root = "*",
  first_node = "+",
  next_node = "+",
  final_node = "'",
  vbranch = "|",
  hbranch = "--",
  open_ct = "(",
  close_ct = ")",
  level_sep = " ~ ",
  time_sep = " | ",
  intercept = "(I)",
  intercept_sep = " & ",
  open_p_value = "<",
  close_p_value = ">",
  open_model = "[",
  close_model = "]"
) {
  new_charset(environment())
}

#' @rdname charset_ascii
#' @export
charset_utf8 <- function(
  root = "\u25AA",
  first_node = "\u251C",
  next_node = "\u251C",
  final_node = "\u2514",
  vbranch = "\u2502",
  hbranch = "\u2500",
  open_ct = "(",
  close_ct = ")",
  level_sep = " ~ ",
  time_sep = " \u205E ",
  intercept = "(I)",
  intercept_sep = " \u2022 ",
  open_p_value = "\u2039",
  close_p_value = "\u203A",
  open_model = "[",
  close_model = "]"
) {
  new_charset(environment())
}

new_charset <- function(arguments) {
  characters <- mget(names(formals(charset_ascii)), arguments)
  Map(check_string, characters, names(characters))
}
