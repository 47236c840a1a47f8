// Runs a routine on one vector of invocations. The interpreter is the reference, and the emitter gives the
// same bits.
#pragma once

#include <atomic>
#include <memory>

#include "render-core/shader/ir/routine.h"

namespace telegl::shader {

// One word for each lane. A narrower vector uses the first of them. Each four lanes of fragments are a quad:
// its lower left and right, and then its upper.
struct alignas(64) Row {
  std::array<uint32_t, 16> lanes;
};

// A loop ends once it has repeated this often with no other loop within it running.
inline constexpr int32_t most_repeats = 1 << 20;
// And all of a vector's loops end after this many repeats in all, which leaves as many for each of its lanes.
inline constexpr int32_t most_iterations = 16 * most_repeats;

struct Frame {
  const uint32_t* uniforms;  // From complete_uniforms(), with their padding.
  const Row* inputs;
  Row* outputs;
  Row* scratch;                         // The executor says how many rows. They may hold anything.
  const std::atomic<bool>* is_stopped;  // Once it is set, every loop ends.
  int32_t iterations_left = most_iterations;
  int32_t repeats_left = 0;
  bool has_cut_loop = false;
};

// The scratch memory starts with these rows, and goes on with the executor's own.
namespace scratch_row {
inline constexpr uint32_t store_mask = 0;
inline constexpr uint32_t private_memory = 1;
}  // namespace scratch_row

class Executor {
 public:
  virtual ~Executor() = default;
  // Any number of threads may call it at once, each with a frame of its own.
  virtual void run(Frame& frame) const = 0;

  size_t lanes;
  size_t scratch_rows;
  std::span<const uint8_t> machine_code;  // An interpreter has none.
};

// Both take a routine that is valid, for the current vector target.
std::unique_ptr<Executor> make_interpreter(const Routine& routine);
// Null if the target has no emitter, or the system allows no executable memory.
std::unique_ptr<Executor> make_machine_code(const Routine& routine);

}  // namespace telegl::shader
