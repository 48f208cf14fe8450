/* The baselines for the compiled engine: one run as a C programmer would write it. A record is
 * packed in an integer, each strategy is a table of decisions, sizes are constants, no branch
 * depends on the luck, and one xoshiro256+ word serves a donation, or a witness.
 * It has the paper's M = 5, h = 50, c = 1 and K = 1. Define L, and WELL_MIXED or else a lattice. */
#include <math.h>
#include <stdint.h>
#include <string.h>

enum { N = L * L, M = 5, PERIODS = 50, RECORDS = 1 << 2 * M };

static uint8_t strategy[N], copied[N];
static uint16_t memory[N];
static int32_t given[N], received[N];

static inline uint64_t next(uint64_t s[4]) {
    uint64_t result = s[0] + s[3], t = s[1] << 17;
    s[2] ^= s[0]; s[3] ^= s[1]; s[1] ^= s[2]; s[0] ^= s[3]; s[2] ^= t;
    s[3] = s[3] << 45 | s[3] >> 19;
    return result;
}

#ifdef WELL_MIXED
enum { DEGREE = N - 1 };
static inline int slot_of(uint64_t bits) { return (uint32_t)bits * (uint64_t)DEGREE >> 32; }
static inline int neighbour(int player, int slot) { return slot + (slot >= player); }
#else
enum { DEGREE = 8 };
#if L < 256
static uint16_t neighbours[N][8];
#else
static uint32_t neighbours[N][8];
#endif
static inline int slot_of(uint64_t bits) { return bits >> 29 & 7; }
static inline int neighbour(int player, int slot) { return neighbours[player][slot]; }
#endif

static inline void begin(uint64_t s[4], int strategies) {
    for (int i = 0; i < 20; i++) next(s);
    for (int i = 0; i < N; i++) {
#ifndef WELL_MIXED
        for (int step = 0, slot = 0; step < 9; step++)
            if (step != 4)
                neighbours[i][slot++] = (i / L + L + step / 3 - 1) % L * L + (i + L + step % 3 - 1) % L;
#endif
        strategy[i] = (next(s) >> 32) % strategies;
        memory[i] = (next(s) >> 32) % RECORDS;
    }
}

/* Ends a generation, and returns its cooperation. */
static inline double imitate(uint64_t s[4], double benefit) {
    long gifts = 0;
    for (int i = 0; i < N; i++) {
        uint64_t bits = next(s);
        int j = neighbour(i, slot_of(bits));
        double lead = benefit * (received[i] - received[j]) - (given[i] - given[j]);
        copied[i] = strategy[(bits >> 32) / 4294967296.0 < 1 / (1 + exp(lead)) ? j : i];
        gifts += given[i];
    }
    memcpy(strategy, copied, sizeof strategy);
    memset(given, 0, sizeof given);
    memset(received, 0, sizeof received);
    return (double)gifts / (PERIODS * N);
}

/* Public records. A strategy has a table in `gives`, or else one of chances × 2^31 in `chances`. */
static inline double play(const uint8_t gives[][RECORDS], const uint32_t chances[][RECORDS],
                          int strategies, double benefit, int generations) {
    uint64_t s[4] = {1, 0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB};
    double cooperation = 0;
    begin(s, strategies);
    for (int generation = 0; generation < generations; generation++) {
        for (int turn = 0; turn < PERIODS * N; turn++) {
            uint64_t bits = next(s);
            int donor = (bits >> 32) * N >> 32, recipient = neighbour(donor, slot_of(bits));
            int theirs = memory[recipient];
            int gift = gives ? gives[strategy[donor]][theirs] : next(s) >> 33 < chances[strategy[donor]][theirs];
            given[donor] += gift;
            received[recipient] += gift;
            memory[donor] = (memory[donor] << 2 | (theirs & 1) << 1 | !gift) % RECORDS;
        }
        cooperation += imitate(s, benefit);
    }
    return cooperation / generations;
}

