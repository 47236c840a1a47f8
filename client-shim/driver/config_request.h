// Matches framebuffer configurations against a table of rules, as eglChooseConfig and glXChooseFBConfig do.
#pragma once

#include <map>
#include <span>

namespace telegl::shim {

// A configuration in its window system's terms: the value of each attribute.
using ConfigAttributes = std::map<int, int>;

enum class Match { exact, at_least, mask, ignored };

struct Criterion {
  int attribute;
  Match match;
  int wanted;
};

class ConfigRequest {
 public:
  // EGL_DONT_CARE and GLX_DONT_CARE.
  static constexpr int dont_care = -1;

  explicit ConfigRequest(std::span<const Criterion> defaults);

  // The criterion for `attribute`, or null if the table has none.
  Criterion* find(int attribute);
  int wanted(int attribute) const { return criteria_.at(attribute).wanted; }
  void ignore_all_but(int attribute);

  // For sorting: the total that `config` has of those `attributes` of which the request wants more than zero.
  int wanted_bits(const ConfigAttributes& config, std::span<const int> attributes) const;

  bool matches(const ConfigAttributes& config) const;

 private:
  std::map<int, Criterion> criteria_;
};

}  // namespace telegl::shim
