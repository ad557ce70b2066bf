# Simulated series and routes have a class only to print well. In vctrs, and so in dplyr, they
# combine as the plain vectors that they hold.

printing_classes <- c("ctxtree_simulated", "ctxtree_route")

#' @return `x` without those classes and their attributes.
#' @noRd
plain_states <- function(x) {
  if (inherits(x, printing_classes)) {
    attributes(x)[c("seed", "probability", "log_probability")] <- NULL
    class(x) <- setdiff(class(x), printing_classes)
  }
  x
}

#' vctrs dispatches on the first class of both vectors, so each pair needs its methods
#' @noRd
register_with_vctrs <- function(...) {
  ptype2 <- function(x, y, ...) vctrs::vec_ptype2(plain_states(x), plain_states(y), ...)
  cast <- function(x, to, ...) vctrs::vec_cast(plain_states(x), plain_states(to), ...)
  plain <- c("logical", "integer", "double", "character", "factor", "ordered", "list")
  ours <- printing_classes
  pairs <- c(outer(ours, c(ours, plain), paste, sep = "."), outer(plain, ours, paste, sep = "."))
  for (pair in pairs) {
    registerS3method("vec_ptype2", pair, ptype2, asNamespace("vctrs"))
    registerS3method("vec_cast", pair, cast, asNamespace("vctrs"))
  }
}

.onLoad <- function(libname, pkgname) {
  setHook(packageEvent("vctrs", "onLoad"), register_with_vctrs)
  if (isNamespaceLoaded("vctrs")) {
    register_with_vctrs()
  }
}
