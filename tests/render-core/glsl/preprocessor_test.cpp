// Source as programs send it, directives and macros.
#include "render-core/glsl/text/preprocessor.h"

#include "sources.h"

namespace telegl::glsl {
namespace {

// The tokens with a space between each two, or else the info log.
std::string expanded(std::string_view source) {
  Spellings spellings;
  InfoLog log;
  std::string text;
  try {
    for (const Token& token : preprocess(source, Stage::vertex, every_language, spellings, log).tokens)
      text.append(text.empty() || token.text.empty() ? "" : " ").append(token.text);
  } catch (const Error& error) {
    log.add(error);
  }
  return log.text() + text;
}

TEST(Preprocessor, ExpandsMacrosAsCDoes) {
  const std::pair<const char*, const char*> cases[] = {
      {"#define A 1\nA+A", "1 + 1"},
      {"#define F(x, y) y x\nF((a, b), c)", "c ( a , b )"},
      {"#define F(x) [x]\nF\n(\n1\n) F + F()", "[ 1 ] F + [ ]"},
      {"#define F (x)\nF", "( x )"},
      {"#define A A B\n#define B A\nA B", "A A A B"},
      {"#define F(x) x\n#define G F\nG(G(1))", "1"},
      {"#define F(x) x F\nF(1)(2)", "1 F ( 2 )"},
      {"#define A 1\n#define P(x, y) x##y x\nP(A, 2) P(, b) P(a,)", "A2 1 b a a"},
      {"#define P(x, y) x##y\n#define ab 7\nP(a, b) P(+, =)", "7 +="},
      {"#define A 1\n#undef A\n#define A 2\n#define A  2\nA", "2"},
      {"#define L __LINE__\n\nL __FILE__ __VERSION__", "3 0 110"},
      {"#define F(x) x __LINE__\nF(__LINE__\n)", "2 3"},
      {"#line 10 4\n__LINE__ __FILE__", "11 4"},
      {"#version 100\n#line 10\n__LINE__ GL_ES", "10 1"},
      {"a/**/b // c\n1.e+3 0xE+1 .5", "a b 1.e+3 0xE + 1 .5"},
  };
  for (const auto& [source, tokens] : cases) EXPECT_EQ(expanded(source), tokens) << source;
}

TEST(Preprocessor, TakesOnlyTheFirstBranchThatHolds) {
  EXPECT_EQ(expanded("#if 0\na\n#elif 1\nb\n#elif 1/0\nc\n#else\nd\n#endif"), "b");
  EXPECT_EQ(expanded("#ifndef A\n#if 0\n#nonsense @\n#if (\n#else\na\n#endif\n#else\nb\n#endif\n#endif"),
            "b");
  for (const char* truth :
       {"1 + 2 * 3 == 7", "-7 / 2 == -3 && -7 % 2 == -1", "(1 << 4 | 3 & ~1 ^ 1) == 19", "!UNKNOWN",
        "defined GL_ARB_draw_buffers && !defined(GL_ES)", "1 || 1 / 0", "0x7FFFFFFF + 1 < 0",
        "(-2147483647 - 1) / -1 < 0", "010 == 8", "2 >= 2 && 2 <= 2 && !(2 > 2) && 1 != 2"})
    EXPECT_EQ(expanded(fmt::format("#if {}\nyes\n#endif", truth)), "yes") << truth;
}

TEST(Preprocessor, NamesThePlaceAndTheCauseOfAnError) {
  const std::pair<const char*, const char*> cases[] = {
      {"\n  #error stop  here", "0:2(4): error: #error stop here"},
      {"#if 1\n", "0:1(2): error: this conditional has no #endif"},
      {"#else", "0:1(2): error: this #else has no #if"},
      {"#if 1 / 0\n#endif", "0:1(7): error: this divides by zero"},
      {"#if 1 1\n#endif", "0:1(7): error: '1' does not belong in this #if"},
      {"#version 100\n#if A\n#endif", "0:2(5): error: 'A' is not a macro"},
      {"#define A 1\n#define A 2", "0:2(9): error: 'A' is already defined as something else"},
      {"#define GL_A", "0:1(9): error: the name 'GL_A' is reserved"},
      {"#undef __LINE__", "0:1(8): error: '__LINE__' is predefined"},
      {"#define F(x) x\n F(1, 2)", "0:2(2): error: the macro 'F' takes 1 arguments, not 2"},
      {"#define P(x, y) x##y\nP(/, *)", "0:2(3): error: pasting '*' to '/' does not give a token"},
      {"a\n#version 120", "0:2(2): error: #version must come before everything but comments"},
      {"#version 400 core",
       "0:1(10): error: this context has no GLSL version '400 core', only 100, 110, 120, 130, 140, 150, 330 "
       "and 300 es"},
      {"#extension GL_X : require", "0:1(12): error: the extension GL_X is not supported"},
      {"#extension GL_X : enable", "0:1(12): warning: the extension GL_X is not supported"},
      {"a /*\n\n", "0:1(3): error: this comment has no end"},
      {"#include <a>", "0:1(2): error: there is no directive named 'include'"},
  };
  for (const auto& [source, log] : cases) EXPECT_EQ(expanded(source), std::string(log) + '\n') << source;
}

TEST(SourceText, MayHaveAnyLineEndingAByteOrderMarkAndUtf8InComments) {
  for (const char* end : {"\n", "\r\n", "\r", "\n\r"}) {
    const std::string text = fmt::format(
        "\xEF\xBB\xBF#version 120{0}// na\xC3\xAFve{0}#define N \\{0} 2 /* {1}{0}*/{0}const int n = N * "
        "__LINE__;",
        end, "\xFF");
    EXPECT_THAT(last_constant({Stage::vertex, text}), testing::ElementsAre(12));
    EXPECT_THAT((Source{Stage::vertex, text + end + "\tfloat x = y;"}),
                FailsWith("0:7(12): error: 'y' is not declared\n"));
  }
  EXPECT_THAT(vertex(std::string("void main() {}\0", 15)), Compiles());
  EXPECT_THAT(vertex("float \x1B;"), FailsWith("0:2(7): error: '\\x1B' may appear only in a comment"));
}

TEST(SourceText, WithoutAVersionIsInTheContextsFirstLanguage) {
  EXPECT_EQ(compile("", Stage::vertex, {}).shader->dialect.name(), "GLSL 1.10");
  EXPECT_EQ(compile("", Stage::vertex, {.desktop_version = 0, .es_version = 100}).shader->dialect.name(),
            "GLSL ES 1.00");
  EXPECT_THAT(compile("#version 100", Stage::vertex, {}).log, testing::HasSubstr("only 110 and 120"));
}

}  // namespace
}  // namespace telegl::glsl
