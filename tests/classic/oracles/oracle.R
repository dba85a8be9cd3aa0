# Rscript oracle.R EXPRESSION SEED N KIND [SAMPLE_KIND]: the expression's values, as raw little-endian float64.
given <- commandArgs(trailingOnly = TRUE)
n <- as.numeric(given[3])
suppressWarnings(set.seed(as.integer(given[2]), kind = given[4], sample.kind = if (length(given) > 4) given[5]))
out <- file("/dev/stdout", "wb", raw = TRUE)
writeBin(as.double(eval(parse(text = given[1]))), out, endian = "little")
close(out)
