#include "render-core/shader/run/compiled_stage.h"

#include <fmt/format.h>

#include <fstream>

#include "render-core/quota/work_owner.h"
#include "render-core/shader/ir/builder.h"
#include "render-core/shader/passes/passes.h"
#include "render-core/vector/fast_paths.h"

namespace telegl::shader {
namespace {

std::filesystem::path dump_folder;

void dump(const Routine& routine, const Executor& executor, glsl::Stage stage) {
  static std::atomic<uint64_t> count = 0;
  std::filesystem::path path = dump_folder / fmt::format("{:04}-{}", ++count, glsl::name_of(stage));
  std::ofstream(path.replace_extension("txt")) << print(routine);
  if (const std::span code = executor.machine_code; !code.empty())
    std::ofstream(path.replace_extension("bin"), std::ios::binary)
        .write(reinterpret_cast<const char*>(code.data()), static_cast<std::streamsize>(code.size()));
}

// Its vertices lie nowhere, it emits none, and its fragments are discarded.
Routine routine_that_draws_nothing(const Specialization& specialization) {
  Builder build(true);
  for (uint32_t output = 0; const Signal signal : specialization.outputs)
    build.add({Op::output, {build.truth(signal.port == Port::discarded)}, output++});
  build.add(Op::store_mask, build.truth(true));
  build.add(Op::store_private, build.bits(0), build.bits(0), build.bits(0));
  return {.code = build.take_code(), .outputs = specialization.outputs, .private_count = 1};
}

}  // namespace

void dump_routines_to(std::filesystem::path folder) { dump_folder = std::move(folder); }

CompiledStage::CompiledStage(const glsl::Program& program, glsl::Stage stage,
                             const Specialization& specialization) {
  try {
    routine = lower(program, stage, specialization, true);
  } catch (const glsl::Error& error) {
    refusal = error.reason;
    routine = routine_that_draws_nothing(specialization);
  }
  checkpoint();
  optimize(routine);
  checkpoint();
  executor = make_machine_code(routine);
  if (!executor) executor = make_interpreter(routine);
  if (!dump_folder.empty()) dump(routine, *executor, stage);
  routine.code = std::vector<Instruction>();
}

Invoker::Invoker(const BoundStage& bound) : bound_(bound), executor_(*bound.stage.executor) {
  static constinit const std::atomic<bool> never = false;
  const size_t inputs = bound.stage.routine.inputs.size(), outputs = bound.stage.routine.outputs.size();
  if (const size_t count = inputs + outputs + executor_.scratch_rows; count > own_rows_.size()) {
    more_rows_ = std::make_unique_for_overwrite<Row[]>(count);
    rows_ = more_rows_.get();
  }
  const std::atomic<bool>* gone = WorkOwner::current().gone;
  frame_ = {bound.uniforms, rows_, rows_ + inputs, rows_ + inputs + outputs, gone ? gone : &never};
  if (!executor_.machine_code.empty()) fast_paths::note(FastPath::machine_code);
}

void Invoker::count_iterations() {
  frame_.iterations_left = most_iterations;
  if (frame_.has_cut_loop) bound_.has_cut_loop = true;
  checkpoint();
}

}  // namespace telegl::shader
