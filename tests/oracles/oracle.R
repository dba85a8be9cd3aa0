# Rscript oracle.R EXPRESSION SEED N KIND: the expression's values, as raw little-endian float64.
given <- commandArgs(trailingOnly = TRUE)
n <- as.numeric(given[3])
set.seed(as.integer(given[2]), kind = given[4])
out <- file("/dev/stdout", "wb", raw = TRUE)
writeBin(as.double(eval(parse(text = given[1]))), out, endian = "little")
close(out)
