# What the functions that work on a model's Markov chain share.

#' Like `call_core()`, for an entry point that builds the chain of `model`, its first argument
#' @noRd
call_chain <- function(entry, model, ...) {
  check_chain_size(model, "model")
  call_core(entry, model, ..., arg = "model", remedy = chain_remedy)
}

chain_remedy <- "Prune the model, or smooth it with `as_vlmc(model, pseudo_count = )`."

#' Refuse a model whose chain is too large, before any of it is built
#' @return `model`.
#' @noRd
check_chain_size <- function(model, arg) {
  excess <- call_core(ffi_chain_excess, model, arg = arg, remedy = "Prune the model.")
  if (length(excess$size) > 0) {
    abort_ctxtree(
      paste(
        "{.arg {arg}} is too large for a chain of {format_count(excess$limit)} transitions:",
        "it needs at least {format_count(excess$size)}."
      ),
      "Make it smaller with `prune()`, or fit it with a lower {.arg max_depth}.",
      "limit"
    )
  }
  model
}

#' The distinct codes of the states that an argument names
#' @noRd
target_codes <- function(x, model, arg) {
  if (missing(x) || !is_values(x) || anyNA(x)) {
    abort_argument(x, arg, "a vector of one or more states")
  }
  unique(as_new_data(check_values(x, arg), model, arg)$codes)
}
