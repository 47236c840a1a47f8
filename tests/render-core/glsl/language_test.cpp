// What each version of the language accepts, and the reasons that it gives for the rest.
#include <set>

#include "render-core/glsl/library/library.h"
#include "render-core/glsl/text/lexer.h"
#include "sources.h"

namespace telegl::glsl {
namespace {

using Refusals = std::initializer_list<std::pair<const char*, const char*>>;

TEST(Language, RefusesBadExpressions) {
  const Refusals cases = {
      {"v = vec2(1)", "the assigned value must be vec3, not vec2"},
      {"i = 1.0", "the assigned value must be int, not float"},
      {"i += 1.0", "'+=' cannot take int and float"},
      {"v * mat2(1)", "'*' cannot take vec3 and mat2"},
      {"v < v", "'<' cannot take vec3 and vec3"},
      {"i && true", "'&&' cannot take int and bool"},
      {"!i", "'!' cannot take int"},
      {"i % 2", "the operator '%' is reserved in GLSL 1.20"},
      {"s == s", "'==' cannot take sampler2D"},
      {"true ? v : i", "'?:' cannot choose between vec3 and int"},
      {"v.w", "'w' is not a swizzle of vec3"},
      {"v.xg", "'xg' is not a swizzle of vec3"},
      {"v.xx = vec2(1)", "a swizzle that repeats a component cannot be written to"},
      {"v[3]", "the index 3 is outside vec3"},
      {"v[1.0]", "an index must be int, not float"},
      {"gl_TexCoord[i]", "must be given a size before"},
      {"gl_Vertex.x++", "'gl_Vertex' is read-only"},
      {"+i = 1", "this is not a variable"},
      {"vec3(1, 2)", "vec3 needs 3 components, and is given 2"},
      {"vec2(v, 1)", "vec2 has no use for this argument"},
      {"float[2](1.0)", "float[2] takes 2 arguments, not 1"},
      {"cross(v)", "there is no function cross(vec3), but there is cross(vec3, vec3)"},
      {"__hermite(1.0)", "there is no function __hermite(float)"},
      {"dFdx(1.0)", "there is no function dFdx(float)"},
      {"v(1)", "'v' is not a function"},
      {"09", "'09' is not an integer"},
      {"4294967296", "does not fit in 32 bits"},
      {"1.0e", "'1.0e' is not a number"},
      {"(1", "expected ')', not ';'"},
  };
  for (const auto& [expression, reason] : cases)
    EXPECT_THAT(vertex(fmt::format("uniform sampler2D s; void main() {{ vec3 v; int i; {}; }}", expression)),
                FailsWith(reason));
}

TEST(Language, RefusesBadDeclarationsAndStatements) {
  const Refusals cases = {
      {"float a; int a;", "'a' is already declared in this scope"},
      {"void f(float a) { float a; }", "'a' is already declared in this scope"},
      {"void f() { for (int i;;) { int i; } }", "'i' is already declared in this scope"},
      {"float gl_a;", "names that start with 'gl_' are reserved"},
      {"float half;", "'half' is a reserved word in GLSL 1.20"},
      {"const float a;", "the constant 'a' needs an initializer"},
      {"attribute int a;", "an attribute cannot be int"},
      {"varying float a = 1.0;", "'a' cannot have an initializer"},
      {"in vec4 a;", "in GLSL 1.20, 'in' is only for parameters"},
      {"sampler2D s;", "a sampler must be a uniform or a parameter"},
      {"void f() { uniform float a; }", "'uniform' is only for global variables"},
      {"float a[0];", "an array's size must be positive, not 0"},
      {"float a[1][1];", "GLSL 1.20 has no arrays of arrays"},
      {"float a[]; float b = a[4]; float a[4];", "'a' has been indexed with 4, which is outside float[4]"},
      {"varying vec4 gl_TexCoord[9];", "'gl_TexCoord' may have 8 elements"},
      {"struct S { int a, a; };", "two members are named 'a'"},
      {"uniform float a; invariant a;", "'a' is not a varying"},
      {"void f() {} void f() {}", "f() is already defined"},
      {"void f(); int f();", "f() was declared with another result"},
      {"void f(int a); void f(out int a);", "other qualifiers"},
      {"void f(int a, float b); void f(float a, int b); void g() { f(1, 1); }",
       "could be to f(int, float) or to f(float, int)"},
      {"void f(out float a); void g() { f(1.0); }", "this is not a variable"},
      {"float sin(int a); float b = sin(1.0);", "there is no function sin(float), but there is sin(int)"},
      {"int main();", "main must be 'void main()'"},
      {"float f() {}", "f() never returns its float"},
      {"float f() { return 1; }", "f() must return float, not int"},
      {"void f() { break; }", "'break' is not within a loop"},
      {"void f() { discard; }", "only a fragment shader can discard"},
      {"void f() { if (1) return; }", "the condition must be bool, not int"},
      {"void f() {", "expected '}', not the end of the source"},
  };
  for (const auto& [text, reason] : cases) EXPECT_THAT(vertex(text), FailsWith(reason));
}

TEST(Language, EachVersionHasItsOwnFeatures) {
  struct Feature {
    const char* text;
    bool in_110, in_120, in_es;
  };
  for (const auto& [text, in_110, in_120, in_es] : std::initializer_list<Feature>{
           {"float a = 1;", false, true, false},
           {"mat2x3 a;", false, true, false},
           {"mat2 a = mat2(mat3(1));", false, true, true},
           {"float a[] = float[](1.0);", false, true, false},
           {"void f(float a[2], float b[2]) { a = b; }", false, true, false},
           {"uniform float a = 1.0;", false, true, false},
           {"invariant gl_Position;", false, true, true},
           {"centroid varying float a;", false, true, false},
           {"float centroid;", true, false, true},
           {"highp float a;", false, false, true},
           {"float a; void a();", true, false, false},
           {"void f() { void g(); }", true, false, false},
           {"struct A { struct B { int b; } a; };", true, false, false},
           {"void f(float a) { float a; }", false, false, true},
           {"float sin(float a);", true, true, false},
           {"float sin(int a); void f() { sin(1.0); }", false, false, true},
           {"uniform float a; float b = a;", true, true, false},
           {"uniform sampler3D s;", true, true, false},
           {"void f() { gl_Position = ftransform(); }", true, true, false},
           {"void f() { int a = 1; { int a = a; } while (bool b = true) {} }", true, true, true},
       })
    for (const auto& [version, has] : {std::pair(110, in_110), {120, in_120}, {100, in_es}})
      EXPECT_EQ(compiled(vertex(text, version)).shader != nullptr, has) << version << ": " << text;
}

TEST(Language, AnEsFragmentShaderMustGiveFloatsAPrecision) {
  EXPECT_THAT(fragment("vec2 a;", 100), FailsWith("vec2 needs a precision"));
  EXPECT_THAT(fragment("void f() { precision lowp float; } float a;", 100), FailsWith("needs a precision"));
  EXPECT_THAT(fragment("precision lowp float; vec2 a; int b;", 100), Compiles());
}

TEST(Language, AnExtensionsNamesNeedItToBeEnabled) {
  const std::string lod = "uniform sampler2D s; vec4 f() { return texture2DLod(s, vec2(0), 1.0); }";
  EXPECT_THAT(fragment(lod), FailsWith("there is no function texture2DLod"));
  EXPECT_THAT(fragment("#extension GL_ARB_shader_texture_lod : require\n" + lod), Compiles());
  EXPECT_THAT(fragment("void f() { dFdx(1.0); }", 100), FailsWith("there is no function dFdx"));
  EXPECT_THAT(fragment("#extension GL_OES_standard_derivatives : enable\nvoid f() { dFdx(1.0); }", 100),
              Compiles());
  EXPECT_THAT(fragment("uniform sampler2DRect s;"), Compiles());
  EXPECT_THAT(fragment("#extension all : disable\nuniform sampler2DRect s;"), FailsWith("reserved word"));
}

// A fault in the library's own text would show as an error on one of its lines, far from the shader's.
TEST(Library, EveryDeclarationParsesInEveryDialect) {
  std::set<std::string> words;
  for (const auto& part : {variable_chapters(), function_chapters(), texture_chapters()}) {
    for (const LibraryChapter& chapter : part) {
      Spellings spellings;
      Lexer lexer(chapter.text, spellings);
      for (Token token; (token = lexer.next()).kind != TokenKind::end;)
        if (token.kind == TokenKind::identifier) words.emplace(token.text);
    }
  }
  ASSERT_GT(words.size(), 250u);
  for (const std::string& word : words) {
    const std::string text = "#extension all : warn\n#line 9000\nvoid f() { " + word + "(f(), f()); }";
    for (const int version : {100, 110, 120, 130, 300, 330})
      for (const auto source : {vertex, fragment}) EXPECT_THAT(source(text, version), FailsWith("0:900"));
    EXPECT_THAT(geometry(text), FailsWith("0:900"));
  }
}

TEST(Tree, ConversionsAreExplicitAndEveryLoopHasOneShape) {
  const auto shader =
      compiled(vertex("void main() { float sum; for (int i = 0; i < 3; ++i) sum += i; }")).shader;
  const Statement& loop = *shader->functions.front().body->children[1]->children[1];
  ASSERT_EQ(loop.kind, Statement::Kind::loop);
  const Statement& test = *loop.children[0]->children[0]->children[0];
  EXPECT_EQ(test.expressions[0]->operation, Operation::logical_not);
  EXPECT_EQ(test.children[0]->kind, Statement::Kind::break_loop);
  const Expression& update = *loop.children[0]->children[1]->expressions[0];
  EXPECT_EQ(update.kind, Expression::Kind::update);
  EXPECT_EQ(update.operands[1]->kind, Expression::Kind::construction);
  EXPECT_EQ(update.operands[1]->type->name, "float");
  EXPECT_EQ(loop.children[1]->expressions[0]->operands[0]->variable->name, "i");
}

}  // namespace
}  // namespace telegl::glsl
