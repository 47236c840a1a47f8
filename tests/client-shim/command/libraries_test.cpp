// What the built libraries bring into other people's processes.
#include <sstream>

#include "telegl.h"

namespace telegl::test {
namespace {

std::string exports_of(const std::string& library) {
  return run({TELEGL_NM, "--dynamic", "--defined-only", "--format=just-symbols", built(library)}).output;
}

TEST(Libraries, ExportOnlyTheirVendorEntryPoints) {
  EXPECT_EQ(exports_of("lib/libEGL_telegl.so.0"), "__egl_Main\n");
  EXPECT_EQ(exports_of("lib/libtelegl-shim.so.0"), "telegl_egl_main\ntelegl_glx_main\n");
  EXPECT_EQ(exports_of("lib/libGLX_telegl.so.0"), "__glx_Main\n");
}

// A sanitized build also needs the sanitizer's runtime, and libstdc++ for that.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST(Libraries, TheShimTakesNothingFromTheProgramButTheCLibraryAndX11) {
  std::istringstream symbols(
      run({TELEGL_NM, "--dynamic", "--undefined-only", built("lib/libtelegl-shim.so.0")}).output);
  int count = 0;
  for (std::string kind, name; symbols >> kind >> name; ++count)
    EXPECT_THAT(name,
                testing::MatchesRegex(".*@(GLIBC|GCC)_.*|_?X[A-Z].*|xcb_.*|_ITM_.*|_ZGTt.*|__gmon_start__"));
  EXPECT_GT(count, 50);
}

TEST(Libraries, TheShimNeedsNoLibraryThatAProgramMayHaveItsOwnVersionOf) {
  std::istringstream lines(run({"ldd", built("lib/libtelegl-shim.so.0")}).output);
  int count = 0;
  for (std::string line; std::getline(lines, line); ++count)
    EXPECT_THAT(line, testing::ContainsRegex(
                          "^\t(linux-|/lib|lib(c|m|gcc_s|X11(-xcb)?|xcb[a-z-]*|Xau|Xdmcp|bsd|md)\\.so)"));
  EXPECT_GT(count, 3);
}
#endif

TEST(Libraries, TheVendorLibrariesNeedOnlyTheCLibrary) {
  for (const char* library : {"lib/libEGL_telegl.so.0", "lib/libGLX_telegl.so.0"})
    EXPECT_THAT(run({"ldd", built(library)}).output,
                testing::MatchesRegex("(\t(linux-|libc\\.|/lib)[^\n]*\n)+"));
}

TEST(InstalledVendor, LoadsTheShimOnlyWhenAServerIsNamed) {
  Environment installed{{"LD_LIBRARY_PATH", built("lib")},
                        {"__EGL_VENDOR_LIBRARY_DIRS", built("share/glvnd/egl_vendor.d")}};
  EXPECT_EQ(run({probe(), "libraries"}, installed).output, "shim absent\n");

  const RunningServer server;
  installed["TELEGL_SERVER"] = server.address();
  EXPECT_EQ(run({probe(), "libraries"}, installed).output, "shim loaded\n");
  EXPECT_THAT(run({probe()}, installed).output, shows_a_picture());
}

}  // namespace
}  // namespace telegl::test