__attribute__((nonnull))
double public_records(const uint8_t gives[][RECORDS], int strategies, double benefit, int generations) {
    return play(gives, 0, strategies, benefit, generations);
}

double by_chance(const uint32_t chances[][RECORDS], int strategies, double benefit, int generations) {
    return play(0, chances, strategies, benefit, generations);
}

/* Private records. `of[i][place]` is a record of player i. Its own is among them. */
#ifdef WELL_MIXED
static uint16_t of[N][N];
#define PLACE(player, slot) neighbour(player, slot)
#define OWN(player) (player)
#define DONORS(donor, slot) (donor)
#define KNOWN(donor, slot, witness) neighbour(donor, witness)
#else
static uint16_t of[N][9];
static uint8_t known[8][8]; /* by the directions of recipient and witness: a place in of[recipient] */
#define PLACE(player, slot) (slot)
#define OWN(player) 8
#define DONORS(donor, slot) (7 - (slot))
#define KNOWN(donor, slot, witness) known[slot][witness]
#endif

/* `is_bad` has each strategy's opinions under the context `reputation`, and is null otherwise. */
static inline double play_privately(const uint8_t gives[][RECORDS], const uint8_t is_bad[][RECORDS],
                                    int strategies, double benefit, int generations,
                                    double witnessing, double error) {
    uint64_t s[4] = {1, 0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB};
    const uint64_t looks = witnessing * 4294967296.0, errs = error * 4294967296.0;
    double cooperation = 0;
    begin(s, strategies);
    for (int i = 0; i < N; i++)
        for (int place = 0; place <= DEGREE; place++) of[i][place] = memory[i];
#ifndef WELL_MIXED
    for (int slot = 0, centre = 2 * L + 2; slot < 8; slot++)
        for (int witness = 0; witness < 8; witness++) {
            known[slot][witness] = witness == slot ? 8 : 7 - slot;
            for (int place = 0; place < 8; place++)
                if (neighbour(neighbour(centre, slot), place) == neighbour(centre, witness))
                    known[slot][witness] = place;
        }
#endif
    for (int generation = 0; generation < generations; generation++) {
        for (int turn = 0; turn < PERIODS * N; turn++) {
            uint64_t bits = next(s);
            int donor = (bits >> 32) * N >> 32, slot = slot_of(bits), recipient = neighbour(donor, slot);
            const uint16_t *restrict theirs = of[recipient];
            uint16_t *restrict mine = of[donor];
            int record = theirs[DONORS(donor, slot)], gift = gives[strategy[donor]][record];
            given[donor] += gift;
            received[recipient] += gift;
            int second = is_bad ? is_bad[strategy[donor]][record] : record & 1;
            mine[OWN(donor)] = (mine[OWN(donor)] << 2 | second << 1 | (gift == (next(s) >> 32 < errs))) % RECORDS;
            for (int witness = 0; witness < DEGREE; witness++) {
                bits = next(s);
                record = theirs[KNOWN(donor, slot, witness)];
                second = is_bad ? is_bad[strategy[neighbour(donor, witness)]][record] : record & 1;
                unsigned old = mine[PLACE(donor, witness)], sees = (witness == slot) | (bits >> 32 < looks);
                unsigned new = (old << 2 | second << 1 | (gift == ((uint32_t)bits < errs))) % RECORDS;
                mine[PLACE(donor, witness)] = old ^ ((old ^ new) & -sees);
            }
        }
        cooperation += imitate(s, benefit);
    }
    return cooperation / generations;
}

double private_records(const uint8_t gives[][RECORDS], int strategies, double benefit, int generations,
                       const uint8_t is_bad[][RECORDS], double witnessing, double error) {
    if (is_bad) return play_privately(gives, is_bad, strategies, benefit, generations, witnessing, error);
    return play_privately(gives, 0, strategies, benefit, generations, witnessing, error);
}
