// The names and values in one of EGL's or GLX's lists, which is null or ends with the name `End`.
#pragma once

#include <iterator>
#include <utility>

namespace telegl::shim {

// It is read only as far as its reader goes: a list that is wrong in one place may also lack its end.
template <int End>
struct AttributeList {
  const int* next;

  AttributeList begin() const { return *this; }
  std::default_sentinel_t end() const { return {}; }

  std::pair<int, int> operator*() const { return {next[0], next[1]}; }
  void operator++() { next += 2; }
  bool operator==(std::default_sentinel_t) const { return !next || *next == End; }
};

}  // namespace telegl::shim
