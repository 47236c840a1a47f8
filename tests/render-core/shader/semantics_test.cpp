// What shaders compute, against the same work written in C++.
#include "machine.h"

namespace telegl::shader {
namespace {

TEST(Semantics, EachLaneTakesItsOwnBranches) {
  expect_results("",
                 "if (n < 3) r = 1; else if (n < 7) { r = 2; if (n == 5) r = 9; } else if (n++ == 8) r = n; "
                 "else r = -n;",
                 [](int n) {
                   return n < 3 ? 1 : n == 5 ? 9 : n < 7 ? 2 : n == 8 ? 9 : -n - 1;
                 });
  expect_results("", "bool b = n > 4 && r++ == 0 || (r += 10) < 0; r += b ? 100 : r++;",
                 [](int n) { return n > 4 ? 101 : 21; });
}

TEST(Semantics, EachLaneLeavesALoopInItsOwnTime) {
  for (const char* bound : {"9", "limit"}) {
    expect_results("uniform int limit = 9;",
                   fmt::format("int i; for (i = 0; i < {}; ++i) {{ if (i == 2) continue; if (i == n) break; "
                               "r += i; }} r = r * 100 + i;",
                               bound),
                   [](int n) {
                     const int last = n == 2 || n > 9 ? 9 : n;
                     return (last * (last - 1) / 2 - (last > 2 ? 2 : 0)) * 100 + last;
                   });
  }
  expect_results("", "do { if (++r == 3) continue; } while (r < n);", [](int n) { return std::max(n, 1); });
  expect_results("", "int a = 1, b = 2; while (n-- > 0) { int t = a; a = b; b = t; } r = a;",
                 [](int n) { return 1 + n % 2; });
  expect_results("", "for (int i = 0; i < 4; ++i) { r += 1; if (r < n) --i; }",
                 [](int n) { return 4 + std::max(n - 1, 0); });
  expect_results("", "for (int i = 0; i < 3; ++i) { int fresh; fresh += n; r += fresh; }",
                 [](int n) { return 3 * n; });
}

TEST(Semantics, AReturnLeavesEveryLoopOfItsFunctionAndNoOther) {
  expect_results(
      "int steps; int find(int n) { for (int i = 0; i < n; ++i) while (true) { if (++steps == 5) return i; "
      "break; } return -1; }",
      "for (int k = 0; k < n; k += 10) { steps = 0; r += find(n); } r = r * 100 + steps;", [](int n) {
        return n < 5 ? (n == 0 ? 0 : n - 100) : n > 10 ? 805 : 405;
      });
}

TEST(Semantics, ArgumentsAreCopiedInAndOutFromLeftToRight) {
  expect_results("int f(int a, out int b, inout int c) { b += a; c += a++; return a; }",
                 "int x[2]; float y = 50.0; int i; x[1] = 7; r = f(n + i++, y, x[i++]); r = r + int(y) * 100 "
                 "+ x[1] * 10000 + i * 1000000;",
                 [](int n) { return n + 1 + n * 100 + (7 + n) * 10000 + 2000000; });
}

TEST(Semantics, AnIndexOutOfRangeStaysInsideItsObject) {
  for (const int length : {5, 50})
    expect_results("",
                   fmt::format("int before = 1, a[{0}], after = 1; a[n - 3] = 7; a[n * 1000] += 1; r = a[{0} "
                               "- 1] * before * after;",
                               length),
                   [&](int n) { return (n < 3 || n - 3 >= length - 1 ? 7 : 0) + (n > 0); });
  expect_results("uniform ivec2 u[2] = ivec2[](ivec2(1, 2), ivec2(3, 4)); const int c[] = int[](10, 20, 30);",
                 "r = u[n / 2][n - n / 2 * 2] + c[n - 1];", [](int n) {
                   return (n < 4 ? n + 1 : 3 + n % 2) + (n == 1 ? 10 : n == 2 ? 20 : 30);
                 });
  expect_results("",
                 "ivec4 a = ivec4(1, 2, 3, 4); a.wzy[n] = 9; r = a.x + a.y * 10 + a.z * 100 + a.w * 1000;",
                 [](int n) { return n == 0   ? 9321
                                    : n == 1 ? 4921
                                             : 4391; });
}

TEST(Semantics, IntegersNeverTrap) {
  expect_results("", "r = 60 / (n - 3);", [](int n) { return n == 3 ? 0 : 60 / (n - 3); });
  expect_results("", "r = (-2147483647 - 1) / (n / 16 - 1);", [](int) { return INT32_MIN; });
  expect_results("", "r = int((v.x - 1.0) / 0.0) / 65536;", [](int n) {
    return n == 0 ? -32768 : n == 1 ? 0 : 32767;
  });
}

TEST(Semantics, DiscardedFragmentsStillFeedDerivatives) {
  const Outcome outcome = run_everywhere(
      "void main() { if (v.y == 1.0) discard; float h = v.y * v.y + 100.0 * v.y * v.z; gl_FragColor = "
      "vec4(dFdx(h), dFdy(h), 0, 0); }",
      numbered());
  EXPECT_EQ(outcome.discarded, 0x2222u);
  for (int n = 0; n < 16; ++n)
    EXPECT_EQ(outcome.colors[n], (Vec4{static_cast<float>((n % 4 < 2 ? 1 : 5) + 100 * (n >> 2)),
                                       static_cast<float>(100 * (n % 4)), 0, 0}));
  EXPECT_EQ(
      run_everywhere("void main() { gl_FragColor = v; for (int i; true; ++i) if (float(i) > v.x) discard; }",
                     numbered())
          .discarded,
      0xFFFFu);
}

TEST(Semantics, ADerivativeInADivergentBranchIsZeroOnlyIfItsNeighbourIsUnknown) {
  const Outcome outcome = run_everywhere(
      "void main() { if (v.y < 3.0) { float h = v.x; if (v.z > 1.0) h = sqrt(h * h) * 3.0;"
      "gl_FragColor = vec4(dFdx(v.x * 2.0), dFdx(h), 0, 0); } }",
      numbered());
  EXPECT_EQ(outcome.colors[8], (Vec4{2, 3, 0, 0}));
  EXPECT_EQ(outcome.colors[10], (Vec4{2, 0, 0, 0}));
}

TEST(Semantics, EachFormOfTextureFunctionFindsTheSamePlaceAndLevel) {
  const auto texels = [](const std::string& call) {
    return run_everywhere(
        "uniform sampler2D s; void main() { vec2 p = v.yz * 0.5 + 0.2; if (v.y > 0.0) gl_FragColor = " +
            call + "; }",
        numbered());
  };
  const Outcome at_second_level = texels("texture2DLod(s, p, 1.0)");
  EXPECT_FALSE(texels("texture2DLod(s, p, 0.0)") == at_second_level);
  EXPECT_TRUE(texels("texture2D(s, p)") == at_second_level);
  EXPECT_TRUE(texels("texture2DProj(s, vec3(p * 2.0, 2))") == at_second_level);
  EXPECT_TRUE(texels("texture2DGradARB(s, p, vec2(0.5, 0), vec2(0))") == at_second_level);
  EXPECT_TRUE(texels("texture2D(s, p, -0.75)") == texels("texture2DLod(s, p, 0.25)"));
}

TEST(Semantics, OneEndlessLoopEndsAtTheSameCountEverywhereAndLeavesLaterLoopsAlone) {
  const Outcome outcome = run_everywhere(
      "void main() { vec4 n; if (v.x == 1.0) do ++n.x; while (v.w > 0.0); while (n.y < v.x) ++n.y; "
      "gl_FragColor = n; }",
      numbered());
  EXPECT_TRUE(outcome.ran_out_of_iterations);
  EXPECT_EQ(outcome.colors[1], (Vec4{most_repeats + 1, 1, 0, 0}));
  EXPECT_EQ(outcome.colors[2], (Vec4{0, 2, 0, 0}));
}

TEST(Semantics, AnEndlessLoopEndsAfterItsCountOrWhenStopped) {
  on_every_machine(program_of("void main() { float n; for (;;) for (;v.w > 0.0;) { if (++n < 0.0) { "
                              "gl_FragColor.y = n; return; } "
                              "gl_FragColor.x = n; } }"),
                   [](Machine& machine, const std::string& name) {
                     machine.iterations = 1000;
                     const Outcome outcome = machine.run(numbered());
                     EXPECT_TRUE(outcome.ran_out_of_iterations) << name;
                     EXPECT_EQ(outcome.colors[15][0], 1001) << name;
                     machine.is_stopped = true;
                     EXPECT_EQ(machine.run(numbered()).colors[15][0], 1) << name;
                   });
}

}  // namespace
}  // namespace telegl::shader
