#' A context tree or a VLMC as a dendrogram
#'
#' Each context is a leaf, labelled by its values, oldest first. A context that has children hangs
#' beside them. Heights fall by one with each step into the past. Dendrograms are nested lists, so
#' they are limited to 10,000 contexts and a depth of 500.
#'
#' @param object A context tree or a VLMC.
#' @param max_depth A whole number, or `Inf`: the depth at which the dendrogram stops.
#' @param ... Not used.
#' @return An object of class `dendrogram`.
#' @examples
#' plot(as.dendrogram(vlmc(sunspot.year > 50), max_depth = 3), horiz = TRUE)
#' @importFrom stats as.dendrogram
#' @export
as.dendrogram.ctxtree_tree <- function(object, max_depth = Inf, ...) {
  check_no_dots(...)
  tree <- cut_tree(open_tree(object, "object"), check_whole(max_depth, max = Inf))
  check_limit(context_number(tree), 10000, "leaves", "object", "Lower `max_depth`.")
  check_limit(depth(tree), 500, "nested levels", "object", "Lower `max_depth`.")
  points <- preorder_points(tree)
  children <- split(seq_along(points$parent), factor(points$parent, seq_along(points$parent)))
  is_leaf <- lengths(children, use.names = FALSE) < length(tree$states)
  number <- cumsum(is_leaf)
  labels <- point_labels(tree, points)
  height <- as.double(depth(tree) - points$depth)

  built <- vector("list", length(children))
  for (point in rev(seq_along(built))) {
    own <- if (is_leaf[point]) {
      list(structure(
        number[point],
        label = labels[point],
        members = 1L,
        height = height[point],
        leaf = TRUE
      ))
    }
    built[[point]] <- join_branches(c(own, built[children[[point]]]), height[point])
  }
  structure(built[[1]], class = "dendrogram")
}

join_branches <- function(branches, height) {
  if (length(branches) == 1) {
    return(branches[[1]])
  }
  members <- vapply(branches, attr, 0L, "members")
  middles <- cumsum(members) - members + vapply(branches, function(x) attr(x, "midpoint") %||% 0, 0)
  structure(branches, members = sum(members), midpoint = mean(range(middles)), height = height)
}
