// The transcendental functions, against double precision. docs/shaders.md states these bounds.
#include <random>

#include "machine.h"

namespace telegl::shader {
namespace {

enum class Measure { absolute, relative };

struct Bound {
  const char* expression;  // Of v.x and v.y.
  double (*exact)(double, double);
  double low, high;  // For both. If the function is a logarithm, they are exponents of 2.
  Measure measure;
  double error;
};

TEST(Maths, EachFunctionIsWithinItsStatedError) {
  using enum Measure;
  const Bound bounds[] = {
      {"sin(v.x)", [](double x, double) { return std::sin(x); }, -10000, 10000, absolute, 2e-7},
      {"cos(v.x)", [](double x, double) { return std::cos(x); }, -10000, 10000, absolute, 2e-7},
      {"tan(v.x)", [](double x, double) { return std::tan(x); }, -1.57, 1.57, relative, 4e-7},
      {"asin(v.x)", [](double x, double) { return std::asin(x); }, -1, 1, absolute, 4e-7},
      {"acos(v.x)", [](double x, double) { return std::acos(x); }, -1, 1, absolute, 4e-7},
      {"atan(v.x)", [](double x, double) { return std::atan(x); }, -50, 50, absolute, 4e-7},
      {"atan(v.x, v.y)", [](double y, double x) { return std::atan2(y, x); }, -9, 9, absolute, 4e-7},
      {"exp2(v.x)", [](double x, double) { return std::exp2(x); }, -125, 127.99, relative, 2e-7},
      {"exp(v.x)", [](double x, double) { return std::exp(x); }, -10, 10, relative, 1e-6},
      {"log2(v.x)", [](double x, double) { return std::log2(x); }, -1, 1, relative, 4e-7},
      {"log(v.x)", [](double x, double) { return std::log(x); }, -125, 127, relative, 4e-7},
      {"pow(v.x, v.y)", [](double x, double y) { return std::pow(x, y); }, 0.1, 8, relative, 4e-6},
      {"sinh(v.x)", [](double x, double) { return std::sinh(x); }, 0.5, 10, relative, 1e-6},
      {"cosh(v.x)", [](double x, double) { return std::cosh(x); }, -10, 10, relative, 1e-6},
      {"tanh(v.x)", [](double x, double) { return std::tanh(x); }, -20, 20, absolute, 4e-7},
      {"asinh(v.x)", [](double x, double) { return std::asinh(x); }, -100, 100, absolute, 1e-6},
      {"acosh(v.x)", [](double x, double) { return std::acosh(x); }, 1, 100, absolute, 1e-6},
      {"atanh(v.x)", [](double x, double) { return std::atanh(x); }, -0.99, 0.99, absolute, 1e-6},
      {"inversesqrt(v.x)", [](double x, double) { return 1 / std::sqrt(x); }, 0.001, 1000, relative, 2e-7},
  };
  std::mt19937 random(1);
  for (const Bound& bound : bounds) {
    const auto program =
        program_of(fmt::format("void main() {{ gl_FragColor.x = {}; }}", bound.expression), 130);
    Machine machine(program, routine_of(*program, true), false);
    const auto draw = [&] {
      const double x = std::lerp(bound.low, bound.high, static_cast<double>(random()) / 0x1p32);
      return static_cast<float>(std::string_view(bound.expression).starts_with("log") ? std::exp2(x) : x);
    };
    double worst = 0;
    for (int trial = 0; trial < 2000; ++trial) {
      Block inputs;
      for (Vec4& input : inputs) input = {draw(), draw()};
      const Block results = machine.run(inputs).colors;
      for (size_t i = 0; i < inputs.size(); ++i) {
        const double exact = bound.exact(inputs[i][0], inputs[i][1]);
        const double error =
            std::abs(results[i][0] - exact) / (bound.measure == relative ? std::abs(exact) : 1);
        worst = error <= worst || std::isnan(worst) ? worst : error;
      }
    }
    EXPECT_LE(worst, bound.error) << bound.expression;
  }
}

TEST(Maths, SpecialValuesAreExact) {
  const auto value_of = [](const std::string& expression) {
    Block inputs;
    inputs.fill({0, 1, INFINITY, NAN});
    return run_everywhere(
               "void main() { float zero = v.x, one = v.y, huge = v.z, nan = v.w; gl_FragColor.x = " +
                   expression + "; }",
               inputs)
        .colors[0][0];
  };
  const std::pair<const char*, float> cases[] = {
      {"sin(zero)", 0},           {"cos(zero)", 1},
      {"exp2(one * 10.0)", 1024}, {"exp2(-huge)", 0},
      {"exp2(huge)", INFINITY},   {"log2(one / 8.0)", -3},
      {"log2(zero)", -INFINITY},  {"log2(huge)", INFINITY},
      {"pow(zero, one)", 0},      {"pow(zero, zero)", 1},
      {"pow(one, 99.0)", 1},      {"atan(zero, zero)", 0},
      {"acos(one)", 0},           {"ceil(-one / 2.0)", 0},
      {"floor(-one / 2.0)", -1},  {"min(nan, one)", 1},
      {"min(one, nan)", 1},       {"max(nan, one)", 1},
      {"max(one, nan)", 1},       {"clamp(nan, 0.0, 1.0)", 0},
  };
  for (const auto& [expression, value] : cases) EXPECT_EQ(value_of(expression), value) << expression;
  for (const char* expression :
       {"sin(nan)", "cos(huge)", "exp2(nan)", "log2(nan)", "log2(-one)", "atan(nan)", "asin(one + one)"})
    EXPECT_TRUE(std::isnan(value_of(expression))) << expression;
}

}  // namespace
}  // namespace telegl::shader
