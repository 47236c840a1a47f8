#include "render-core/state/api/result.h"

#include <fmt/args.h>
#include <fmt/format.h>

#include "render-core/quota/work_owner.h"

namespace telegl::state {
namespace {

std::string describe(int64_t number) { return fmt::to_string(number); }
std::string describe(double number) { return fmt::format("{:g}", number); }
std::string describe(const char* text) { return text; }
std::string describe(Point point) { return fmt::format("({}, {})", point.x, point.y); }
std::string describe(Size size) { return fmt::format("{}x{}", size.width, size.height); }
std::string describe(Rect rect) {
  return fmt::format("{} at {}", describe(rect.size), describe(rect.origin));
}

std::string describe(Enum name) {
  const char* known = enum_name(name.value);
  return known ? known : fmt::format("0x{:04X}", name.value);
}

// A reason that has more {} than details is left as it is, since the call must still get its error.
std::string fill_in(std::string_view reason, std::initializer_list<Detail> details) try {
  fmt::dynamic_format_arg_store<fmt::format_context> arguments;
  arguments.reserve(details.size(), 0);
  for (const Detail& detail : details) arguments.push_back(detail.text());
  return fmt::vformat(reason, arguments);
} catch (const fmt::format_error&) {
  return std::string(reason);
}

}  // namespace

std::string Detail::text() const {
  return std::visit([](auto value) { return describe(value); }, value_);
}

Refusal refuse(GLenum code, std::string_view reason, std::initializer_list<Detail> details) {
  return std::make_unique<Error>(Error{code, fill_in(reason, details)});
}

Refusal no_memory() {
  const WorkingFor overdrawing(WorkOwner::current().with_overdraft(true));
  return std::make_unique<Error>(Error{GL_OUT_OF_MEMORY, "there is not enough memory", false});
}

}  // namespace telegl::state
