// What the strict and ES profiles refuse before a call's handler sees it.
#pragma once

#include <initializer_list>
#include <span>

#include "render-core/state/dispatch/call.h"

namespace telegl::state {

// The values of the enums that the call table offers in a profile, in order. Generated.
std::span<const GLenum> offered_enums(Profile profile);

// Whether the state of that name is itself an enum, whatever the type in which a call passes it.
bool has_enum_value(GLenum pname);

// Refuses an enum that belongs to another version or to an extension that the profile lacks.
Result<> require_in_profile(const Context& gl, GLenum value);

// Raises the error and returns false if the profile refuses the call.
[[gnu::cold]] bool admit(Context& gl, const CallTraits& call, std::initializer_list<double> arguments);

// An argument as `admit` takes it.
template <class T>
double first_number(const T& argument) {
  if constexpr (std::is_arithmetic_v<T>) {
    return static_cast<double>(argument);
  } else if constexpr (std::same_as<T, Parameters>) {
    return argument.exact()[0];
  } else {
    return 0;
  }
}

}  // namespace telegl::state
