// Numbers going into and coming out of calls that exist in a variant for each type.
#pragma once

#include <array>
#include <span>
#include <type_traits>
#include <vector>

#include "render-core/maths/numbers.h"
#include "render-core/state/api/result.h"
#include "render-core/state/images/pixel_transfer.h"
#include "render-core/state/pipeline/fragment_state.h"

namespace telegl::state {

// The answer to a query. A double holds every GL type exactly.
class Values {
 public:
  Values() = default;
  Values(std::initializer_list<double> numbers) : numbers_(numbers) {}
  template <class T>
  requires std::is_arithmetic_v<T> || std::is_enum_v<T> Values(T number)
      : numbers_{static_cast<double>(number)} {}
  template <class Range>
  requires requires(const Range& range) { range.begin(); }
  Values(const Range& numbers) : numbers_(numbers.begin(), numbers.end()) {}
  Values(const Rect& rect)
      : Values(std::array{rect.left(), rect.bottom(), rect.size.width, rect.size.height}) {}

  // Colours, normals and depths, which an integer query maps onto its type's whole range.
  static Values fractions(Values values) {
    values.fractions_ = true;
    return values;
  }

  std::span<const double> numbers() const { return numbers_; }

  template <class T>
  void store(T* destination) const {
    for (const double number : numbers_) *destination++ = convert<T>(number);
  }

 private:
  template <class T>
  T convert(double number) const {
    if constexpr (std::same_as<T, GLboolean>) {
      return number != 0;
    } else if constexpr (std::integral<T>) {
      // A double cannot hold the largest 64-bit integer, so there fractions keep their 32-bit scale.
      using Scale = std::conditional_t<sizeof(T) == sizeof(int64_t), int32_t, T>;
      return fractions_ ? nearest<Scale>(number * std::numeric_limits<Scale>::max()) : nearest<T>(number);
    } else {
      return static_cast<T>(number);
    }
  }

  std::vector<double> numbers_;
  bool fractions_ = false;
};

// The last argument of a call such as glTexParameter: one number, or an array of up to four.
class Parameters {
 public:
  template <class T>
  Parameters(std::span<const T> numbers) : integers_(std::integral<T>) {
    std::copy_n(numbers.begin(), std::min(numbers.size(), numbers_.size()), numbers_.begin());
  }
  template <class T>
  requires std::is_arithmetic_v<T> Parameters(T number) : Parameters(std::span<const T>(&number, 1)) {}

  Parameters(const std::array<double, 4>& numbers, bool are_integers)
      : numbers_(numbers), integers_(are_integers) {}

  bool are_integers() const { return integers_; }
  // All four, as they were given.
  const std::array<double, 4>& exact() const { return numbers_; }
  float number() const { return static_cast<float>(numbers_[0]); }
  int integer() const { return nearest<int>(numbers_[0]); }
  bool boolean() const { return numbers_[0] != 0; }
  GLenum name() const { return static_cast<GLenum>(integer()); }

  // The scalar form of a call gives the first component, and zero for the rest. The specification refuses
  // it, but Mesa does not, and piglit's cases rely on that.
  std::array<float, 4> vector() const {
    std::array<float, 4> result{};
    std::ranges::transform(numbers_, result.begin(),
                           [](double number) { return static_cast<float>(number); });
    return result;
  }
  Color color() const {
    Color result = vector();
    if (integers_)
      std::ranges::transform(numbers_, result.begin(), [](double n) { return normalized(nearest<int>(n)); });
    return result;
  }

 private:
  std::array<double, 4> numbers_{};
  bool integers_;
};

inline Color clamp_to_unit(Color color) {
  for (float& component : color) component = clamp_to_unit(component);
  return color;
}

// The enumerator of E with the value of `name`, if that is one of `accepted`.
template <class E>
Result<E> one_of(const char* argument, GLenum name, std::initializer_list<E> accepted) {
  for (const E candidate : accepted)
    if (static_cast<GLenum>(candidate) == name) return candidate;
  return not_accepted(argument, name);
}

inline Result<Comparison> comparison(GLenum name) {
  if (name < GL_NEVER || name > GL_ALWAYS) return not_accepted("func", name);
  return static_cast<Comparison>(name);
}

inline Result<size_t> texture_unit_index(GLenum name) {
  if (name - GL_TEXTURE0 >= limits::texture_units) return not_accepted("texture", name);
  return name - GL_TEXTURE0;
}

inline Result<Faces> faces(GLenum name) {
  return one_of("face", name, {Faces::front, Faces::back, Faces::both});
}

}  // namespace telegl::state
