// What libFuzzer calls.
#include "tests/fuzz/choices.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  telegl::fuzz::Choices choices({data, size});
  telegl::fuzz::try_input(choices);
  return 0;
}
