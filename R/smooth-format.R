# A saved smoothed model has its series, and the `order` of their positions by past. The core reads
# its tree off that order while checking it, and the tree lasts for as long as the model is in use.

#' Check a model that may have come from a file
#' @noRd
open_smooth <- function(x, arg) {
  check_class(x, "ctxtree_smooth", "the result of `smooth_vlmc()`", arg)
  smooth_tree(x, arg)
  x
}

#' @return A list from `read_order()`.
#' @noRd
smooth_tree <- function(model, arg = "object") {
  recall(model) %||% remember(model, read_order(validate_smooth(model, arg), arg))
}

#' @return A list of the `handle` of the core's tree, and its size in `bytes`.
#' @noRd
read_order <- function(model, arg) {
  data <- in_units(model$data, model$unit)
  call_core(ffi_smooth_tree, data, model$order, smooth_scope(model), arg = arg)
}

#' A `begin` is given, not predicted. If it were counted, it would top the root, and so be suggested
#' after every rare context.
#' @return A list of the `max_depth`, and the codes that are `given`.
#' @noRd
smooth_scope <- function(model) {
  has_more <- max(drop_weightless(model$data)$segments$length, 0) > 1
  list(max_depth = model$max_depth, given = if (has_more) begin_states(model) else integer())
}

validate_smooth <- function(model, arg) {
  check_format_version(model, arg)
  if (!is_dts(model$data)) {
    abort_damaged(arg, "it has lost its series")
  }
  open_dts(model$data, arg)
  has_depth <- is_index(model$max_depth, 0, 255) && length(model$max_depth) == 1
  valid <- c(
    max_depth = has_depth,
    unit = rlang::is_double(model$unit, 1, finite = TRUE) && model$unit > 0,
    states = identical(model$states, model$data$states),
    starts = !is.null(model[["starts"]]),
    has_valid_boundaries(model),
    tuning = is_tuning(model$tuning),
    validation = has_depth && is_validation(model$validation, model$max_depth)
  )
  if (!all(valid)) {
    abort_damaged(arg, paste0("its field `", names(valid)[!valid][1], "` is invalid"))
  }
  model
}

is_tuning <- function(tuning) {
  is_between <- function(values, min, max) {
    rlang::is_double(values, finite = TRUE) &&
      identical(dim(values), c(length(context_kinds), length(depth_groups))) &&
      all(values > min, values < max)
  }
  is.list(tuning) &&
    is_between(tuning$discount, 0, 1) &&
    is_between(tuning$blend, 0, 1) &&
    is_between(tuning$strength, 1e-100, 1e100)
}

is_validation <- function(validation, max_depth) {
  is.list(validation) &&
    all(
      rlang::is_double(validation$loss, max_depth + 1, finite = TRUE),
      rlang::is_double(validation$se, max_depth + 1),
      is_number(validation$values),
      is_number(validation$scored),
      rlang::is_string(validation$fold_unit, c("series", "blocks"))
    )
}
