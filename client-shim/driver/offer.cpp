#include "client-shim/driver/offer.h"

#include <atomic>
#include <cstdlib>
#include <set>
#include <string>

#include "client-shim/connection/log.h"
#include "client-shim/gl/binding.h"

namespace telegl::shim {
namespace {

using state::Version;

// The last minor version of OpenGL 1, 2, 3 and 4.
constexpr int last_minor_versions[] = {5, 1, 3, 6};

// Each row comes single- and double-buffered, with and without each of alpha, depth and stencil.
constexpr wire::Config families[] = {
    {}, {.accum_bits = 16}, {.samples = 4}, {.accum_bits = 16, .samples = 4}, {.index_bits = 8},
};

std::string to_string(Version version) {
  return std::to_string(version.first) + "." + std::to_string(version.second);
}

// Such as "1.1 or 1.5".
std::string desktop_versions() {
  std::set<Version> versions;
  for (const state::Profile& profile : state::offered_profiles)
    if (!profile.is_es()) versions.insert(profile.version);
  std::string text;
  for (const Version& version : versions) text += (text.empty() ? "" : " or ") + to_string(version);
  return text;
}

}  // namespace

std::vector<wire::Config> offered_configs() {
  std::vector<wire::Config> configs;
  for (wire::Config config : families)
    for (const bool double_buffered : {true, false})
      for (const uint32_t alpha_bits : {8, 0})
        for (const uint32_t depth_bits : {24, 0})
          for (const uint32_t stencil_bits : {8, 0}) {
            config.double_buffered = double_buffered;
            config.alpha_bits = alpha_bits;
            config.depth_bits = depth_bits;
            config.stencil_bits = stencil_bits;
            if (config.index_bits == 0 || alpha_bits == 0) configs.push_back(config);
          }
  return configs;
}

const state::Profile& desktop_profile() {
  const char* variable = std::getenv("TELEGL_GL");
  const std::string version = variable ? variable : "";
  for (const state::Profile& profile : state::offered_profiles)
    if (!profile.is_es() && to_string(profile.version) == version) return profile;
  static std::atomic<bool> told = false;
  if (!version.empty() && !told.exchange(true))
    log_line("TELEGL_GL is " + version + ", not " + desktop_versions() + ", and is ignored");
  return state::offered_profiles.front();
}

bool is_gl_version(Version version) {
  const auto [major, minor] = version;
  return major >= 1 && major <= std::ssize(last_minor_versions) && minor >= 0 &&
         minor <= last_minor_versions[major - 1];
}

bool offers_gl_version(Version version) {
  const Version offered = desktop_profile().version;
  if (is_gl_version(version) && version <= offered) return true;
  explain_if_no_context_follows("the program asked for OpenGL " + to_string(version) +
                                ", and telegl offers OpenGL " + to_string(offered));
  return false;
}

}  // namespace telegl::shim
