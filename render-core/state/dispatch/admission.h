// What a context's profile refuses before a call's handler sees it.
#pragma once

#include "render-core/state/dispatch/call.h"

namespace telegl::state {

// Checks a call's arguments against a profile that is not lenient. Generated from the call table.
template <class... Arguments>
using Validator = Result<> (*)(const Context&, Arguments...);

// Null for a call whose arguments are the same to every profile.
template <class Call>
constexpr auto validator_of() {
  if constexpr (requires { Call::validator; }) {
    return Call::validator;
  } else {
    return nullptr;
  }
}

// Whether the state of that name is itself an enum, whatever the type in which a call passes it.
bool has_enum_value(GLenum pname);

// Refuses an enum that belongs to another version or to an extension that the profile lacks.
Result<> require_in_profile(const Context& gl, GLenum value);
// The same for the value that a call such as glTexParameter gives `pname`, if that is an enum.
Result<> require_value_in_profile(const Context& gl, GLenum pname, const Parameters& value);

// Raises the error of a call that the profile lacks.
[[gnu::cold]] void raise_not_in_profile(Context& gl, const CallTraits& call);

// Raises the error and returns false if a validator has refused the call.
bool admit(Context& gl, const CallTraits& call, Result<> verdict);

}  // namespace telegl::state
