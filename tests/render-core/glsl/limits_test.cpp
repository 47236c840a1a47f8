// Source that would take without bound is refused with a reason, and source just within a limit is not.
#include "sources.h"

namespace telegl::glsl {
namespace {

// `first`, and then `next` for each number from 1, with that number as {0} and the one before as {1}.
std::string chain(const std::string& first, const char* next, int count) {
  std::string text = first;
  for (int i = 1; i <= count; ++i) text += fmt::format(fmt::runtime(next), i, i - 1);
  return text;
}

TEST(Limits, EveryKindOfNestingHasOne) {
  struct Nesting {
    const char *before, *opening, *middle, *closing, *after;
  };
  for (const Nesting& kind : std::initializer_list<Nesting>{
           {"int a = ", "(", "1", ")", ";"},
           {"int a = ", "- ", "1", "", ";"},
           {"float a = ", "abs(", "1.0", ")", ";"},
           {"int a[1]; int b = ", "a[", "0", "]", ";"},
           {"int a; int b = ", "a = ", "1", "", ";"},
           {"int a = ", "true ? 1 : ", "1", "", ";"},
           {"void f() ", "{", "", "}", ""},
           {"void f() {", "if (true) ", ";", "", "}"},
           {"void f() {", "for (;;) ", ";", "", "}"},
           {"", "struct {", "int a;", "} a;", ""},
           {"#if ", "(", "1", ")", "\n#endif"},
           {"#define F(x) x\nint a = ", "F(", "1", ")", ";"},
       }) {
    const auto nested = [&](size_t depth) {
      return vertex(kind.before + repeated(kind.opening, depth) + kind.middle +
                        repeated(kind.closing, depth) + kind.after,
                    110);
    };
    EXPECT_THAT(nested(limits::nesting - 5), Compiles());
    EXPECT_THAT(nested(limits::nesting + 5), FailsWith("nested more than 200 deep"));
  }
}

TEST(Limits, LongChainsAreNotNesting) {
  EXPECT_THAT(vertex("float a; float b = a" + repeated(" + a", 1900) + ";"), Compiles());
  EXPECT_THAT(vertex("float a; float b = a" + repeated(" + a", 2100) + ";"),
              FailsWith("more than 2000 operations deep"));
  EXPECT_THAT(vertex("void f() {" + repeated("if (false) return; else ", 5000) + "; }"), Compiles());
  EXPECT_THAT(vertex(chain("#define M0 1\n", "#define M{0} M{1}\n", 5000) + "int a = M5000;"), Compiles());
  EXPECT_THAT(vertex(repeated("#if 1\n", 5000) + repeated("#endif\n", 5000)), Compiles());
}

TEST(Limits, WhatGrowsExponentiallyIsRefused) {
  EXPECT_THAT(vertex(chain("#define M0\n", "#define M{0} M{1} M{1}\n", 60) + "M60"),
              FailsWith("expanding macros takes more than"));
  EXPECT_THAT(vertex("#define P(x) x##x\n#define D(x) P(x)\n" + repeated("D(", 60) + "a" + repeated(")", 60)),
              FailsWith("expanding macros takes more than"));
  EXPECT_THAT(vertex(chain("struct S0 { int a; };", "struct S{0} {{ S{1} a, b; }};", 60)),
              FailsWith("a type may have 4194304"));
  EXPECT_THAT(vertex("mat4 a[2147483647];"), FailsWith("a type may have 4194304"));
  EXPECT_THAT(vertex("mat4 a[]; mat4 b = a[2147483647];"), FailsWith("the index 2147483647 is outside"));
  EXPECT_THAT(vertex(chain("", "mat4 a{0}[16384];", 17)), FailsWith("the shader's variables have more than"));
  EXPECT_THAT(vertex(chain("struct S0 { int a; }; const S0 c0 = S0(1);",
                           "struct S{0} {{ S{1} a, b; }}; const S{0} c{0} = S{0}(c{1}, c{1});", 17) +
                     "void f() {" + repeated("c17 == c17;", 40) + "}"),
              FailsWith("the shader's constants have more than"));
  EXPECT_THAT(linked({fragment(chain("void f0() {}", "void f{0}() {{ f{1}(); f{1}(); }}", 100) +
                               "void main() { f100(); }")})
                  .log,
              testing::HasSubstr("with its calls inlined, the fragment shader has more than"));
  EXPECT_THAT(
      linked({fragment(chain("void f0() {}", "void f{0}() {{ f{1}(); }}", 5000) + "void main() {}")}).log,
      testing::HasSubstr("nested more than 200 deep"));
}

TEST(Limits, LinkingCountsComponentsAndCostlyFunctions) {
  const auto log = [](const std::string& text) { return linked({fragment(text)}).log; };
  EXPECT_THAT(log("mat4 a[4096], b[4096]; void main() {" + repeated("a = b;", 300) + "}"),
              testing::HasSubstr("more than 2097152 operations"));
  EXPECT_THAT(log("vec4 a; void main() {" + repeated("a = tan(a);", 20'000) + "}"),
              testing::HasSubstr("more than 2097152 operations"));
  EXPECT_EQ(log("vec4 a; void main() {" + repeated("a = abs(a);", 20'000) + "}"), "");
  EXPECT_THAT(log("mat4 a[9000], b[9000]; int i; void main() { a[i]; b[i]; }"),
              testing::HasSubstr("more than 262144 components"));
}

TEST(Limits, TheSourceAndTheLogHaveThem) {
  EXPECT_THAT(vertex(std::string(limits::source_bytes, ' ')), FailsWith("and may have 4194304"));
  EXPECT_THAT(vertex(std::string(limits::tokens + 1, ';')), FailsWith("more than 1048576 tokens"));
  EXPECT_LT(compiled(vertex("int a = " + std::string(100'000, 'b') + ";")).log.size(), 500u);
  const Compiled noisy = compiled(vertex(repeated("#extension GL_X : warn\n", 1000)));
  EXPECT_TRUE(noisy.shader);
  EXPECT_EQ(std::ranges::count(noisy.log, '\n'), limits::warnings + 1);
}

}  // namespace
}  // namespace telegl::glsl
