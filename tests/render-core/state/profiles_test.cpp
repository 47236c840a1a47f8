// A context's calls, enums and strings follow from its features.
#include <set>
#include <sstream>

#include "machine.h"

namespace telegl::state {
namespace {

std::vector<GLenum> error_codes(const Machine& machine) {
  std::vector<GLenum> codes;
  codes.reserve(machine.errors.size());
  for (const Error& error : machine.errors) codes.push_back(error.code);
  return codes;
}

TEST(Profiles, KeepTheirNumbersOnTheWire) {
  EXPECT_EQ(find_profile(Api::gl, {1, 5})->number, 0);
  EXPECT_EQ(find_profile(Api::gl, {1, 1})->number, 1);
  EXPECT_EQ(find_profile(Api::gles1, {1, 1})->number, 2);
  EXPECT_EQ(find_profile(Api::gl, {2, 1})->number, 3);
  EXPECT_EQ(find_profile(Api::gles2, {2, 0})->number, 4);
  EXPECT_EQ(find_profile(Api::gles1, {1, 5}), nullptr);
}

TEST(Profiles, HaveTheVersionsOfTheirApiUpToTheirOwn) {
  const Profile& strict = *find_profile(Api::gl, {1, 1});
  EXPECT_TRUE(strict.has(Feature::VERSION_1_0));
  EXPECT_TRUE(strict.has(Feature::VERSION_1_1));
  EXPECT_FALSE(strict.has(Feature::VERSION_1_2));
  EXPECT_FALSE(strict.has(Feature::VERSION_ES_CM_1_0));
}

TEST(Profiles, ListExactlyTheirExtensions) {
  for (const Profile& profile : offered_profiles) {
    std::istringstream words(profile.extension_string);
    const std::set<std::string> listed{std::istream_iterator<std::string>(words), {}};
    EXPECT_EQ(listed.contains("GL_ARB_imaging"), profile.has(Feature::ARB_imaging)) << profile.name;
    EXPECT_EQ(listed.contains("GL_KHR_debug"), profile.has(Feature::KHR_debug)) << profile.name;
    EXPECT_EQ(listed.contains("GL_OES_matrix_get"), profile.api == Api::gles1) << profile.name;
  }
}

TEST(Profiles, GainCallsAndEnumsWithAnExtension) {
  Machine without, with;
  without.gl.profile = with.gl.profile = *find_profile(Api::gl, {1, 1});
  with.gl.profile.features = {Feature::VERSION_1_0, Feature::VERSION_1_0_LEGACY, Feature::ARB_multitexture,
                              Feature::EXT_texture_env_combine};
  for (Machine* machine : {&without, &with}) {
    machine->run<call::ActiveTexture>(GL_TEXTURE1);
    machine->run<call::TexEnvi>(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
  }
  EXPECT_THAT(error_codes(without), testing::ElementsAre(GL_INVALID_OPERATION, GL_INVALID_ENUM));
  EXPECT_THAT(error_codes(with), testing::IsEmpty());
}

TEST(Profiles, ValidateACallInAListWhenItRuns) {
  Machine machine;
  machine.gl.profile = *find_profile(Api::gl, {1, 1});
  machine.compile(1, [&] { machine.run<call::Enable>(GL_TEXTURE_3D); });
  EXPECT_THAT(error_codes(machine), testing::IsEmpty());
  machine.run<call::CallList>(1);
  EXPECT_THAT(error_codes(machine), testing::ElementsAre(GL_INVALID_ENUM));
}

TEST(Reasons, AreFilledWithTheirDetails) {
  EXPECT_EQ(invalid_value("{} {} {} {}", -3, 0.1F, Rect{{1, 2}, {3, 4}}, Enum{0xA})->reason,
            "-3 0.1 3x4 at (1, 2) 0x000A");
  EXPECT_EQ(invalid_value("{} and {}", 1)->reason, "{} and {}");
}

}  // namespace
}  // namespace telegl::state
