// What a GL call comes to: a value, or the error that refuses it together with the reason.
#pragma once

#include <GL/gl.h>

#include <concepts>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include "render-core/maths/rect.h"

namespace telegl::state {

struct Error {
  GLenum code;
  std::string reason;
  bool foreseeable =
      true;  // Whether it follows from the calls alone, so that both ends of the wire raise it.
};

// An error on its way up. It lives on the heap so that success costs one null pointer.
using Refusal = std::unique_ptr<Error>;

template <class T = std::monostate>
class [[nodiscard]] Result {
 public:
  Result() = default;
  Result(T value) : value_(std::move(value)) {}
  template <std::convertible_to<T> From>
  Result(From&& value)  // NOLINT(bugprone-forwarding-reference-overload): From must convert to T.
      : value_(std::forward<From>(value)) {}
  Result(Refusal refusal) : refusal_(std::move(refusal)) {}

  explicit operator bool() const { return !refusal_; }
  T& operator*() { return value_; }
  T* operator->() { return &value_; }
  Refusal take_refusal() { return std::move(refusal_); }

 private:
  [[no_unique_address]] T value_{};
  Refusal refusal_;
};

// Yields the value of a Result, or returns its refusal from the enclosing function.
#define TRY(...)                               \
  ({                                           \
    auto tried_ = (__VA_ARGS__);               \
    if (!tried_) return tried_.take_refusal(); \
    std::move(*tried_);                        \
  })

// Marks a number in a reason as a GLenum, which is then written by name.
struct Enum {
  GLenum value;
};

// Null if the value has no name of its own.
const char* enum_name(GLenum value);

// A value that fills one {} of a reason.
class Detail {
 public:
  template <std::integral T>
  Detail(T number) : value_(static_cast<int64_t>(number)) {}
  Detail(double number) : value_(number) {}
  Detail(const char* text) : value_(text) {}
  Detail(Enum name) : value_(name) {}
  Detail(Point point) : value_(point) {}
  Detail(Size size) : value_(size) {}
  Detail(Rect rect) : value_(rect) {}

  std::string text() const;

 private:
  std::variant<int64_t, double, const char*, Enum, Point, Size, Rect> value_;
};

[[gnu::cold]] Refusal refuse(GLenum code, std::string_view reason,
                             std::initializer_list<Detail> details = {});

Refusal invalid_enum(std::string_view reason, auto... details) {
  return refuse(GL_INVALID_ENUM, reason, {details...});
}
Refusal invalid_value(std::string_view reason, auto... details) {
  return refuse(GL_INVALID_VALUE, reason, {details...});
}
Refusal invalid_operation(std::string_view reason, auto... details) {
  return refuse(GL_INVALID_OPERATION, reason, {details...});
}
Refusal out_of_memory(std::string_view reason, auto... details) {
  return refuse(GL_OUT_OF_MEMORY, reason, {details...});
}

// For a failed allocation, which the other end cannot foresee.
[[gnu::cold]] Refusal no_memory();

// The refusal of an enum that `argument` cannot be.
inline Refusal not_accepted(const char* argument, GLenum value) {
  return invalid_enum("{} {} is not accepted", argument, Enum{value});
}

}  // namespace telegl::state
