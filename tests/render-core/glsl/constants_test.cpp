// The values of constant expressions, which also test the built-in functions' definitions.
#include <cmath>
#include <numbers>

#include "sources.h"

namespace telegl::glsl {
namespace {

struct Case {
  const char* type;
  const char* expression;
  std::vector<double> value;
};

void expect_values(std::initializer_list<Case> cases, double tolerance = 0) {
  for (const auto& [type, expression, value] : cases)
    EXPECT_THAT(last_constant(fragment(
                    fmt::format("struct S {{ int a; vec2 b; }}; const {} c = {};", type, expression))),
                testing::Pointwise(testing::DoubleNear(tolerance), value))
        << expression;
}

TEST(Constants, OperatorsHaveTheirPrecedencesAndTypes) {
  expect_values({
      {"int", "1 + 2 * 3 - 8 / 3 - -1", {6}},
      {"float", "1 / 2 + 1 / 2.0", {0.5}},
      {"float", "16777216.0 + 1.0", {16777216}},
      {"bool", "1 < 2 == 2.0 >= 2 && !false || false ^^ false", {1}},
      {"int", "false ? 1 : true ? 2 : 3", {2}},
      {"vec3", "ivec3(1, 2, 3) * 0.5 + vec3(1)", {1.5, 2, 2.5}},
      {"vec3", "mat2x3(1, 2, 3, 4, 5, 6) * vec2(1, 10)", {41, 52, 63}},
      {"vec2", "vec3(1, 10, 100) * mat2x3(1, 2, 3, 4, 5, 6)", {321, 654}},
      {"mat2", "mat3x2(1, 2, 3, 4, 5, 6) * mat2x3(1, 0, 0, 0, 1, 1)", {1, 2, 8, 10}},
      {"bool", "S(1, vec2(2)) == S(1, vec2(2, 2)) && int[](1, 2) != int[2](1, 3)", {1}},
  });
}

TEST(Constants, NothingIsUndefined) {
  expect_values({
      {"ivec3", "ivec3(1 / 0, 2147483647 + 1, 65537 * 65537)", {0, -2147483648., 131073}},
      {"ivec2", "ivec2((-2147483647 - 1) / -1, 0xFFFFFFFF)", {-2147483648., -1}},
      {"ivec4", "ivec4(1e30, -1e999, 0.0 / 0.0, -1.9)", {2147483647, -2147483648., 0, -1}},
      {"bvec2", "bvec2(1e-999, 0.0001e99999999999 > 3e38)", {0, 1}},
  });
}

TEST(Constants, ConstructorsAndSelectors) {
  expect_values({
      {"vec4", "vec4(true, ivec2(2, 3), vec3(4, 5, 6))", {1, 2, 3, 4}},
      {"bvec2", "bvec2(0.5, 0)", {1, 0}},
      {"mat2x3", "mat2x3(2)", {2, 0, 0, 0, 2, 0}},
      {"mat3", "mat3(mat2(1, 2, 3, 4))", {1, 2, 0, 3, 4, 0, 0, 0, 1}},
      {"mat2", "mat2(mat3(1, 2, 3, 4, 5, 6, 7, 8, 9))", {1, 2, 4, 5}},
      {"vec4", "vec3(1, 2, 3).bgr.sspt", {3, 3, 1, 2}},
      {"float", "S[](S(1, vec2(2, 3)), S(4, vec2(5, 6)))[1].b[0]", {5}},
      {"int", "float[](1, 2, 3).length() + gl_MaxLights", {11}},
  });
}

TEST(Constants, BuiltInFunctionsFollowTheirEquations) {
  using std::numbers::pi;
  expect_values(
      {
          {"vec2", "vec2(radians(180.0), degrees(1.0) / 180.0)", {pi, 1 / pi}},
          {"vec3", "vec3(sin(1.0), cos(1.0), tan(1.0))", {std::sin(1), std::cos(1), std::tan(1)}},
          {"vec4",
           "vec4(asin(1.0), acos(-1.0), atan(1.0), atan(1.0, -1.0))",
           {pi / 2, pi, pi / 4, 3 * pi / 4}},
          {"vec4", "vec4(pow(2.0, 3.0), exp(1.0), log(2.0), exp2(-1.0))", {8, std::exp(1), std::log(2), 0.5}},
          {"vec3", "vec3(log2(8.0), sqrt(9.0), inversesqrt(4.0))", {3, 3, 0.5}},
          {"vec4", "vec4(abs(-2.0), floor(-1.5), ceil(-1.5), fract(-1.25))", {2, -2, -1, 0.75}},
          {"vec4", "vec4(sign(vec3(-2, 0, 2)), sign(-0.1))", {-1, 0, 1, -1}},
          {"vec2", "mod(vec2(-1, 7), 3.0)", {2, 1}},
          {"vec3", "clamp(vec3(-1, 0.5, 2), 0.0, 1.0)", {0, 0.5, 1}},
          {"vec2", "mix(vec2(0, 10), vec2(4, 20), 0.25)", {1, 12.5}},
          {"vec4", "vec4(step(1.0, vec3(0, 1, 2)), step(1.0, 1.0))", {0, 1, 1, 1}},
          {"vec3", "smoothstep(0.0, 4.0, vec3(-1, 1, 5))", {0, 0.15625, 1}},
          {"vec3", "vec3(length(vec2(3, 4)), distance(1.0, 3.0), dot(vec2(1, 2), vec2(3, 4)))", {5, 2, 11}},
          {"vec3", "cross(vec3(1, 2, 3), vec3(4, 5, 6))", {-3, 6, -3}},
          {"vec2", "normalize(vec2(3, -4))", {0.6, -0.8}},
          {"vec2", "faceforward(vec2(1, 2), vec2(1, 0), vec2(1, 0))", {-1, -2}},
          {"vec2", "reflect(vec2(1, -1), vec2(0, 1))", {1, 1}},
          {"vec2", "refract(vec2(0.8, -0.6), vec2(0, 1), 0.75)", {0.6, -0.8}},
          {"vec2", "refract(vec2(0.8, -0.6), vec2(0, 1), 2.0)", {0, 0}},
          {"mat2", "matrixCompMult(mat2(1, 2, 3, 4), mat2(2))", {2, 0, 0, 8}},
          {"mat3x2", "outerProduct(vec2(1, 2), vec3(1, 2, 3))", {1, 2, 2, 4, 3, 6}},
          {"mat3x2", "transpose(mat2x3(1, 2, 3, 4, 5, 6))", {1, 4, 2, 5, 3, 6}},
          {"bvec3", "not(lessThanEqual(ivec3(1, 2, 3), ivec3(2)))", {0, 0, 1}},
          {"bvec2", "bvec2(any(bvec2(0, 1)), all(bvec2(0, 1)))", {1, 0}},
          {"float", "fwidth(3.0)", {0}},
      },
      1e-6);
}

TEST(Constants, WhatDependsOnARunIsNotOne) {
  for (const char* value : {"u", "f()", "noise1(1.0)", "ftransform().x", "texture2D(s, vec2(0)).x",
                            "(1.0, 2.0)", "true ? 1.0 : u"})
    EXPECT_THAT(
        vertex(fmt::format(
            "uniform float u = 1.0; uniform sampler2D s; float f() {{ return 1.0; }} const float c = {};",
            value)),
        FailsWith("the initializer of 'c' must be a constant expression"));
  EXPECT_THAT(vertex("const float c = sqrt(4.0);", 110), FailsWith("must be a constant expression"));
}

}  // namespace
}  // namespace telegl::glsl
