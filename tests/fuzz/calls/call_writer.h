// Writes well-formed records, as a fuzzer chooses. Their arguments may be anything that a program could give.
#pragma once

#include <map>

#include "tests/fuzz/choices.h"
#include "tests/support/script.h"

namespace telegl::fuzz {

class CallWriter;

// Generated.
extern const std::span<const GLenum> every_enum;
extern const std::map<wire::Opcode, void (*)(CallWriter&)> record_writers;

class CallWriter {
 public:
  static constexpr int64_t most_elements = 1 << 16;

  explicit CallWriter(Choices& choices) : choices(choices) {}

  // Any one call, or a few that belong together and that chance would seldom bring together.
  void add_step();

  // Usually one of `likely`.
  GLenum name(std::span<const GLenum> likely) {
    return choices.among(choices.one_in(32) ? every_enum : likely);
  }
  template <class T>
  T setting(std::span<const GLenum> likely) {
    return choices.one_in(2) ? static_cast<T>(name(likely)) : choices.number<T>();
  }
  // Or a null pointer.
  std::string image(size_t bytes) {
    return bytes > 1 << 18 || choices.one_in(8) ? "" : choices.filler(bytes);
  }
  // A long one repeats itself.
  template <class T>
  std::vector<T> array(int64_t count, const auto& draw) {
    constexpr size_t period = 17;
    std::vector<T> elements(std::max<int64_t>(count, 0));
    for (size_t i = 0; i < elements.size(); ++i)
      elements[i] = i < period ? static_cast<T>(draw()) : elements[i - period];
    return elements;
  }

  Choices& choices;
  test::Script script;

 private:
  void add_one_of(std::initializer_list<wire::Opcode> calls) {
    record_writers.at(choices.among(calls))(*this);
  }
  void add_primitive();
  void add_array_draw(GLenum mode);
  void add_texture();
  void add_framebuffer();
  void add_pixel_transfer();
  void add_mode();
  void add_program();
  void add_three_stages();
};

}  // namespace telegl::fuzz
