// What a user of the GNU Scientific Library would write.
#define HAVE_INLINE
#include <gsl/gsl_rng.h>

#define LOOP(name) \
    extern "C" void fill_##name(double *out, long n) { \
        static gsl_rng *rng = gsl_rng_alloc(gsl_rng_##name); \
        for (long i = 0; i < n; i++) out[i] = gsl_rng_uniform(rng); \
    }

LOOP(minstd)
LOOP(lecuyer21)
LOOP(ran1)
LOOP(ran2)
