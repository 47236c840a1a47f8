// What the built libraries bring into other people's processes.
#include "telegl.h"

namespace telegl::test {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string exports_of(const std::string& library) {
  return run({TELEGL_NM, "--dynamic", "--defined-only", "--format=just-symbols", built(library)}).output;
}

TEST(Libraries, ExportOnlyTheirVendorEntryPoints) {
  EXPECT_EQ(exports_of("lib/libEGL_telegl.so.0"), "__egl_Main\n");
  EXPECT_EQ(exports_of("lib/libtelegl-shim.so.0"), "telegl_egl_main\ntelegl_glx_main\n");
  EXPECT_EQ(exports_of("lib/libGLX_telegl.so.0"), "__glx_Main\n");
}

TEST(Libraries, OnlyTheShimNeedsGrpc) {
  EXPECT_THAT(run({"ldd", built("lib/libtelegl-shim.so.0")}).output, HasSubstr("grpc"));
  EXPECT_THAT(run({"ldd", built("lib/libEGL_telegl.so.0")}).output, Not(HasSubstr("grpc")));
  EXPECT_THAT(run({"ldd", built("bin/telegl")}).output, Not(HasSubstr("grpc")));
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
