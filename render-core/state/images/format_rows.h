// Looks a GL name up in a table of formats or types.
#pragma once

#include <GL/gl.h>

#include <algorithm>

namespace telegl::state {

// Null if no row has that name.
template <class Row, size_t Count>
constexpr const Row* find_row(const Row (&table)[Count], GLenum name) {
  const Row* row = std::ranges::find(table, name, &Row::name);
  return row == table + Count ? nullptr : row;
}

}  // namespace telegl::state
