// A core as the harness sees it: pins and a clock. Nothing here depends on the design or on
// Verilator, so the harness is compiled once and serves every design.
#pragma once

#include <cstdint>
#include <memory>

// The widest tdata is a frame of 255 + 5 symbols: 520 bits.
constexpr int MAX_WORDS = 17;

// What one side of an AXI4-Stream carries. The lowest word of data comes first.
struct Payload {
    uint32_t last, id, user;
    uint32_t data[MAX_WORDS];
};

struct Inputs {
    bool rst, valid, ready;
    Payload beat;
};

struct Outputs {
    bool valid, ready;
    Payload beat;
};

// Where to write a waveform, and from which clock. There is none without a path.
struct Trace {
    const char* path;
    uint64_t from;
};

class Core {
public:
    virtual ~Core() = default;
    // One clock: applies the inputs, then reads the outputs before and after the rising edge.
    virtual void tick(uint64_t clock, const Inputs& in, Outputs& before, Outputs& after) = 0;
};

// What the registers of the next core hold at power-up: 0 zeros, 1 ones, 2 random. In runtime.cpp.
void setPowerUp(int fill, uint32_t seed);

// In cores.cpp, which is compiled with each design.
std::unique_ptr<Core> makeCore(bool decoder, const Trace& trace);
