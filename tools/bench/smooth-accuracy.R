# The data and the rivals of prediction.R. A set has a `training` and a `test` dts.

#' The lines of some of Jane Austen's novels, as lower-case words parted by spaces
novel_lines <- function(titles) {
  lines <- unlist(lapply(titles, getExportedValue, ns = "janeaustenr"))
  lines <- trimws(gsub("[^a-z']+", " ", tolower(lines)))
  lines[nzchar(lines)]
}

novel_bytes <- function(title) {
  as.integer(charToRaw(paste(getExportedValue("janeaustenr", title), collapse = "\n")))
}

halves <- function(x, states = sort(unique(x))) {
  first <- seq_len(length(x) %/% 2)
  list(training = dts(x[first], vals = states), test = dts(x[-first], vals = states))
}

every_other <- function(series) {
  states <- sort(unique(unlist(series)))
  odd <- c(TRUE, FALSE)
  list(training = dts(series[odd], vals = states), test = dts(series[!odd], vals = states))
}

accuracy_sets <- function() {
  words <- unlist(strsplit(novel_lines("emma"), " "))
  rows <- function(table) asplit(unname(as.matrix(table)), 1) |> lapply(as.vector)
  panels <- new.env()
  if (nzchar(system.file(package = "TraMineR"))) {
    utils::data("mvad", "biofam", package = "TraMineR", envir = panels)
  }
  genes <- seqinr::read.fasta(system.file("sequences/ct.fasta.gz", package = "seqinr"))[[1]]
  set.seed(1)
  Filter(Negate(is.null), list(
    "Persuasion, bytes" = halves(novel_bytes("persuasion")),
    "Emma, words" = halves(words),
    "Genome" = halves(genes[1:200000]),
    "School to work" = if (!is.null(panels$mvad)) every_other(rows(panels$mvad[15:86])),
    "Family life" = if (!is.null(panels$biofam)) every_other(rows(panels$biofam[10:25])),
    "Sunspots" = halves(findInterval(sunspot.month, c(25, 75))),
    "Noise" = halves(sample(16, 20000, replace = TRUE))
  ))
}

#' The sizes of a set, and the bits a test value of each method
held_out_bits <- function(set) {
  bits <- function(model, ...) mean(unlist(surprisal(model, set$test, base = 2, ...)))
  model <- smooth_vlmc(set$training)
  c(
    states = length(states(model)),
    values = nobs(model),
    cv_vlmc = bits(cv_vlmc(set$training)),
    kneser_ney = kneser_ney_bits(set),
    smooth = bits(model),
    online = bits(model, online = TRUE)
  )
}

#' Interpolated Kneser-Ney smoothing, at the order and discount that do best on the test data
kneser_ney_bits <- function(set, orders = 0:8, discounts = c(0.3, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99)) {
  codes <- c(set$training$codes, set$test$codes)
  states <- length(set$training$states)
  is_test <- seq_along(codes) > length(set$training$codes)
  past <- sequence(c(set$training$lengths, set$test$lengths)) - 1
  number <- function(ids, values) match(ids * states + values, ids * states + values, NA, NA)
  # By length and position: a number for the context, and one for the context with its value.
  contexts <- Reduce(accumulate = TRUE, x = orders + 1, init = 0 * codes, function(ids, lag) {
    number(ids, replace(c(rep(NA, lag), codes)[seq_along(codes)], past < lag, NA))
  })
  grams <- lapply(contexts, number, codes)
  # A function of the shorter predictions, by discount, from the values that are `counted`.
  smoother <- function(order, counted) {
    context <- contexts[[order + 1]] + 1
    gram <- grams[[order + 1]]
    at_test <- function(ids, rows) tabulate(ids[rows], length(codes) + 1)[ids[is_test]]
    own <- at_test(gram, counted)
    total <- at_test(context, counted)
    kinds <- at_test(context, counted & !duplicated(gram))
    function(shorter) {
      blend <- (pmax(outer(own, discounts, `-`), 0) + outer(kinds, discounts) * shorter) / total
      ifelse(is.na(blend), shorter, blend)
    }
  }
  shorter <- matrix(1 / states, sum(is_test), length(discounts))
  best <- Inf
  for (order in orders) {
    best <- min(best, -colMeans(log2(smoother(order, !is_test)(shorter))))
    is_new <- !duplicated(grams[[order + 2]], incomparables = NA)
    shorter <- smoother(order, !is_test & is_new)(shorter)
  }
  best
}

has_7z <- function() {
  nzchar(Sys.which("7z"))
}

#' The size of the archive that 7-Zip's PPMd makes of some bytes
ppmd_bytes <- function(bytes, order) {
  files <- tempfile(fileext = c(".7z", ".bin"))
  on.exit(unlink(files))
  writeBin(as.raw(bytes), files[2])
  system2("7z", c("a", paste0("-m0=PPMd:o", order), files), stdout = FALSE)
  file.size(files[1])
}
