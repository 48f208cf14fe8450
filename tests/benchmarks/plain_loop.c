/* The baseline for the compiled engine: one run as a C programmer would write it. The memory is
 * packed in an integer, decisions come from a table, and one xoshiro256+ word serves a donation.
 * It has the paper's L = 50, M = 5, w = 0.165, h = 50, c = 1 and K = 1. */
#include <math.h>
#include <stdint.h>
#include <string.h>

enum { L = 50, N = L * L, M = 5, PERIODS = 50, MEMORIES = 1 << 2 * M, ALLC = 0, ALLD = 1 };

static inline uint64_t next(uint64_t s[4]) {
    uint64_t result = s[0] + s[3], t = s[1] << 17;
    s[2] ^= s[0]; s[3] ^= s[1]; s[1] ^= s[2]; s[0] ^= s[3]; s[2] ^= t;
    s[3] = s[3] << 45 | s[3] >> 19;
    return result;
}

/* Returns the last generation's cooperation. `rule` is G or B for CC, DC, CD, DD. */
double run(const char *rule, double benefit, double intolerance, int generations, uint64_t seed) {
    static uint8_t gives[3][MEMORIES], strategy[N], copied[N];
    static uint16_t memory[N], neighbours[N][8];
    static int32_t given[N], received[N];
    uint64_t s[4] = {seed, 0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB};
    for (int i = 0; i < 20; i++) next(s);

    for (int m = 0; m < MEMORIES; m++) {
        int good = 0;
        for (int age = 0; age < M; age++) good += rule[m >> 2 * age & 3] == 'G';
        gives[0][m] = 1;
        gives[1][m] = 0;
        gives[2][m] = 0.165 * (rule[m & 3] == 'G') + 0.835 * good / M > intolerance;
    }
    for (int i = 0; i < N; i++) {
        for (int step = 0, slot = 0; step < 9; step++)
            if (step != 4)
                neighbours[i][slot++] = (i / L + L + step / 3 - 1) % L * L + (i + L + step % 3 - 1) % L;
        strategy[i] = (next(s) >> 32) % 3;
        memory[i] = (next(s) >> 32) % MEMORIES;
        if (strategy[i] == ALLC) memory[i] &= 0x2AA;
        if (strategy[i] == ALLD) memory[i] |= 0x155;
    }

    long gifts = 0;
    for (int generation = 0; generation < generations; generation++) {
        memset(given, 0, sizeof given);
        memset(received, 0, sizeof received);
        for (int turn = 0; turn < PERIODS * N; turn++) {
            uint64_t bits = next(s);
            int donor = (bits >> 32) * N >> 32, recipient = neighbours[donor][bits >> 29 & 7];
            int theirs = memory[recipient], gift = gives[strategy[donor]][theirs];
            given[donor] += gift;
            received[recipient] += gift;
            memory[donor] = (memory[donor] << 2 | (theirs & 1) << 1 | !gift) % MEMORIES;
        }
        gifts = 0;
        for (int i = 0; i < N; i++) {
            uint64_t bits = next(s);
            int j = neighbours[i][bits >> 29 & 7];
            double lead = benefit * (received[i] - received[j]) - (given[i] - given[j]);
            copied[i] = strategy[(bits >> 32) / 4294967296.0 < 1 / (1 + exp(lead)) ? j : i];
            gifts += given[i];
        }
        memcpy(strategy, copied, sizeof strategy);
    }
    return (double)gifts / (PERIODS * N);
}
