#include "render-core/state/api/profile.h"

#include <algorithm>

namespace telegl::state {

bool Profile::has_enum(uint32_t value) const {
  const auto row = std::ranges::lower_bound(offered_enums, value, {}, &OfferedEnum::value);
  return row != offered_enums.end() && row->value == value && features.intersects(row->features);
}

const Profile& default_profile() {
  return *std::ranges::max_element(offered_profiles, {}, [](const Profile& profile) {
    return profile.is_es() || profile.is_core ? Version{} : profile.version;
  });
}

const Profile* find_profile(Api api, Version version, bool is_core) {
  for (const Profile& profile : offered_profiles)
    if (profile.api == api && profile.version == version && profile.is_core == is_core) return &profile;
  return nullptr;
}

}  // namespace telegl::state
