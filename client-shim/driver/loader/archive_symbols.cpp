// What the archives inside the shim would otherwise take from the program. The names are not ours to choose.
#include <cstdio>

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {

// Debian compiles nghttp2 and libpng for executables, and so they expect `stderr` to lie beside their code.
// The linker's --wrap points them at this copy, which does.
extern FILE* __real_stderr;
FILE* __wrap_stderr = nullptr;

// zstd calls whichever tracing hooks it finds, and the program's are for another version. Zero declines a
// trace.
unsigned long long ZSTD_trace_compress_begin(const void*) { return 0; }
unsigned long long ZSTD_trace_decompress_begin(const void*) { return 0; }
void ZSTD_trace_compress_end(unsigned long long, const void*) {}
void ZSTD_trace_decompress_end(unsigned long long, const void*) {}
}
// NOLINTEND(readability-identifier-naming)

namespace {

// Before any other constructor.
[[gnu::constructor(101)]] void copy_stderr() { __wrap_stderr = __real_stderr; }

}  // namespace
