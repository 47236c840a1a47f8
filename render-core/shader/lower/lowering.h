// The walk over a stage's tree that writes its routine.
#pragma once

#include "render-core/shader/lower/lower.h"
#include "render-core/shader/lower/places.h"
#include "render-core/shader/lower/survey.h"

namespace telegl::shader {

namespace limits {
// Linking has refused what is clearly past these.
inline constexpr size_t instructions = 1 << 21;
inline constexpr size_t lowering_work =
    1 << 24;                                 // The components of every expression, once inlined and unrolled.
inline constexpr int lowering_depth = 2500;  // Of calls, statements and expressions together.
}  // namespace limits

class Lowering {
 public:
  Lowering(const glsl::Program& program, glsl::Stage stage, const Specialization& specialization,
           bool optimizes);
  Routine run();

 private:
  using Expression = glsl::Expression;
  using Statement = glsl::Statement;

  // The slots by which jumps become conditions.
  struct Jumps {
    Slot skipping;  // A jump has been taken, and has not yet landed.
    Slot returned;
    Slot broken;  // Out of the innermost loop.
    Place result;
    Slot left_switch = 0;  // The innermost.
  };

  // A component of a variable, or else a constant.
  struct OutputSource {
    const glsl::Variable* variable = nullptr;
    uint32_t component = 0;
    uint32_t bits = 0;
  };

  // One level of the walk, and so much of its work.
  class Step {
   public:
    Step(Lowering& lowering, size_t work);
    Step(const Step&) = delete;
    ~Step() { --lowering_.depth_; }

   private:
    Lowering& lowering_;
  };

  // lower.cpp
  void declare(const glsl::Variable& variable, size_t size, std::span<const Value> values);
  void declare_global(const glsl::Global& global);

  // interface.cpp
  Values first_values(const glsl::Global& global);
  void find_outputs();
  Values output_values();
  void write_outputs();
  void reserve_emitted_vertices();
  void emit_vertex();
  void write_emitted_count();

  // statements.cpp
  void run(const Statement& statement);
  void run_all(std::span<const Statement* const> statements);
  void run_selection(const Statement& selection);
  void run_declaration(const Statement& declaration);
  void run_switch(const Statement& cases);
  void declare_for_cases(const Statement& cases);
  void run_loop(const Statement& loop);
  void run_unrolled(const Statement& loop, int iterations);
  void run_repeated(const Statement& loop);
  Value run_iteration(const Statement& loop);
  int iterations_to_unroll(const Statement& loop);
  void jump(Slot reason);
  Values run_function(const glsl::Function& function);

  // expressions.cpp
  Values evaluate(const Expression& expression);
  Place place_of(const Expression& expression);
  Values choose(const Expression& conditional);
  Values assign(const Expression& expression);
  Values call(const Expression& expression);
  Values construct(const Expression& expression);
  Values converted(Values values, glsl::Scalar from, glsl::Scalar to);

  // operations.cpp
  Values operate(const Expression& expression, std::span<const Values> operands);
  Value operate_on_component(glsl::Operation operation, glsl::Scalar scalar, Value a, Value b);
  Value operate_on_floats(glsl::Operation operation, Value a, Value b);
  Value operate_on_integers(glsl::Operation operation, bool is_signed, Value a, Value b);
  Values multiply_matrices(const Values& left, const Values& right, size_t inner);

  // textures.cpp
  Values use_texture(const Expression& expression, std::span<const Values> operands);
  uint32_t first_sampler_word() const {
    return routine_.first_block_address + 2 * static_cast<uint32_t>(routine_.block_words.size());
  }

  const glsl::Program& program_;
  const glsl::Stage stage_kind_;
  const glsl::LinkedStage& stage_;
  const Specialization& specialization_;
  const bool optimizes_;
  Routine routine_;
  Builder build_{optimizes_};
  Flow flow_{build_};
  Places places_{build_, flow_, routine_, program_};
  Surveys surveys_{stage_};

  std::unordered_map<const glsl::Variable*, Place> variables_;
  Slot discarded_ = flow_.add_slot(build_.truth(false));
  std::vector<OutputSource> output_sources_;  // For each of the specialization's outputs.
  // Of a geometry shader.
  Slot emitted_count_ = flow_.add_slot(build_.bits(0));
  Slot starts_strip_ = flow_.add_slot(build_.truth(true));
  Place emitted_count_row_{}, emitted_vertices_{};
  std::set<const glsl::Variable*> declared_for_cases_;
  Jumps jumps_{};
  size_t unrolled_copies_ = 1;  // Of the code at hand.
  size_t work_ = 0;
  int depth_ = 0;
};

}  // namespace telegl::shader
