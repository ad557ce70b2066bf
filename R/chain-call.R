# What the functions that work on a model's Markov chain have in common.

#' A model with the rules by which its series open and end, for the core
#' @param first A double vector: the distribution of a series' first value; `NULL` for the root's.
#' @param final An integer vector: the states that end a series. With none, it starts anew.
#' @noRd
chain_of <- function(model, first = NULL, final = final_states(model)) {
  list(model = model, first = as.double(first), begin = begin_states(model), final = final)
}

#' Like `call_core()`, for an entry point whose first argument is a list from `chain_of()`
#' @noRd
call_chain <- function(entry, chain, ...) {
  model <- check_chain_size(chain$model, "model")
  call_core(entry, chain, ..., arg = "model", remedy = chain_remedy(model))
}

chain_remedy <- function(model) {
  if (is_stated(model)) {
    "State the model with fewer contexts, or with no probability of 0."
  } else {
    "Prune the model, or smooth it with `as_vlmc(model, pseudo_count = 0.5)`."
  }
}

#' How to make every state possible after every context
#' @noRd
smoothing_remedy <- function(model) {
  if (is_stated(model)) {
    "State the model with no probability of 0."
  } else {
    "Smooth the model with `as_vlmc(model, pseudo_count = 0.5)`."
  }
}

#' Refuse a model whose chain is too large, before any of it is built
#' @return `model`.
#' @noRd
check_chain_size <- function(model, arg) {
  remedy <- if (is_stated(model)) {
    "State it with fewer or shorter contexts, or fewer states."
  } else {
    "Make it smaller with `prune()`, or fit it with a lower `max_depth` or fewer states."
  }
  excess <- call_core(ffi_chain_excess, model, arg = arg, remedy = remedy)
  if (length(excess$size) > 0) {
    abort_ctxtree(
      paste(
        "{.arg {arg}} is too large for a chain of {format_count(excess$limit)} transitions:",
        "it needs at least {format_count(excess$size)}."
      ),
      remedy,
      "limit"
    )
  }
  model
}

#' The distinct codes of the states that an argument names. None is read as the `other` state.
#' @noRd
target_codes <- function(x, model, arg) {
  if (missing(x) || !is_values(x) || anyNA(x)) {
    abort_argument(x, arg, "a vector of one or more states")
  }
  x <- check_values(x, arg)
  codes <- match_states(x, model$states)
  if (anyNA(codes)) {
    abort_ctxtree(
      "{.arg {arg}} has the unknown state {quote_labels(x[is.na(codes)][1])}.",
      "Choose among {quote_labels(model$states)}.",
      "state"
    )
  }
  unique(codes)
}

#' The codes of the user's `history`
#' @noRd
history_codes <- function(history, model) {
  past <- as_one_past(history, model, "history")$codes
  over <- match(TRUE, past %in% final_states(model))
  if (!is.na(over) && any(past[-seq_len(over)] != past[over])) {
    warn_ctxtree(
      paste(
        "{.arg history} goes on after the final state {quote_labels(model$states[past[over]])},",
        "so what follows it is read as a new series."
      ),
      "Give the values of one series, up to its final state at most.",
      "final"
    )
  }
  past
}
