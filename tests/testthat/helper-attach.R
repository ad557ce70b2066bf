# Parallel test processes read the helpers before R attaches its default packages. This file sorts
# first, so the other helpers can make their data.
library(datasets)
library(stats)
library(utils)
