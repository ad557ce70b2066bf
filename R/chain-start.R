# Where the first value of a series comes from.

#' The user's `start`. A model with a `begin` opens with it by default.
#' @noRd
check_start <- function(start, model) {
  choices <- c("root", "observed")
  if (identical(start, choices) && length(begin_states(model)) > 0) {
    return("observed")
  }
  check_choice(start, choices)
}

#' The distribution of the value after `past`, where `start` overrules the model
#' @param start The user's argument.
#' @return A double vector by state, or `NULL`.
#' @noRd
first_distribution <- function(model, start, past, arg) {
  if (check_start(start, model) == "root" || length(past) > 0) {
    return(NULL)
  }
  starts <- model[["starts"]]
  if (!any(starts > 0)) {
    starts <- first_values(model, arg)
  }
  proportions(starts)
}

#' By state: the weight of the segments that it starts. It stands in for the starts of series in an
#' older saved model, or where every series starts with a gap.
#' @noRd
first_values <- function(model, arg) {
  first <- model$head$offset == 0
  if (!any(first)) {
    abort_ctxtree(
      "{.arg {arg}} does not know how its series start.",
      "Use `start = \"root\"`, or give the first value."
    )
  }
  if (!is.null(model[["starts"]])) {
    warn_ctxtree(
      "Every series of {.arg {arg}} starts with a gap, so values after gaps stand in for starts.",
      "Give the first value, or fit the model without the missing values that lead its series.",
      "start"
    )
  }
  sum_by(model$head$weight[first], model$head$state[first], length(model$states))
}
