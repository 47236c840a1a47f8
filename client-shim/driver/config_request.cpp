#include "client-shim/driver/config_request.h"

#include <algorithm>

namespace telegl::shim {
namespace {

bool meets(const ConfigAttributes& config, const Criterion& criterion) {
  const auto [attribute, match, wanted] = criterion;
  if (wanted == ConfigRequest::dont_care) return true;
  switch (match) {
    case Match::exact: return config.at(attribute) == wanted;
    case Match::at_least: return config.at(attribute) >= wanted;
    case Match::mask: return (config.at(attribute) & wanted) == wanted;
    case Match::ignored: break;
  }
  return true;
}

}  // namespace

ConfigRequest::ConfigRequest(std::span<const Criterion> defaults) {
  for (const Criterion& criterion : defaults) criteria_.emplace(criterion.attribute, criterion);
}

Criterion* ConfigRequest::find(int attribute) {
  const auto found = criteria_.find(attribute);
  return found == criteria_.end() ? nullptr : &found->second;
}

void ConfigRequest::ignore_all_but(int attribute) {
  for (auto& [other, criterion] : criteria_)
    if (other != attribute) criterion.match = Match::ignored;
}

int ConfigRequest::wanted_bits(const ConfigAttributes& config, std::span<const int> attributes) const {
  int bits = 0;
  for (const int attribute : attributes)
    if (wanted(attribute) > 0) bits += config.at(attribute);
  return bits;
}

bool ConfigRequest::matches(const ConfigAttributes& config) const {
  return std::ranges::all_of(criteria_, [&](const auto& entry) { return meets(config, entry.second); });
}

}  // namespace telegl::shim
