# Text in any encoding and locale.

#' Convert to UTF-8 or refuse, where `enc2utf8()` would write escapes
#' @param text A character vector.
#' @noRd
as_utf8 <- function(text, arg) {
  if (is_ascii(text)) {
    return(text)
  }
  encoding <- Encoding(text)
  utf8 <- text
  is_latin1 <- encoding == "latin1"
  if (any(is_latin1)) {
    # R takes latin1 for Windows' superset of it, which leaves five bytes undefined.
    utf8[is_latin1] <- convert_or(text[is_latin1], "CP1252", "ISO-8859-1")
  }
  if (!l10n_info()[["UTF-8"]]) {
    # The C locale reads only ASCII, and the files that it meets are mostly in UTF-8.
    is_native <- encoding == "unknown"
    utf8[is_native] <- convert_or(text[is_native], "", "UTF-8")
  }
  invalid <- !validUTF8(utf8) | encoding == "bytes" | is.na(utf8) != is.na(text)
  if (any(invalid)) {
    abort_ctxtree(
      "{.arg {arg}} has text that is not valid in its encoding: {quote_labels(text[invalid], 1)}.",
      "Declare the encoding, as in `read.csv(fileEncoding = \"latin1\")`, or use `iconv()`."
    )
  }
  enc2utf8(utf8)
}

is_ascii <- function(text) {
  call_core(ffi_is_ascii, text, arg = "x")
}

#' Read `text` in the encoding `from`, or else in `fallback`; `NA` where neither fits
#' @noRd
convert_or <- function(text, from, fallback) {
  utf8 <- iconv(text, from, "UTF-8")
  replace(utf8, is.na(utf8), iconv(text[is.na(utf8)], fallback, "UTF-8"))
}
