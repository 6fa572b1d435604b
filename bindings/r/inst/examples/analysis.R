# An everyday analysis of flights, which stays compact: `Rscript analysis.R FILE`. compare-analysis.R measures it. Each
# step is a top-level call, as keep_compact needs. To `source` it, put the steps in `with_compact({ ... })`.
suppressPackageStartupMessages(library(dplyr))
library(compactvec)
keep_compact()

flights <- read_compact_csv(commandArgs(TRUE)[1], guess = TRUE)
flights <- mutate(flights, gain = dep_delay - arr_delay, late = arr_delay > 15, speed = distance / air_time * 60)
flown <- filter(flights, !is.na(arr_delay), distance > 200)
routes <- summarise(group_by(flown, origin, dest), count = n(), usual_delay = mean(arr_delay), .groups = "drop")
joined <- left_join(flown, routes, by = c("origin", "dest"))
months <- summarise(group_by(joined, carrier, month), late = mean(late), speed = mean(speed), .groups = "drop")
effects <- coef(lm(arr_delay ~ dep_delay + distance + usual_delay + origin, data = joined))
file <- tempfile()
save_compact(joined, file)
loaded <- load_compact(file)
cat(sprintf("%a", c(effects, sum(months$late), mean(loaded$gain))), "\n")
