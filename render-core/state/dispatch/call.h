// What the call table says of a call, and the functions that its size expressions use.
#pragma once

#include "render-core/state/api/profile.h"
#include "render-core/state/context/values.h"
#include "render-core/state/images/client_image.h"
#include "render-core/state/pipeline/changes.h"

namespace telegl::state {

struct Context;
class ListBuilder;

struct CallTraits {
  const char* name;
  uint16_t opcode = 0;
  bool follows_vertices = false;  // The vertices that have been recorded are drawn before it.
  Changes changes = Changes::none;
  bool listed = false;   // A display list keeps it,
  bool proxy = false;    // unless its first argument is a proxy target.
  bool inside = false;   // It is legal between glBegin and glEnd.
  bool vertex = false;   // Its handler only makes an AttributeValue of its arguments.
  bool shared = false;   // It touches SharedObjects, or one of the objects.
  bool alters = false;   // It may change one of those objects.
  bool retried = false;  // If memory runs out, it is made again without its contents: see perform.h.
  bool unpacks = false;  // The server can take its image from the unpack buffer.

  FeatureSet features = FeatureSet::all();  // Any one of these gives a context the call.

  constexpr bool is_in(const Profile& profile) const { return features.intersects(profile.features); }
  constexpr bool is_in_every_profile() const { return features == FeatureSet::all(); }
};

// How much of a program's memory a call reads. No more than one number, where `pname` will be refused.
inline namespace sizes {
inline constexpr int stipple_bytes = 32 * 32 / 8;
int clear_value_count(GLenum buffer);
int fog_count(GLenum pname);
int imaging_parameter_count(GLenum pname);
int light_count(GLenum pname);
int light_model_count(GLenum pname);
int material_count(GLenum pname);
int point_parameter_count(GLenum pname);
int tex_env_count(GLenum pname);
int tex_gen_count(GLenum pname);
int tex_parameter_count(GLenum pname);

// These read nothing where the arguments are sure to be refused.
int64_t list_name_bytes(GLsizei count, GLenum type);
int map_count(GLenum target, int u_order, int v_order);
int pixel_map_count(GLsizei size);
ImageLayout filter_layout(Size size, GLenum format, GLenum type);
ImageLayout table_layout(GLenum target, int width, GLenum format, GLenum type);
ImageLayout image_layout(Size size, GLenum format, GLenum type);
ImageLayout texture_layout(GLenum target, Size size, GLenum format, GLenum type);
ImageLayout volume_layout(GLenum target, Size size, int depth, GLenum format, GLenum type);
ImageLayout compressed_layout(GLenum target, int bytes);
}  // namespace sizes

}  // namespace telegl::state
