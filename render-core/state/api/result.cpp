#include "render-core/state/api/result.h"

#include <cstdio>

#include "render-core/quota/work_owner.h"

namespace telegl::state {
namespace {

std::string printed(const char* format, auto number) {
  char text[32];
  std::snprintf(text, sizeof text, format, number);
  return text;
}

std::string describe(int64_t number) { return std::to_string(number); }
std::string describe(double number) { return printed("%g", number); }
std::string describe(const char* text) { return text; }
std::string describe(Point point) {
  return "(" + std::to_string(point.x) + ", " + std::to_string(point.y) + ")";
}
std::string describe(Size size) { return std::to_string(size.width) + "x" + std::to_string(size.height); }
std::string describe(Rect rect) { return describe(rect.size) + " at " + describe(rect.origin); }

std::string describe(Enum name) {
  const char* known = enum_name(name.value);
  return known ? known : printed("0x%04X", name.value);
}

}  // namespace

std::string Detail::text() const {
  return std::visit([](auto value) { return describe(value); }, value_);
}

Refusal refuse(GLenum code, std::string_view reason, std::initializer_list<Detail> details) {
  std::string text;
  for (const Detail& detail : details) {
    const size_t gap = reason.find("{}");
    if (gap == std::string_view::npos) break;
    text.append(reason.substr(0, gap)).append(detail.text());
    reason.remove_prefix(gap + 2);
  }
  return std::make_unique<Error>(Error{code, text.append(reason)});
}

Refusal no_memory() {
  const WorkingFor overdrawing(WorkOwner::current().with_overdraft(true));
  return std::make_unique<Error>(Error{GL_OUT_OF_MEMORY, "there is not enough memory", false});
}

}  // namespace telegl::state
