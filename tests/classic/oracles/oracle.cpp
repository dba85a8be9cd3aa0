// oracle ROUTINE SEED N: the next N values from glibc, libstdc++ or GSL, as raw int64 or float64.
#include <gsl/gsl_rng.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>

template <typename Stored, typename Next> int emit(long n, Next next) {
    while (n-- > 0) {
        Stored value = next();
        fwrite(&value, sizeof value, 1, stdout);
    }
    return 0;
}

int main(int, char **argv) {
    std::string routine = argv[1];
    long seed = atol(argv[2]), n = atol(argv[3]);
    srand(seed);
    srand48(seed);
    if (routine == "rand") return emit<int64_t>(n, rand);
    if (routine == "drand48") return emit<double>(n, drand48);
    if (routine == "lrand48") return emit<int64_t>(n, lrand48);
    if (routine == "mrand48") return emit<int64_t>(n, mrand48);
    if (routine == "minstd_rand0") return emit<int64_t>(n, std::minstd_rand0(seed));
    if (routine == "minstd_rand") return emit<int64_t>(n, std::minstd_rand(seed));
    if (routine == "knuth_b") return emit<int64_t>(n, std::knuth_b(seed));
    if (routine == "mt19937") return emit<int64_t>(n, std::mt19937(seed));
    if (routine == "rand_r") return emit<int64_t>(n, [x = unsigned(seed)]() mutable { return rand_r(&x); });
    if (routine == "mmix")
        return emit<int64_t>(n, std::linear_congruential_engine<uint64_t, 6364136223846793005, 1442695040888963407, 0>(seed));
    for (const gsl_rng_type **type = gsl_rng_types_setup(); *type; type++) {
        if (routine != std::string("gsl_") + (*type)->name) continue;
        gsl_rng *rng = gsl_rng_alloc(*type);
        gsl_rng_set(rng, seed);
        int shift = routine == "gsl_rand" ? 16 : 0;  // GSL's is the C standard's recurrence, before the shift
        return emit<int64_t>(n, [&] { return gsl_rng_get(rng) >> shift; });
    }
    return 1;
}
