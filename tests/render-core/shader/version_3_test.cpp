// What GLSL 3.30 adds, against the same work written in C++.
#include "machine.h"

namespace telegl::shader {
namespace {

// `expression` is a uint, of the uints a and b. It is also folded, for some of the same operands.
void expect_bits(const std::string& expression, const std::function<uint32_t(uint32_t, uint32_t)>& expected) {
  constexpr uint32_t edges[] = {0,          1,          2,          3,          33,         0x3C00,
                                0x7FFFFFFF, 0x80000000, 0x80000001, 0xFFFFFFFF, 0x4B000001, 0x477FF000,
                                0x33800000, 0x9E3779B9, 0xC0200000, 0x4F800000};
  const LinkedProgram program =
      program_of("void main() { uint a = uint(v.x) << 16 | uint(v.y), b = uint(v.z) << 16 | uint(v.w), r = " +
                     expression + "; gl_FragColor = vec4(r >> 16, r & 0xFFFFu, 0, 0); }",
                 330);
  const auto halves = [](uint32_t a, uint32_t b) {
    return Vec4{static_cast<float>(a >> 16), static_cast<float>(a & 0xFFFF), static_cast<float>(b >> 16),
                static_cast<float>(b & 0xFFFF)};
  };
  on_every_machine(program, [&](Machine& machine, const std::string& name) {
    for (const uint32_t b : edges) {
      Block inputs;
      std::ranges::transform(edges, inputs.begin(), [&](uint32_t a) { return halves(a, b); });
      const Block results = machine.run(inputs).colors;
      for (size_t i = 0; i < results.size(); ++i)
        ASSERT_EQ(results[i], halves(expected(edges[i], b), 0))
            << expression << " of " << edges[i] << ", " << b << " on " << name;
    }
  });
  for (size_t i = 0; i < std::size(edges); ++i) {
    const uint32_t a = edges[i], b = edges[(7 * i + 3) % std::size(edges)];
    const auto text =
        fmt::format("#extension all : warn\nconst uint a = {}u, b = {}u, r = {};", a, b, expression);
    EXPECT_THAT(glsl::last_constant(glsl::fragment(text, 330)), testing::ElementsAre(expected(a, b))) << text;
  }
}

int64_t as_int(uint32_t bits) { return static_cast<int32_t>(bits); }
float as_float(uint32_t bits) { return std::bit_cast<float>(bits); }
uint32_t bits_of(float number) { return std::bit_cast<uint32_t>(number); }

TEST(Integers, DivideCompareAndShiftByTheirSignedness) {
  expect_bits("a / b", [](uint32_t a, uint32_t b) { return b == 0 ? 0 : a / b; });
  expect_bits("a % b + a / 16u", [](uint32_t a, uint32_t b) { return (b == 0 ? a : a % b) + a / 16; });
  expect_bits("uint(int(a) % int(b))",
              [](uint32_t a, uint32_t b) { return b == 0 ? a : as_int(a) % as_int(b); });
  expect_bits("uint(a < b) + 2u * uint(int(a) <= int(b))",
              [](uint32_t a, uint32_t b) { return (a < b) + 2 * (as_int(a) <= as_int(b)); });
  expect_bits("max(a, b) - min(a, b) * b",
              [](uint32_t a, uint32_t b) { return std::max(a, b) - std::min(a, b) * b; });
  expect_bits("(a >> b) ^ ~(a << int(b))",
              [](uint32_t a, uint32_t b) { return a >> (b & 31) ^ ~(a << (b & 31)); });
  expect_bits("uint(abs(int(a)) | (sign(int(b)) & int(a) >> b))", [](uint32_t a, uint32_t b) {
    return std::abs(as_int(a)) | (std::clamp<int64_t>(as_int(b), -1, 1) & as_int(a) >> (b & 31));
  });
}

TEST(Integers, ConvertWithRoundingAndSaturation) {
  expect_bits("floatBitsToUint(float(a))",
              [](uint32_t a, uint32_t) { return bits_of(static_cast<float>(a)); });
  expect_bits("uint(uintBitsToFloat(a) * 0.75)", [](uint32_t a, uint32_t) {
    const float x = as_float(a) * 0.75f;
    return x >= 0x1p32f ? UINT32_MAX : x > 0 ? static_cast<uint32_t>(x) : 0;
  });
  expect_bits(
      "floatBitsToUint(roundEven(float(int(a)) / 2.0)) ^ floatBitsToUint(trunc(float(int(b)) / 2.0)) >> 1",
      [](uint32_t a, uint32_t b) {
        return bits_of(std::nearbyint(static_cast<float>(as_int(a)) / 2)) ^
               bits_of(std::trunc(static_cast<float>(as_int(b)) / 2)) >> 1;
      });
}

TEST(Packing, RoundsHalvesToEvenAndKeepsEveryHalf) {
  const auto packed = [](const char* pair) {
    return glsl::last_constant(
        glsl::vertex(fmt::format("const uint r = packHalf2x16(vec2({}));", pair), 300))[0];
  };
  EXPECT_EQ(packed("1.0, -2.0"), 0xC0003C00);
  EXPECT_EQ(packed("65519.0, 65520.0"), 0x7C007BFF);
  EXPECT_EQ(packed("2049.0, 2051.0"), 0x68026800);
  EXPECT_EQ(packed("5.9604645e-8, -2.9e-8"), 0x80000001);
  expect_bits("packHalf2x16(unpackHalf2x16(a & 0xFBFFFBFFu))",
              [](uint32_t a, uint32_t) { return a & 0xFBFFFBFF; });
  expect_bits("packUnorm4x8(unpackUnorm4x8(a)) - packSnorm2x16(unpackSnorm2x16(b | 0x10001u))",
              [](uint32_t a, uint32_t b) { return a - (b | 0x10001); });
}

TEST(Matrices, TimesTheirInversesAreTheIdentity) {
  for (const char* type : {"mat2", "mat3", "mat4"}) {
    const Outcome outcome = run_everywhere(
        fmt::format("void main() {{ {0} m = {0}(mat4(v + 20.0, 1, -9, 2, 3, v.wzyx * 0.5 + vec4(0, 0, 30, "
                    "0), 2, 1, v.y, -15));"
                    "mat4 e = mat4(m * inverse(m)) - mat4(1); gl_FragColor = abs(e[0]) + abs(e[1]) + "
                    "abs(e[2]) + abs(e[3]);"
                    "gl_FragColor.x += abs(determinant(m) * determinant(inverse(m)) - 1.0); }}",
                    type),
        numbered(), 150);
    for (const Vec4& errors : outcome.colors) EXPECT_THAT(errors, testing::Each(testing::Lt(1e-5))) << type;
  }
}

TEST(Switches, FallThroughAndBreakInEachLane) {
  expect_results(
      "",
      "switch (n) { case 1: r += 1; case 2: case 9: r += 10; break; default: r += 100; if (n > 11) break; "
      "case 4: r += 1000; }",
      [](int n) {
        return n == 1 ? 11 : n == 2 || n == 9 ? 10 : n == 4 ? 1000 : n > 11 ? 100 : 1100;
      },
      130);
  expect_results(
      "", "switch (n & 1) { case 0: int a = 5, b = 2; case 1: a += n; r = a + b; }",
      [](int n) { return n % 2 == 0 ? n + 7 : n; }, 130);
  expect_results(
      "uniform int three = 3; int f(int n) { switch (n) { case 3: return 50; } return 0; }",
      "for (int i = 0; i < three; ++i) { switch (n - i) { case 0: continue; case 1: for (;;) break; r += 10; "
      "break; } r++; } r += f(n);",
      [](int n) { return 3 - (n < 3) + (n >= 1 && n <= 3 ? 10 : 0) + (n == 3 ? 50 : 0); }, 130);
}

// Each word of a block holds a quarter of its own number.
TEST(UniformBlocks, AreReadAsStd140LaysThemOut) {
  const std::string block =
      "struct S { float f; mat2x3 m; }; uniform B { float a; vec3 b; vec2 c[3]; layout(row_major) S s[2]; "
      "mat2 m; bool t; } u[2];";
  expect_results(
      block, "r = int(4.0 * (u[0].b.z + u[1].c[n].y)) + int(u[0].t);",
      [](int n) { return 6 + 9 + 4 * std::min(n, 2) + 1; }, 150);
  expect_results(
      block, "r = int(4.0 * u[1].s[n & 1].m[n >> 1 & 1].zyx[n >> 2]);",
      [](int n) { return 20 + 16 * (n & 1) + 4 + (n >> 1 & 1) + 4 * (2 - std::min(n >> 2, 2)); }, 150);
  expect_results(
      block, "S s = u[0].s[1]; mat2 m = u[0].m; r = int(4.0 * (s.m[1].y + m[n & 1].y));",
      [](int n) { return 45 + 53 + 4 * (n & 1); }, 150);
}

TEST(UniformBlocks, AreReadOnceADrawWhereTheAddressIsUniform) {
  const auto loads_of = [](const char* index) {
    const auto text = fmt::format(
        "uniform int i; uniform B {{ vec4 a[9]; }}; void main() {{ gl_FragColor = a[{}] * v; }}", index);
    return std::ranges::count(routine_of(*program_of(text, 140), true).code, Op::load_block,
                              &Instruction::op);
  };
  EXPECT_EQ(loads_of("2"), 0);
  EXPECT_EQ(loads_of("i + 1"), 0);
  EXPECT_EQ(loads_of("int(v.x)"), 4);
}

TEST(GeometryShaders, EmitEachLanesOwnStripsUpToTheirLimit) {
  const Outcome outcome = run_everywhere(geometry_program_of(R"(
      layout(points) in; layout(line_strip, max_vertices = 5) out; in vec4 given[]; out vec4 color;
      void main() { for (int i = 0; i < int(given[0].x); ++i) { color.x = i; EmitVertex(); if (i % 2 == 1) EndPrimitive(); } })"),
                                         numbered());
  for (int n = 0; n < 16; ++n) {
    const int count = std::min(n, 5);
    EXPECT_EQ(outcome.strips[n], std::string("|-|-|").substr(0, count));
    EXPECT_EQ(outcome.colors[n][0], (count * count * count - count) / 3);
  }
}

TEST(Halves, WidenAlikeInEveryExecutor) {
  const LinkedProgram program = program_of("void main() { gl_FragColor = vec4(int(v.x)); }");
  Routine routine = routine_of(*program, true);
  std::ranges::find(routine.code, Op::to_float, &Instruction::op)->op = Op::widen_half;
  Block inputs{};
  const std::pair<int, float> cases[] = {
      {0x13C00, 1}, {0xC100, -2.5}, {1, 0x1p-24f}, {0x7BFF, 65504}, {0xFC00, -INFINITY}};
  for (size_t i = 0; i < inputs.size(); ++i) inputs[i][0] = static_cast<float>(cases[i % 5].first);
  for (const std::string_view target : supported_vector_targets()) {
    ASSERT_TRUE(select_vector_target(target));
    const Block results = Machine(program, routine, target.starts_with("avx")).run(inputs).colors;
    for (size_t i = 0; i < inputs.size(); ++i) EXPECT_EQ(results[i][0], cases[i % 5].second) << target;
    EXPECT_EQ(Machine(program, routine, false).run(inputs).colors, results);
  }
}

}  // namespace
}  // namespace telegl::shader
