//! Multinomial logistic regressions on lagged covariates.
