// Shorthand for running the telegl command and reading what it prints.
#pragma once

#include <gmock/gmock.h>

#include "tests/support/running_server.h"

namespace telegl::test {

using Command = std::vector<std::string>;

inline Command telegl_command(Command arguments) {
  arguments.insert(arguments.begin(), built("bin/telegl"));
  return arguments;
}

inline std::string probe() { return built("tests/bin/egl_probe"); }

// The probe's output once it has drawn through telegl.
inline testing::Matcher<std::string> shows_a_picture() {
  return testing::ContainsRegex("^255 51 0 from [^\n]*telegl");
}

inline testing::Matcher<std::string> is_one_line_with(const std::string& text) {
  return testing::AllOf(testing::MatchesRegex("telegl: [^\n]*\n"), testing::HasSubstr(text));
}

}  // namespace telegl::test
