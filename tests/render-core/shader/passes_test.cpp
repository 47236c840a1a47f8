// That each optimization happens, and that the validator finds what is wrong.
#include "machine.h"

namespace telegl::shader {
namespace {

Routine optimized(const std::string& text) { return routine_of(*program_of(text), true); }
auto count(const Routine& routine, Op op) { return std::ranges::count(routine.code, op, &Instruction::op); }

TEST(Passes, ShareFoldAndDropWork) {
  const Routine routine = optimized(
      "float twice(float x) { return x + x; } void main() { float idle = sin(v.y), k = 3.0; gl_FragColor.x = "
      "twice(v.x) * twice(k) + twice(v.x) * 1.0; }");
  EXPECT_THAT(print(routine), testing::ContainsRegex("for each vector:\n"
                                                     "  %. = add input.0. input.0.\n"
                                                     "  %. = multiply %. 6f\n"
                                                     "  %. = add %. %.\n"
                                                     "  output.0. %.\n"));
}

TEST(Passes, UniformWorkIsDoneOnceADraw) {
  const Routine routine =
      optimized("uniform float angle; void main() { gl_FragColor = v * sin(angle * 2.0); }");
  EXPECT_EQ(std::ranges::count(routine.code, Nature::pure,
                               [](const Instruction& each) { return each.row().nature; }),
            4);
  EXPECT_GT(routine.per_draw.size(), 20u);
}

TEST(Passes, ShortLoopsAreUnrolledAndLongOnesAreNot) {
  const auto loop_of = [](int length) {
    return optimized(fmt::format(
        "uniform vec4 w[{0}]; void main() {{ for (int i = 0; i < {0}; ++i) gl_FragColor += v * w[i]; }}",
        length));
  };
  EXPECT_EQ(count(loop_of(8), Op::loop) + count(loop_of(8), Op::load_uniform), 0);
  EXPECT_EQ(count(loop_of(100), Op::loop), 1);
}

TEST(Passes, AUniformLoopKeepsItsCounterUniformEvenUnderADivergentBranch) {
  const Routine routine = optimized(
      "uniform int n; uniform float w[99]; void main() { if (v.x > 0.0) for (int i = 0; i < n; ++i) "
      "gl_FragColor.x += w[i] * v.y; }");
  const auto load = std::ranges::find(routine.code, Op::load_uniform, &Instruction::op);
  ASSERT_NE(load, routine.code.end());
  EXPECT_TRUE(find_uniform_values(routine)[load - routine.code.begin()]);
}

TEST(Passes, OnlyCostlyWorkIsBranchedAround) {
  EXPECT_EQ(count(optimized("void main() { if (v.x > 0.0) gl_FragColor = v * v; }"), Op::guard), 0);
  EXPECT_EQ(count(optimized("void main() { if (v.x > 0.0) gl_FragColor = sin(v); }"), Op::guard), 1);
}

TEST(Passes, AVaryingThatIsNeverReadIsNotComputed) {
  const std::string varyings = "varying float read, unread;";
  const auto program =
      glsl::linked(
          {glsl::vertex(varyings +
                        "void main() { gl_Position = gl_Vertex; read = 1.0; unread = sqrt(gl_Vertex.x); }"),
           glsl::fragment(varyings + "void main() { gl_FragColor.x = read; }")})
          .program;
  Routine routine = lower(*program, glsl::Stage::vertex, {{{Port::position, 1}, {Port::varying}}}, true);
  optimize(routine);
  EXPECT_THAT(routine.inputs, testing::ElementsAre(Signal{Port::attribute, 1}));
  EXPECT_EQ(count(routine, Op::sqrt), 0);
}

TEST(Validator, NamesWhatIsWrong) {
  const Instruction zero{Op::constant};
  const std::pair<std::vector<Instruction>, const char*> cases[] = {
      {{zero, {Op::add, {0, 1}}}, "%1, add: an operand has no value here"},
      {{zero, {Op::loop}, {Op::sqrt, {0}}, {Op::repeat_while, {0, 0}}, {Op::sqrt, {2}}},
       "%4, sqrt: an operand has no value here"},
      {{zero, {Op::output, {0}}}, "%1, output: its immediate is out of range"},
      {{zero, {Op::load_private, {0, 0}}}, "%1, load_private: its immediate is out of range"},
      {{zero, {Op::guard, {0}}, {Op::repeat_while, {0, 0}}}, "%2, repeat_while: it has no loop"},
      {{zero, {Op::loop}, {Op::assign, {0, 0}}}, "%2, assign: only a variable can be assigned to"},
      {{zero, {Op::next_word, {0}}}, "%1, next_word: it does not follow its load"},
      {{zero, {Op::guard, {0}}}, "%1 has no end"},
  };
  for (const auto& [code, fault] : cases) EXPECT_EQ(validate({code}), fault);
}

}  // namespace
}  // namespace telegl::shader
