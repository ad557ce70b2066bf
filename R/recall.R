# What is known of the objects that were opened last, since scripts query one tree many times.
#
# Each has a weak reference. A use holds the object through the next garbage collection, so that
# it is forgotten, and can be freed, only when it has gone unused from one collection to another.

recent <- list2env(list(references = vector("list", 8), latest = 0, held = NULL))

#' @return What `remember()` was told of this very object, or `NULL`.
#' @noRd
recall <- function(x) {
  for (reference in recent$references) {
    entry <- if (!is.null(reference)) wref_key(reference)
    if (!is.null(entry) && is_reference(entry$object, x)) {
      return(hold(entry))
    }
  }
}

#' @return `facts`.
#' @noRd
remember <- function(x, facts) {
  slot <- recent$latest <- recent$latest %% length(recent$references) + 1
  entry <- list2env(list(object = x, facts = facts, slot = letters[slot]), parent = emptyenv())
  recent$references[[slot]] <- rlang::new_weakref(entry)
  hold(entry)
}

hold <- function(entry) {
  if (is.null(recent$held)) {
    recent$held <- new.env(parent = emptyenv())
    reg.finalizer(new.env(parent = emptyenv()), let_go)
  }
  held <- recent$held
  held[[entry$slot]] <- entry
  entry$facts
}

let_go <- function(garbage) {
  recent$held <- NULL
}
