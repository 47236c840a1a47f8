// One random sequence of GL calls: where its arguments come from, and how the two ends are compared.
#pragma once

#include <GL/gl.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <functional>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "client-shim/gl/binding.h"
#include "render-core/maths/numbers.h"
#include "render-core/state/dispatch/call.h"

namespace telegl::test {

// Generated.
extern const std::span<const GLenum> every_enum;

// Makes a new context current for as long as it lives.
class Trial {
 public:
  using Answer = std::vector<double>;

  // Gives a number below its argument.
  using Chooser = std::function<size_t(size_t)>;

  Trial(std::shared_ptr<shim::Connection> connection, const wire::Config& config, Chooser choose,
        const state::Profile& profile = state::default_profile());
  ~Trial();
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;

  size_t below(size_t limit) { return choose_(limit); }

  // Makes the other of two contexts that share their objects current.
  void switch_context();

  static void pack_tightly();

  // Compiles, links and uses one that has uniforms of several types.
  void use_new_program();
  // Often the name of that program or of one of its shaders.
  GLuint object() {
    return below(4) == 0 ? small<GLuint>() : latest_program_ + (below(2) == 0 ? 0 : below(3));
  }
  // For glShaderSource with a small() count.
  const GLchar* const* shader_strings();

  // Usually one of `likely`.
  GLenum name(std::span<const GLenum> likely) {
    const auto pool = below(16) == 0 ? every_enum : likely;
    return pool[below(pool.size())];
  }

  // From -1 to 8, and often 0. An unsigned number is never -1.
  template <class T>
  T small() {
    if (below(3) == 0) return 0;
    const T value = static_cast<T>(static_cast<int>(below(10)) - (std::is_signed_v<T> ? 1 : 0));
    return std::is_floating_point_v<T> && below(2) == 0 ? value / 8 : value;
  }

  // Now and then an extreme.
  template <class T>
  T number() {
    using Limits = std::numeric_limits<T>;
    const T extremes[] = {Limits::lowest(), Limits::max(), Limits::infinity(), Limits::quiet_NaN()};
    return below(32) == 0 ? extremes[below(4)] : small<T>();
  }

  template <class T>
  T name_or_number(std::span<const GLenum> likely) {
    return below(2) == 0 ? static_cast<T>(name(likely)) : small<T>();
  }

  // These three are large enough for any call whose sizes are small(). An array repeats itself.
  template <class T>
  const T* array(const auto& draw) {
    constexpr size_t period = 17;
    static std::vector<T> elements(1024);
    for (size_t i = 0; i < elements.size(); ++i)
      elements[i] = i < period ? static_cast<T>(draw()) : elements[i - period];
    return elements.data();
  }
  const void* zeros() const { return zeros_.data(); }
  template <class T>
  T* output() {
    std::ranges::fill(output_, unwritten);
    return reinterpret_cast<T*>(output_.data());
  }

  // Sends a query that the shim would have kept to itself. A refused one has an empty answer.
  Answer ask_server(auto... numbers) {
    if (has_kept_call) return {};
    std::vector<std::byte> record((sizeof numbers + ...));
    std::byte* end = record.data();
    ((std::memcpy(end, &numbers, sizeof numbers), end += sizeof numbers), ...);
    return send(record);
  }

  // The shim has written the server's answer to output(), and no more.
  template <class T>
  void compare(const T* shim, const Answer& server) {
    for (size_t index = 0; index < server.size(); ++index)
      if (!same(shim[index], server[index])) disagree(shim[index], server[index]);
    if (output_.at(server.size() * sizeof(T)) != unwritten) disagreement = "the shim's answer is the longer";
  }

  // A refused query returns 0.
  void compare_result(double shim, const Answer& server) {
    const double expected = server.empty() ? 0 : server[0];
    if (shim != expected) disagree(shim, expected);
  }

  std::string disagreement;
  bool has_kept_call = false;  // The shim has refused one that the server could not, and has not sent it.
  int answers = 0;

 private:
  static constexpr std::byte unwritten{0xA5};

  // The wire does not say which answers are fractions, which an integer holds scaled to its range.
  template <class T>
  static bool same(T shim, double server) {
    if constexpr (std::is_same_v<T, GLboolean>) {
      return shim == (server != 0) || shim == server;  // GLubyte is the same type.
    } else if constexpr (std::is_integral_v<T>) {
      using Scale = std::conditional_t<sizeof(T) == sizeof(int64_t), int32_t, T>;
      return shim == state::nearest<T>(server) ||
             shim == state::nearest<Scale>(server * std::numeric_limits<Scale>::max());
    } else {
      return shim == static_cast<T>(server) || (shim != shim && server != server);
    }
  }

  Answer send(wire::Bytes record);
  void disagree(double shim, double server);

  Chooser choose_;
  GLuint latest_program_ = 1;
  std::array<const GLchar*, 8> strings_{};
  std::shared_ptr<shim::Connection> connection_;
  std::shared_ptr<shim::Surface> surface_;
  std::shared_ptr<shim::Context> context_;
  std::shared_ptr<shim::Context> other_context_;
  std::vector<std::byte> zeros_ = std::vector<std::byte>(1 << 16);
  std::vector<std::byte> output_ = std::vector<std::byte>(1 << 16);
};

struct RandomCall {
  enum Kind {
    sent,    // Both ends run it.
    query,   // The shim answers it, and `make` compares that with the server's answer.
    unsent,  // The server may never see it, as when the shim hands out names.
  };

  const char* name;
  Kind kind;
  void (*make)(Trial&);
  const state::CallTraits* traits = nullptr;
};

// Generated: one for each call in the table.
extern const std::vector<RandomCall> random_calls;

}  // namespace telegl::test
