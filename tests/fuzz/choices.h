// A fuzzer's input, read as a series of decisions. Once it has run out, each is the first on offer.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <span>
#include <string>

namespace telegl::fuzz {

class Choices {
 public:
  explicit Choices(std::span<const uint8_t> input) : rest_(input) {}

  bool exhausted() const { return rest_.empty(); }

  template <class T>
  T raw() {
    T value{};
    const std::string taken = bytes(sizeof value);
    std::memcpy(&value, taken.data(), taken.size());
    return value;
  }

  // At most `count`.
  std::string bytes(size_t count) {
    const std::span taken = rest_.first(std::min(count, rest_.size()));
    rest_ = rest_.subspan(taken.size());
    return {taken.begin(), taken.end()};
  }

  // Exactly `count`, which a few of the input's stand for.
  std::string filler(size_t count) {
    const std::string pattern = bytes(1 + below(16)) + '\x3F';
    std::string result(count, '\0');
    for (size_t i = 0; i < count; ++i) result[i] = pattern[i % pattern.size()];
    return result;
  }

  int below(size_t limit) {
    return static_cast<int>((limit <= 256 ? raw<uint8_t>() : raw<uint16_t>()) % limit);
  }
  bool one_in(size_t chances) { return below(chances) == static_cast<int>(chances) - 1; }

  template <class T>
  T among(std::span<const T> values) {
    return values[below(values.size())];
  }
  template <class T>
  T among(std::initializer_list<T> values) {
    return values.begin()[below(values.size())];
  }

  // Mostly small, sometimes near a power of two, and now and then anything.
  template <class T>
  T number() {
    using Limits = std::numeric_limits<T>;
    const int kind = below(32);
    if (kind == 31) return raw<T>();
    if (kind == 30)
      return among<T>(
          {Limits::lowest(), Limits::max(), Limits::infinity(), Limits::quiet_NaN(), Limits::min()});
    if (kind == 29) return static_cast<T>((int64_t{1} << below(32)) + below(3) - 1);
    if (kind == 28) return static_cast<T>(-below(80));
    if (kind >= 24) return static_cast<T>(below(140));
    if constexpr (std::is_floating_point_v<T>)
      return kind < 4 ? kind % 2 : static_cast<T>(raw<int8_t>()) / 100;
    return static_cast<T>(kind < 8 ? 0 : kind < 20 ? kind % 4 + 1 : 8);
  }

 private:
  std::span<const uint8_t> rest_;
};

inline void require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "broken: %s\n", promise);
  std::abort();
}

// Each target defines this.
void try_input(Choices& choices);

}  // namespace telegl::fuzz
