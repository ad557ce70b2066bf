# Caches that are never saved and never keep their owner alive.

#' Hold `contents` for as long as the environment `owner` lives
#' @noRd
weak_box <- function(owner, contents) {
  # R copies the value of a weak reference, unless it is an environment.
  rlang::new_weakref(owner, list2env(list(contents = contents), parent = emptyenv()))
}

#' @return The contents, or `NULL` if they are gone or `box` is no box.
#' @noRd
open_weak_box <- function(box) {
  if (rlang::is_weakref(box)) rlang::wref_value(box)$contents
}
