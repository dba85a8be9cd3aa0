// distributions ROUTINE SEED N ENGINE: values from libstdc++'s distributions, as raw int64 or float64.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <numeric>
#include <random>
#include <sstream>
#include <string>
#include <vector>

template <typename Stored> void put(Stored value) { fwrite(&value, sizeof value, 1, stdout); }

template <typename Stored, typename Law, typename Engine> void emit(long n, Distribution law, Engine &g) {
    while (n-- > 0) put<Stored>(law(g));
}

template <typename Engine> int run(std::string routine, long seed, long n) {
    Engine g(seed);
    std::replace(routine.begin(), routine.end(), ':', ' ');
    std::string name, a, b;
    std::istringstream(routine) >> name >> a >> b;
    if (name == "real") {
        emit<double>(n, std::uniform_real_distribution<double>(stod(a), stod(b)), g);
    } else if (name == "normal") {
        emit<double>(n, std::normal_distribution<double>(stod(a), stod(b)), g);
    } else if (name == "int" && stol(b) <= INT32_MAX) {
        emit<int64_t>(n, std::uniform_int_distribution<int>(stoi(a), stoi(b)), g);
    } else if (name == "int") {
        emit<int64_t>(n, std::uniform_int_distribution<int64_t>(stol(a), stol(b)), g);
    } else if (name == "unsigned") {
        emit<int64_t>(n, std::uniform_int_distribution<uint64_t>(), g);
    } else if (name == "shuffle") {
        std::vector<long> lengths(21);
        std::iota(lengths.begin(), lengths.end(), 0);
        lengths.insert(lengths.end(), {46340, 46341, 65535, 65536, n});
        for (long length : lengths) {
            std::vector<int64_t> deck(length);
            std::iota(deck.begin(), deck.end(), 0);
            std::shuffle(deck.begin(), deck.end(), g);
            for (int64_t card : deck) put(card);
        }
    } else if (name == "mixed") {
        std::normal_distribution<double> normal;
        for (int i = 0; i < n; i++) {
            put<double>(normal(g, std::normal_distribution<double>::param_type(i, 2)));
            put<double>(std::uniform_int_distribution<int>(0, i)(g));
            put<double>(std::uniform_real_distribution<double>()(g));
            if (i % 5 == 0) normal.reset();
        }
    } else {
        return 1;
    }
    return 0;
}

template <uint64_t a, uint64_t c, uint64_t m> using lcg = std::linear_congruential_engine<uint64_t, a, c, m>;

int main(int, char **argv) {
    std::string routine = argv[1], engine = argv[4];
    long seed = std::stol(argv[2]), n = std::stol(argv[3]);
    if (engine == "mt19937") return run<std::mt19937>(routine, seed, n);
    if (engine == "minstd_rand0") return run<std::minstd_rand0>(routine, seed, n);
    if (engine == "minstd_rand") return run<std::minstd_rand>(routine, seed, n);
    if (engine == "knuth_b") return run<std::knuth_b>(routine, seed, n);
    if (engine == "mmix") return run<lcg<6364136223846793005, 1442695040888963407, 0>>(routine, seed, n);
    if (engine == "randu") return run<lcg<65539, 0, 1ul << 31>>(routine, seed, n);
    if (engine == "lcg32") return run<std::linear_congruential_engine<uint32_t, 69069, 1, 0>>(routine, seed, n);
    if (engine == "lcg48") return run<lcg<0x5DEECE66D, 11, 1ul << 48>>(routine, seed, n);
    if (engine == "mersenne61") return run<lcg<2137866620694229420, 0, (1ul << 61) - 1>>(routine, seed, n);
    if (engine == "hill") return run<lcg<16555425264690, 0, 27817185604309>>(routine, seed, n);
    if (engine == "small") return run<lcg<1366, 150889, 714025>>(routine, seed, n);
    return 1;
}
