// What a context offers: an API, a version and a set of extensions. The call table lists the profiles.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <utility>

#include "render-core/state/api/features.h"
#include "render-core/state/api/limits.h"

namespace telegl::state {

// Named as in gl.xml.
enum class Api : uint8_t { gl, gles1, gles2 };

using Version = std::pair<int, int>;  // Major and minor.

// A feature is an extension, or what one version adds to the last. Each is an `offer` row of the call table.
class FeatureSet {
 public:
  constexpr FeatureSet(std::initializer_list<Feature> features) {
    for (const Feature feature : features) {
      const auto index = static_cast<size_t>(feature);
      words_[index / 64] |= uint64_t{1} << index % 64;
    }
  }

  static constexpr FeatureSet all() {
    FeatureSet set({});
    set.words_.fill(UINT64_MAX);
    return set;
  }

  constexpr bool intersects(const FeatureSet& other) const {
    uint64_t common = 0;
    for (size_t i = 0; i < words_.size(); ++i) common |= words_[i] & other.words_[i];
    return common != 0;
  }
  constexpr bool operator==(const FeatureSet&) const = default;

 private:
  std::array<uint64_t, (feature_count + 63) / 64> words_{};
};

struct Profile {
  bool has(Feature feature) const { return features.intersects({feature}); }
  bool has_enum(uint32_t value) const;
  bool is_es() const { return api != Api::gl; }
  bool has_shaders() const { return version.first >= 2; }
  bool has_fixed_functions() const { return !is_core && api != Api::gles2; }
  bool has_version_3() const { return version.first >= 3; }  // OpenGL 3.3, or OpenGL ES 3.0.
  // Earlier versions keep the limits of the first release, whose shim refuses more.
  int clip_planes() const { return has_version_3() ? limits::clip_planes : 6; }
  int draw_buffers() const { return has_version_3() ? limits::draw_buffers : 4; }
  // OpenGL 1.1 follows its manual pages to the letter, where later versions are more forgiving.
  bool is_strict() const { return api == Api::gl && version == Version{1, 1}; }

  Api api;
  Version version;
  FeatureSet features;  // Its extensions, and the versions up to its own.
  bool is_lenient;      // It leaves the checking of enums to each call's handler.
  bool is_core;         // It lacks what OpenGL 3.1 removed.
  uint8_t number;       // Its place in offered_profiles, and its CreateContext.Profile on the wire.
  const char* name;     // For the reasons of errors.
  const char* version_string;
  const char* extension_string;
  std::span<const char* const> extensions;
};

// Generated, in the order of their numbers.
extern const std::span<const Profile> offered_profiles;

// Null unless a profile has exactly that version.
const Profile* find_profile(Api api, Version version, bool is_core = false);
// For a program that names no API and no version: the highest compatibility profile.
const Profile& default_profile();

struct OfferedEnum {
  uint32_t value;
  FeatureSet features;  // Those that have an enum of this value.
};

// Generated, in the order of their values.
extern const std::span<const OfferedEnum> offered_enums;

}  // namespace telegl::state
