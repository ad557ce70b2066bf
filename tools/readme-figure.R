# Draws the README's picture.

activity <- cut(sunspot.year, c(-Inf, 25, 75, Inf), c("low", "mid", "high"))
png("man/figures/sunspots.png", width = 1200, height = 480, res = 130)
plot(ctxtree::vlmc(activity, alpha = 0.01))
dev.off()
