// Verilator's own library, compiled once for all designs.
#include "verilated.cpp"
#if VERILATOR_VERSION_INTEGER >= 5000000
#include "verilated_threads.cpp"
#endif

#include "core.h"

double sc_time_stamp() { return 0; }

void setPowerUp(int fill, uint32_t seed) {
#if VERILATOR_VERSION_INTEGER >= 5000000
    // By default it would start an idle thread for each processor.
    static const bool once = (Verilated::threadContextp()->threads(1), true);
    (void)once;
#endif
    Verilated::randReset(fill);
    // Verilator takes 0 to mean "choose one", and a run must repeat.
    Verilated::randSeed(static_cast<int>(seed >> 1 | 1));
}
