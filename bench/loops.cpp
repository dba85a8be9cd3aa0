// What a C or C++ programmer would write.
#include <cstdint>
#include <cstdlib>
#include <random>

extern "C" void fill_minstd(uint64_t *out, long n) {
    std::minstd_rand engine(1);
    for (long i = 0; i < n; i++) out[i] = engine();
}

extern "C" void fill_drand48(double *out, long n) {
    for (long i = 0; i < n; i++) out[i] = drand48();
}
