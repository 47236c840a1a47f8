#include "render-core/maths/matrix.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace telegl {
namespace {

// Exact at multiples of 90 degrees, so a quarter turn keeps pixels on the grid.
std::pair<double, double> sine_and_cosine(double degrees) {
  int quarters = 0;
  const double rest = std::remquo(degrees, 90.0, &quarters) * (std::numbers::pi / 180);
  const double s = std::sin(rest), c = std::cos(rest);
  const std::pair<double, double> turned[] = {{s, c}, {c, -s}, {-s, -c}, {-c, s}};
  return turned[quarters & 3];
}

}  // namespace

float dot(const Vector4& a, const Vector4& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

Matrix Matrix::from_rows(const std::array<std::array<double, 4>, 4>& rows) {
  Matrix matrix;
  for (size_t i = 0; i < 16; ++i) matrix.elements[i] = static_cast<float>(rows[i % 4][i / 4]);
  return matrix;
}

Matrix Matrix::rotation(double degrees, double x, double y, double z) {
  const double length = std::sqrt(x * x + y * y + z * z);
  if (length == 0) return {};
  x /= length, y /= length, z /= length;
  const auto [s, c] = sine_and_cosine(degrees);
  const double t = 1 - c;
  return from_rows({{{x * x * t + c, x * y * t - z * s, x * z * t + y * s, 0},
                     {y * x * t + z * s, y * y * t + c, y * z * t - x * s, 0},
                     {z * x * t - y * s, z * y * t + x * s, z * z * t + c, 0},
                     {0, 0, 0, 1}}});
}

Matrix Matrix::transposed() const {
  Matrix result;
  for (int i = 0; i < 16; ++i) result.elements[i] = at(i / 4, i % 4);
  return result;
}

Matrix Matrix::inverse() const {
  if (*this == Matrix{}) return {};
  return from_rows({transform_plane({1, 0, 0, 0}), transform_plane({0, 1, 0, 0}),
                    transform_plane({0, 0, 1, 0}), transform_plane({0, 0, 0, 1})});
}

Matrix Matrix::operator*(const Matrix& right) const {
  Matrix product;
  for (int column = 0; column < 4; ++column) {
    for (int row = 0; row < 4; ++row) {
      double sum = 0;
      for (int k = 0; k < 4; ++k) sum += double{at(row, k)} * right.at(k, column);
      product.elements[column * 4 + row] = static_cast<float>(sum);
    }
  }
  return product;
}

// Solves `result * matrix = plane` by Gauss-Jordan elimination. Each column of the matrix is one equation.
std::array<double, 4> Matrix::transform_plane(const std::array<double, 4>& plane) const {
  std::array<std::array<double, 5>, 4> equations{};
  for (int i = 0; i < 4; ++i) equations[i] = {at(0, i), at(1, i), at(2, i), at(3, i), plane[i]};
  for (int i = 0; i < 4; ++i) {
    const auto weight = [i](const auto& equation) { return std::abs(equation[i]); };
    std::swap(equations[i], *std::ranges::max_element(equations.begin() + i, equations.end(), {}, weight));
    if (equations[i][i] == 0) return {};
    for (int other = 0; other < 4; ++other) {
      if (other == i) continue;
      const double factor = equations[other][i] / equations[i][i];
      for (int k = i; k < 5; ++k) equations[other][k] -= factor * equations[i][k];
    }
  }
  std::array<double, 4> result{};
  for (int i = 0; i < 4; ++i) result[i] = equations[i][4] / equations[i][i];
  return result;
}

Vector4 Matrix::operator*(const Vector4& vector) const {
  return {dot(row(0), vector), dot(row(1), vector), dot(row(2), vector), dot(row(3), vector)};
}

// The inverse transpose is the cofactors over the determinant.
Matrix normal_matrix(const Matrix& modelview, bool rescales) {
  const Matrix& m = modelview;
  std::array<std::array<double, 4>, 4> rows{};
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      const int i1 = (i + 1) % 3, i2 = (i + 2) % 3, j1 = (j + 1) % 3, j2 = (j + 2) % 3;
      rows[i][j] = double{m.at(i1, j1)} * m.at(i2, j2) - double{m.at(i1, j2)} * m.at(i2, j1);
    }
  }
  double divisor = m.at(0, 0) * rows[0][0] + m.at(0, 1) * rows[0][1] + m.at(0, 2) * rows[0][2];
  if (divisor == 0) return {};
  if (rescales)
    divisor = std::copysign(
        std::sqrt(rows[0][2] * rows[0][2] + rows[1][2] * rows[1][2] + rows[2][2] * rows[2][2]), divisor);
  const double scale = 1 / divisor;
  for (auto& row : rows)
    for (double& element : row) element *= scale;
  return Matrix::from_rows(rows);
}

Vector4 unit_vector(const Vector4& vector) {
  const double x = vector[0], y = vector[1], z = vector[2], length = std::sqrt(x * x + y * y + z * z);
  const double scale = length > 0 ? 1 / length : 0;
  return {static_cast<float>(x * scale), static_cast<float>(y * scale), static_cast<float>(z * scale), 0};
}

}  // namespace telegl
