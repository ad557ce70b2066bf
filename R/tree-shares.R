# Comparing the frequencies of the states in several trees.

#' @param trees A list of trees with the same states.
#' @return A matrix by tree and state.
#' @noRd
root_shares <- function(trees) {
  shares <- proportions(do.call(rbind, lapply(trees, count_matrix, 1L)), 1)
  `dimnames<-`(shares, list(names(trees) %||% seq_along(trees), state_labels(trees[[1]]$states)))
}

#' The columns that differ most between the rows of `shares`, and of equals the commonest
#' @noRd
telling_states <- function(shares, most = 8) {
  spread <- apply(shares, 2, function(column) diff(range(column)))
  occurring <- which(colSums(shares) > 0)
  sort(utils::head(occurring[order(-spread[occurring], -colSums(shares)[occurring])], most))
}

print_shares <- function(shares) {
  shown <- shares[, telling_states(shares, 10), drop = FALSE]
  dimnames(shown) <- lapply(dimnames(shown), display_labels)
  is_cut <- ncol(shown) < sum(colSums(shares) > 0)
  writeLines(c("", paste0("Shares of the states", if (is_cut) " that differ most")))
  print(round(shown, 3))
}
