// 4x4 matrices and their stacks (OpenGL 1.5 §2.11.2).
#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace telegl {

using Vector4 = std::array<float, 4>;

float dot(const Vector4& a, const Vector4& b);

struct Matrix {
  std::array<float, 16> elements{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};  // Column by column.

  // Takes the elements as one writes them on paper.
  static Matrix from_rows(const std::array<std::array<double, 4>, 4>& rows);
  static Matrix rotation(double degrees, double x, double y, double z);

  float at(int row, int column) const { return elements[column * 4 + row]; }
  Vector4 row(int index) const { return {at(index, 0), at(index, 1), at(index, 2), at(index, 3)}; }
  Matrix transposed() const;
  Matrix inverse() const;  // Zero if there is none.
  Matrix operator*(const Matrix& right) const;
  Vector4 operator*(const Vector4& vector) const;
  // The row vector `plane` times the inverse, which carries planes and normals along. Zero if there is none.
  std::array<double, 4> transform_plane(const std::array<double, 4>& plane) const;
  bool operator==(const Matrix&) const = default;
};

// OpenGL 1.5 §2.11.3: the inverse transpose of the upper left 3x3, or the identity if that is singular.
Matrix normal_matrix(const Matrix& modelview, bool rescales);

// Of x, y and z, with a w of 0. Zero stays zero.
Vector4 unit_vector(const Vector4& vector);

struct MatrixStack {
  size_t max_depth;
  Matrix top;
  std::vector<Matrix> below;

  size_t depth() const { return below.size() + 1; }
};

}  // namespace telegl
