// The bare simulator that bench/cosim.ts measures against: each Verilated core in a plain loop, with
// a source that is never idle, a sink that never stalls, and no checks. It reads the records of a
// one-mode design from a file, and prints how many beats left each core.
#include "prelude.h"

#include <cstdio>
#include <vector>

#include "design.h"
#include "records.h"

constexpr size_t wordsOf(size_t bytes) { return (bytes + 3) / 4; }

template <class Top>
void run(const std::vector<uint32_t>& records, size_t stride, bool decoder) {
    Top top;
    const auto tick = [&] {
        top.clk = 0;
        top.eval();
        top.clk = 1;
        top.eval();
    };
    top.rst = 1;
    tick();
    top.rst = 0;
    top.m_axis_tready = 1;
    const size_t field = decoder ? 1 + wordsOf(sizeof top.m_axis_tdata) : 1;
    size_t at = 0, sent = 0, received = 0;
    while (at < records.size() || received < sent) {
        while (at < records.size() && opOf(&records[at]) != Op::Beat) at += stride;
        top.s_axis_tvalid = at < records.size();
        if (top.s_axis_tvalid) {
            std::memcpy(&top.s_axis_tdata, &records[at + field], sizeof top.s_axis_tdata);
            top.s_axis_tlast = lastOf(&records[at]);
            if (top.s_axis_tready) at += stride, sent++;
        }
        received += top.m_axis_tvalid;
        tick();
    }
    std::printf("%zu\n", received);
}

int main(int, char** argv) {
    FILE* file = std::fopen(argv[1], "rb");
    if (!file) return 1;
    std::fseek(file, 0, SEEK_END);
    std::vector<uint32_t> records(std::ftell(file) / 4);
    std::rewind(file);
    if (std::fread(records.data(), 4, records.size(), file) != records.size()) return 1;
    const size_t stride = std::atoi(argv[2]);
    run<ENCODER>(records, stride, false);
    run<DECODER>(records, stride, true);
}
