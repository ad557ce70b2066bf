# A cluster that the user made. The future package cannot replace a lost node of one, and may then
# offer that node for every future, so that the plan is of no more use to anyone.

#' Set the plan to the nodes that still answer
#' @noRd
drop_lost_nodes <- function() {
  plans <- future::plan("list")
  # Older versions of future keep the settings of a plan as its defaults.
  settings <- attr(plans[[1]], "tweaks") %||% as.list(formals(plans[[1]]))["workers"]
  cluster <- settings$workers
  # A node that is busy with a future of the user's must not be spoken to.
  if (!inherits(cluster, "cluster") || future::nbrOfFreeWorkers() < length(cluster)) {
    return(invisible())
  }
  answers <- vapply(seq_along(cluster), function(node) node_answers(cluster[node]), NA)
  if (all(answers) || !any(answers)) {
    return(invisible())
  }
  settings$workers <- cluster[answers]
  plans[[1]] <- do.call(future::tweak, c(list(future::cluster), settings))
  future::plan(plans)
  message <- paste("The plan is cut to the nodes of its cluster that are left:", sum(answers))
  rlang::inform(message, class = "ctxtree_message_retry")
}

#' @param cluster A cluster of one node.
#' @noRd
node_answers <- function(cluster) {
  is_open_connection(cluster[[1]]$con) &&
    tryCatch(parallel::clusterCall(cluster, isTRUE, TRUE)[[1]], error = function(error) FALSE)
}

#' The number of a closed connection may have gone to another one
#' @noRd
is_open_connection <- function(connection) {
  isTRUE(as.integer(connection) %in% getAllConnections()) &&
    identical(attr(getConnection(connection), "conn_id"), attr(connection, "conn_id"))
}
