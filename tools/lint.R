# Runs lintr on all R code. From the top of the checkout, with the package installed.

# lintr 3.0 knows a generic only within its own file, and takes its methods for dotted names.
registered <- getNamespaceInfo("ctxtree", "S3methods")[, 3]
names_a_method <- function(lint) {
  lint$linter %in%
    c("object_name_linter", "object_length_linter") &&
    sub(" <- .*", "", lint$line) %in% registered
}

lints <- lintr::lint_dir()
lints <- lints[!vapply(lints, names_a_method, NA)]
print(lints)
quit(status = length(lints) > 0)
