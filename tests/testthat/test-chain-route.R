test_that("no continuation is likelier than the route", {
  for_seeds(20, function() {
    tiny <- tiny_model(3)
    history <- as.integer(simulate(tiny$model, sample(0:4, 1)))
    to <- sample(3, sample(2, 1))
    best <- max(oracle_routes(tiny, history, to, 6)$chance)
    if (sum(reach_probs(tiny$model, history, to)) == 0) {
      expect_identical(best, 0)
      return(expect_refusal(likeliest_route(tiny$model, history, to), "No route", "impossible"))
    }
    route <- likeliest_route(tiny$model, history, to)
    chance <- oracle_chance(as.integer(route), tiny, history)
    expect_equal(attr(route, "probability"), chance)
    expect_identical(which(route %in% to), length(route))
    if (length(route) <= 6) expect_equal(chance, best) else expect_gte(chance, best)
  })
})

test_that("the chances of reaching are sums over all routes", {
  for_seeds(8, function() {
    tiny <- tiny_model(3)
    history <- random_codes(sample(0:4, 1), 3)
    to <- sample(3, 2)
    # With one other state, the routes of each length are few.
    all <- oracle_routes(tiny, history, to, 25)
    last <- vapply(all$routes, utils::tail, 0L, 1)
    summed <- vapply(to, function(state) sum(all$chance[last == state]), 0)
    excess <- unname(reach_probs(tiny$model, history, to)) - summed
    expect_gte(min(excess), -1e-12)
    expect_lte(sum(excess), 1 - sum(summed) + 1e-12)
  })
})

test_that("first-order chains have a closed form", {
  for_seeds(10, function() {
    p <- random_transitions(5)
    absorbed <- solve(diag(3) - p[1:3, 1:3], p[1:3, 5:4])
    model <- first_order(p)
    expect_equal(
      reach_probs(model, "b", c("e", "d", "e")),
      c(e = absorbed[2, 1], d = absorbed[2, 2])
    )
    returning <- p[4, 5:4] + drop(p[4, 1:3] %*% absorbed)
    expect_equal(unname(reach_probs(model, "d", c("e", "d"))), returning)
  })
})

test_that("a large chain, which is iterated, agrees with simulation", {
  x <- withr::with_seed(1, sample(4, 6e4, replace = TRUE, prob = c(0.48, 0.48, 0.01, 0.03)))
  large <- vlmc(x, max_depth = 11, prune = FALSE, pseudo_count = 0.01)
  ends <- vapply(simulate(large, rep(1e4, 2e4), 1, init = 1, until = 3:4), utils::tail, 0L, 1)
  found <- reach_probs(large, 1, 3:4)
  expect_equal(sum(found), 1)
  expect_equal(found, c(proportions(table(ends))), tolerance = 0.02)
})

test_that("what is lacking of 1 is the chance of never arriving", {
  trap <- first_order(rbind(c(0.5, 0.2, 0.3), c(0, 1, 0), c(0, 0, 1)))
  expect_equal(reach_probs(trap, "a", "c"), c(c = 0.6))
  expect_identical(reach_probs(trap, "b", c("c", "a")), c(c = 0, a = 0))
  expect_refusal(likeliest_route(trap, "b", "c"), "pseudo_count", "impossible")
})

test_that("a route is a vector of states that prints its probability", {
  route <- likeliest_route(vlmc(visits, prune = FALSE), "home", "paid")
  expect_identical(as.vector(route), c("shop", "cart", "paid"))
  expect_identical(capture.output(route), c('[1] "shop" "cart" "paid"', "Probability: 0.2"))
  route <- likeliest_route(vlmc(activity), "low", "high")
  expect_identical(levels(route), levels(activity))
  expect_identical(capture.output(route[1]), c("[1] mid", "Levels: low mid high"))
})

test_that("a route too unlikely for a double keeps its logarithm", {
  steps <- c(lapply(1:199, function(i) c(i, i + 1L)), lapply(1:199, function(i) c(i, 1L)))
  ladder <- vlmc(dts(steps, vals = 1:200, weights = rep(c(2, 198), each = 199)), prune = FALSE)
  route <- likeliest_route(ladder, 1, 200)
  expect_identical(as.vector(route), 2:200)
  expect_equal(attr(route, "log_probability"), 199 * log(0.01))
  expect_output(print(route), "Probability: exp(-916.4)", fixed = TRUE)
})
