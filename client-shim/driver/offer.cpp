#include "client-shim/driver/offer.h"

#include <atomic>
#include <cstdlib>
#include <set>
#include <string>

#include "client-shim/connection/connection.h"
#include "client-shim/connection/log.h"
#include "client-shim/gl/binding.h"

namespace telegl::shim {
namespace {

using state::Version;

// The last minor version of OpenGL 1, 2, 3 and 4.
constexpr int last_minor_versions[] = {5, 1, 3, 6};

// Each row comes single- and double-buffered, with and without each of its alpha, depth and stencil.
constexpr OfferedConfig families[] = {
    {{.alpha_bits = 8}},
    {{.alpha_bits = 8, .accum_bits = 16}},
    {{.alpha_bits = 8, .samples = 4}},
    {{.alpha_bits = 8, .accum_bits = 16, .samples = 4}},
    {{.index_bits = 8}},
    {{.alpha_bits = 8, .srgb = true}},
    {{.alpha_bits = 8, .samples = 4, .srgb = true}},
    {{.alpha_bits = 8}, true},
    {{.alpha_bits = 8, .samples = 4}, true},
    {{.alpha_bits = 8, .srgb = true}, true},
    {{.colors = wire::Colors::rgb565}},
    {{.alpha_bits = 2, .colors = wire::Colors::rgb10}},
    {{.alpha_bits = 16, .colors = wire::Colors::rgb16}},
    {{.alpha_bits = 16, .colors = wire::Colors::rgb16f}},
};

std::string to_string(Version version) {
  return std::to_string(version.first) + "." + std::to_string(version.second);
}

// Such as "1.1 or 1.5".
std::string versions_of(bool of_es) {
  std::set<Version> versions;
  for (const state::Profile& profile : state::offered_profiles)
    if (profile.is_es() == of_es) versions.insert(profile.version);
  std::string text;
  for (const Version& version : versions) text.append(text.empty() ? "" : " or ").append(to_string(version));
  return text;
}

// The highest desktop profile that TELEGL_GL allows.
const state::Profile& allowed_profile() {
  const char* variable = std::getenv("TELEGL_GL");
  const std::string version = variable ? variable : "";
  for (const state::Profile& profile : state::offered_profiles)
    if (!profile.is_es() && to_string(profile.version) == version) return profile;
  static std::atomic<bool> told = false;
  if (!version.empty() && !told.exchange(true))
    log_line("TELEGL_GL is " + version + ", not " + versions_of(false) + ", and is ignored");
  return state::default_profile();
}

// The highest profile that the server has, of `wanted`'s API and no higher than it. Null if there is none.
const state::Profile* nearest_on(const Connection& server, const state::Profile& wanted) {
  const state::Profile* nearest = nullptr;
  for (const state::Profile& profile : state::offered_profiles)
    if (profile.number <= server.terms().highest_profile && profile.api == wanted.api &&
        profile.is_core == wanted.is_core && profile.version <= wanted.version &&
        (!nearest || nearest->version < profile.version))
      nearest = &profile;
  return nearest;
}

const state::Profile* refuse_version(const std::string& api, Version version, const std::string& reason) {
  explain_if_no_context_follows("the program asked for " + api + " " + to_string(version) + ", and " +
                                reason);
  return nullptr;
}

}  // namespace

std::array<int, 3> OfferedConfig::color_bits() const {
  constexpr std::array<int, 3> widths[] = {{8, 8, 8}, {5, 6, 5}, {10, 10, 10}, {16, 16, 16}, {16, 16, 16}};
  return buffers.index_bits != 0 ? std::array<int, 3>{} : widths[static_cast<size_t>(buffers.colors)];
}

int OfferedConfig::pixel_bits() const {
  const auto [red, green, blue] = color_bits();
  return red + green + blue + static_cast<int>(buffers.alpha_bits + buffers.index_bits);
}

std::vector<OfferedConfig> offered_configs() {
  std::vector<OfferedConfig> configs;
  for (const OfferedConfig& family : families)
    for (const bool double_buffered : {true, false})
      for (const bool has_alpha : {true, false})
        for (const uint32_t depth_bits : {24, 0})
          for (const uint32_t stencil_bits : {8, 0}) {
            if (has_alpha ? family.buffers.alpha_bits == 0 : family.is_translucent) continue;
            wire::Config& config = configs.emplace_back(family).buffers;
            config.double_buffered = double_buffered;
            config.alpha_bits = has_alpha ? config.alpha_bits : 0;
            config.depth_bits = depth_bits;
            config.stencil_bits = stencil_bits;
          }
  return configs;
}

Version highest_version(state::Api api, bool is_core) {
  const state::Profile& allowed = allowed_profile();
  Version highest{};
  for (const state::Profile& profile : state::offered_profiles) {
    const bool is_allowed = profile.is_es() ? allowed.has_version_3() || !profile.has_version_3()
                                            : profile.version <= allowed.version;
    if (profile.api == api && profile.is_core == is_core && is_allowed)
      highest = std::max(highest, profile.version);
  }
  return highest;
}

const state::Profile* desktop_profile(const Connection& server, Version version, bool is_core) {
  const state::Profile& allowed = allowed_profile();
  if (!is_gl_version(version) || version > allowed.version)
    return refuse_version("OpenGL", version, "telegl offers OpenGL " + to_string(allowed.version));
  if (is_core)
    if (const auto* core = nearest_on(server, *find_profile(state::Api::gl, allowed.version, true)))
      return core;
  const state::Profile* served = nearest_on(server, allowed);
  if (served == &allowed) return served;
  const std::string lack =
      "the server is of an older release, which ends at OpenGL " + to_string(served->version);
  if (version > served->version) return refuse_version("OpenGL", version, lack);
  static std::atomic<bool> told = false;
  if (!told.exchange(true)) log_line(lack);
  return served;
}

const state::Profile* es_profile(const Connection& server, Version version) {
  const auto wanted = std::ranges::find_if(state::offered_profiles, [&](const state::Profile& profile) {
    return profile.is_es() && Version{profile.version.first, 0} <= version && version <= profile.version;
  });
  if (wanted == state::offered_profiles.end())
    return refuse_version("OpenGL ES", version, "telegl offers OpenGL ES " + versions_of(true));
  if (wanted->has_version_3() && !allowed_profile().has_version_3())
    return refuse_version("OpenGL ES", version, "TELEGL_GL allows no version 3");
  if (nearest_on(server, *wanted) != &*wanted)
    return refuse_version("OpenGL ES", version, "the server is of an older release, which lacks it");
  return &*wanted;
}

bool is_gl_version(Version version) {
  const auto [major, minor] = version;
  return major >= 1 && major <= std::ssize(last_minor_versions) && minor >= 0 &&
         minor <= last_minor_versions[major - 1];
}

}  // namespace telegl::shim
