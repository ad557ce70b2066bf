# R's random stream.

#' Evaluate `code`, then put the stream back as it was
#' @noRd
keeping_stream <- function(code) {
  state <- globalenv()$.Random.seed
  if (!is.null(state)) {
    on.exit(assign(".Random.seed", state, globalenv()))
  }
  code
}

#' Evaluate `code` as the methods of `stats::simulate()` do
#' @param seed The user's argument: `NULL` to go on with the stream, or a whole number.
#' @return The value of `code`, with the attribute `seed`.
#' @noRd
with_seed <- function(seed, code) {
  if (is.null(globalenv()$.Random.seed)) {
    stats::runif(1)
  }
  if (is.null(seed)) {
    state <- globalenv()$.Random.seed
    return(`attr<-`(code, "seed", state))
  }
  check_whole(seed, min = -.Machine$integer.max)
  keeping_stream({
    set.seed(seed)
    `attr<-`(code, "seed", structure(seed, kind = as.list(RNGkind())))
  })
}
