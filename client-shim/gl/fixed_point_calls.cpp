// The entry points of OpenGL ES 1.1 whose conversion to a desktop call is more than one cast for each
// argument.
#include <array>
#include <optional>

#include "client-shim/gl/context.h"
#include "client-shim/gl/entry_points.h"

namespace telegl::shim::entry {
namespace {

namespace call = state::call;
using state::Fixed;

// Where the state of a parameter call is an enum or a flag, its value is not scaled.
bool is_unscaled(GLenum pname) {
  return state::has_enum_value(pname) || pname == GL_GENERATE_MIPMAP || pname == GL_COORD_REPLACE;
}

float parameter(GLenum pname, GLfixed value) {
  return is_unscaled(pname) ? static_cast<float>(value) : static_cast<float>(Fixed{value});
}

// A temporary that passes for an array of `T`. A null pointer stays null, for the desktop call to refuse.
template <class T>
class Converted {
 public:
  template <class From>
  Converted(const From* given, int count, GLenum pname = 0) : given_(given != nullptr) {
    for (int i = 0; given && i < count; ++i) {
      if constexpr (std::same_as<From, GLfixed>)
        numbers_.at(i) = parameter(pname, given[i]);
      else
        numbers_.at(i) = given[i];
    }
  }
  operator const T*() const { return given_ ? numbers_.data() : nullptr; }

 private:
  bool given_;
  std::array<T, 16> numbers_{};
};
using Floats = Converted<GLfloat>;

template <class Call>
void query_fixed(GLfixed* destination, GLenum pname, auto... arguments) {
  Context* context = Context::current();
  const auto values = context ? context->run<Call>(arguments...) : std::nullopt;
  if (!values || !destination) return;
  const double scale = is_unscaled(pname) ? 1 : Fixed::one;
  for (const double number : values->numbers()) *destination++ = state::nearest<GLfixed>(number * scale);
}

}  // namespace

void LoadMatrixx(const GLfixed* m) { LoadMatrixf(Floats(m, 16)); }
void MultMatrixx(const GLfixed* m) { MultMatrixf(Floats(m, 16)); }
void ClipPlanef(GLenum p, const GLfloat* eqn) { ClipPlane(p, Converted<GLdouble>(eqn, 4)); }
void ClipPlanex(GLenum plane, const GLfixed* equation) { ClipPlane(plane, Converted<GLdouble>(equation, 4)); }

void Fogx(GLenum pname, GLfixed param) { Fogf(pname, parameter(pname, param)); }
void TexEnvx(GLenum target, GLenum pname, GLfixed param) { TexEnvf(target, pname, parameter(pname, param)); }
void TexParameterx(GLenum target, GLenum pname, GLfixed param) {
  TexParameterf(target, pname, parameter(pname, param));
}

void Fogxv(GLenum pname, const GLfixed* param) {
  Fogfv(pname, Floats(param, state::fog_count(pname), pname));
}
void Lightxv(GLenum light, GLenum pname, const GLfixed* params) {
  Lightfv(light, pname, Floats(params, state::light_count(pname)));
}
void LightModelxv(GLenum pname, const GLfixed* param) {
  LightModelfv(pname, Floats(param, state::light_model_count(pname)));
}
void Materialxv(GLenum face, GLenum pname, const GLfixed* param) {
  Materialfv(face, pname, Floats(param, state::material_count(pname)));
}
void PointParameterxv(GLenum pname, const GLfixed* params) {
  PointParameterfv(pname, Floats(params, state::point_parameter_count(pname)));
}
void TexEnvxv(GLenum target, GLenum pname, const GLfixed* params) {
  TexEnvfv(target, pname, Floats(params, state::tex_env_count(pname), pname));
}
void TexParameterxv(GLenum target, GLenum pname, const GLfixed* params) {
  TexParameterfv(target, pname, Floats(params, state::tex_parameter_count(pname), pname));
}

void GetClipPlanef(GLenum plane, GLfloat* equation) {
  if (Context* context = Context::current()) context->query<call::GetClipPlane>(equation, plane);
}
void GetClipPlanex(GLenum plane, GLfixed* equation) { query_fixed<call::GetClipPlane>(equation, 0, plane); }
void GetFixedv(GLenum pname, GLfixed* params) { query_fixed<call::GetFloatv>(params, pname, pname); }
void GetLightxv(GLenum light, GLenum pname, GLfixed* params) {
  query_fixed<call::GetLightfv>(params, pname, light, pname);
}
void GetMaterialxv(GLenum face, GLenum pname, GLfixed* params) {
  query_fixed<call::GetMaterialfv>(params, pname, face, pname);
}
void GetTexEnvxv(GLenum target, GLenum pname, GLfixed* params) {
  query_fixed<call::GetTexEnvfv>(params, pname, target, pname);
}
void GetTexParameterxv(GLenum target, GLenum pname, GLfixed* params) {
  query_fixed<call::GetTexParameterfv>(params, pname, target, pname);
}

}  // namespace telegl::shim::entry
