// Writes a batch of calls by name, for tests that are about what the calls do and not about how they travel.
#pragma once

#include <GL/gl.h>

#include <string>
#include <vector>

#include "proto/objects.h"
#include "proto/opcodes.h"

namespace telegl::test {

class Script {
 public:
  // Each argument has the type that the wire gives it. A string or a vector is an array or an image.
  Script& operator()(wire::Opcode call, const auto&... arguments) {
    add(call);
    (add(arguments), ...);
    return *this;
  }

  template <class Number>
  requires std::is_scalar_v<Number>
  void add(Number number) { bytes_.append(reinterpret_cast<const char*>(&number), sizeof number); }

  void add(const std::string& payload) {
    add(static_cast<uint32_t>(payload.size()));
    if (!payload.empty()) bytes_.append(-bytes_.size() % wire::payload_alignment, '\0').append(payload);
  }

  template <class Number>
  void add(const std::vector<Number>& payload) {
    const auto* start = reinterpret_cast<const char*>(payload.data());
    add(std::string(start, start + payload.size() * sizeof(Number)));
  }

  const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
};

}  // namespace telegl::test
