// Precompiled once: reading these headers takes longer than compiling a small core.
#include <cstring>
#include <memory>

#include "verilated.h"
