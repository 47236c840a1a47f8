// What a server does with the routines that it compiles: it shows them, and stops them.
#include <filesystem>
#include <fstream>

#include "../shaders.h"
#include "fixture.h"

namespace telegl::test {
namespace {

struct DumpFolder {
  TemporaryFolder folder;
};

class Routines : protected DumpFolder, public OwnServerTest {
 protected:
  Routines() : OwnServerTest({"--threads", "1", "--dump-shaders", folder.path()}) {}

  size_t count_dumps() const {
    return std::ranges::count_if(std::filesystem::directory_iterator(folder.path()),
                                 [](const auto& file) { return file.path().extension() == ".txt"; });
  }
  bool has_client(const std::string& name) {
    return run({built("bin/telegl"), "status", "--json", "--server", server.address()}).output.find(name) !=
           std::string::npos;
  }
};

TEST_P(Routines, AreDumpedAndCompiledOnceWhateverTheirUniforms) {
  const GLuint program =
      use_new_program(nullptr, "uniform vec4 tint; void main() { gl_FragColor = gl_Color * tint; }");
  for (const float level : {0.5f, 1.f}) {
    glUniform4f(glGetUniformLocation(program, "tint"), level, 0, 0, 0);
    glRecti(0, 0, 1, 1);
    EXPECT_NEAR(window().at(0, 0)[0], 255 * level, 1);
  }
  EXPECT_EQ(count_dumps(), 1u);
  std::ifstream text(folder / "0001-fragment.txt");
  EXPECT_THAT(std::string(std::istreambuf_iterator(text), {}),
              testing::HasSubstr("multiply input[0] uniform[0]"));
  if (__builtin_cpu_supports("avx2")) {
    EXPECT_GT(std::filesystem::file_size(folder / "0001-fragment.bin"), 0u);
  }
}

TEST_P(Routines, ThatNeverEndLetOthersDrawAndStopWhenTheirClientGoes) {
  for (size_t compiled = 0; const char* mode : {"endless-vertices", "endless-fragments"}) {
    ChildProcess endless(
        {built("bin/telegl"), "run", "--server", server.address(), built("tests/bin/erring_program"), mode});
    ++compiled;
    ASSERT_TRUE(eventually([&] { return count_dumps() == compiled; }));
    glRecti(0, 0, 1, 1);
    EXPECT_EQ(window().at(0, 0), (Color{255, 255, 255, 255}));
    EXPECT_TRUE(has_client("erring_program"));
    endless.kill();
    EXPECT_TRUE(eventually([&] { return !has_client("erring_program"); }));
  }
}

INSTANTIATE_TEST_SUITE_P(, Routines, testing::Values("auto"));

}  // namespace
}  // namespace telegl::test
