// All the state of one GL context, grouped as OpenGL 1.5 §6.2 groups it.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "render-core/maths/matrix.h"
#include "render-core/state/api/debug_output.h"
#include "render-core/state/api/names.h"
#include "render-core/state/api/profile.h"
#include "render-core/state/images/imaging.h"
#include "render-core/state/objects/assembly_program.h"
#include "render-core/state/objects/display_list.h"
#include "render-core/state/objects/framebuffer_object.h"
#include "render-core/state/objects/program.h"
#include "render-core/state/objects/query.h"
#include "render-core/state/objects/render_mode.h"
#include "render-core/state/objects/renderer.h"
#include "render-core/state/objects/transform_feedback.h"
#include "render-core/state/pipeline/changes.h"
#include "render-core/state/pipeline/raster_state.h"
#include "render-core/state/vertices/evaluator.h"
#include "render-core/state/vertices/vertex_arrays.h"
#include "render-core/state/vertices/vertex_recorder.h"

namespace telegl::state {

// The objects that the contexts of a share group have in common.
struct SharedObjects {
  Names<Texture> textures;
  Names<SamplerObject> samplers;
  Names<const DisplayList> lists;
  Names<Buffer> buffers;
  Names<Buffer> orphaned_buffers;  // Deleted ones that draws may still read, by alias.
  Names<Renderbuffer> renderbuffers;
  Names<FramebufferObject> framebuffers;
  ProgramNames programs;  // And shaders.
  Names<AssemblyProgram> assembly_programs;

  // For a new object of any kind. It is atomic because queries are made without the share group's lock.
  ObjectId new_id() { return ++last_id; }
  std::atomic<ObjectId> last_id = 0;

  // Counts the changes to them. A context that finds it raised by another calls follow_shared_objects().
  std::atomic<uint64_t> revision = 0;
  void note_change() {
    revision.store(revision.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);
  }
};

// §2.13. Its colours and texture coordinates have been through the vertex stages.
struct RasterPosition {
  // Calls `visitor` with each of the numbers below, in the order in which they cross the wire.
  void visit(const auto& visitor) {
    visitor(valid), visitor(distance), visitor(index);
    for (Vector4* vector : {&window, &color, &secondary_color}) std::ranges::for_each(*vector, visitor);
    for (Vector4& coordinates : texture_coordinates) std::ranges::for_each(coordinates, visitor);
  }

  bool is_known = true;  // Not in the shim, after a vertex shader has made it.
  bool valid = true;
  Vector4 window{0, 0, 0, 1};
  float distance = 0;
  Color color{1, 1, 1, 1};
  Color secondary_color{0, 0, 0, 1};
  float index = 1;
  std::array<Vector4, limits::texture_units> texture_coordinates;
};

struct PixelModes {
  ColorBuffers read_buffer;
  float zoom_x = 1;
  float zoom_y = 1;
};

struct TextureUnit {
  PerTextureKind<bool> enabled{};
  PerTextureKind<std::shared_ptr<Texture>> bound;
  TextureEnvironment environment;
  std::array<TexGen, 4> generation{TexGen{.object_plane = {1, 0, 0, 0}, .eye_plane = {1, 0, 0, 0}},
                                   TexGen{.object_plane = {0, 1, 0, 0}, .eye_plane = {0, 1, 0, 0}}};
  MatrixStack matrices{limits::texture_stack_depth};
};

// §5.6. They are kept for queries and change nothing.
struct Hints {
  static constexpr std::array<GLenum, 8> targets{GL_PERSPECTIVE_CORRECTION_HINT,
                                                 GL_POINT_SMOOTH_HINT,
                                                 GL_LINE_SMOOTH_HINT,
                                                 GL_POLYGON_SMOOTH_HINT,
                                                 GL_FOG_HINT,
                                                 GL_TEXTURE_COMPRESSION_HINT,
                                                 GL_GENERATE_MIPMAP_HINT,
                                                 GL_FRAGMENT_SHADER_DERIVATIVE_HINT};

  Hints() { modes.fill(GL_DONT_CARE); }
  // Null if `target` is none of those that the profile has.
  GLenum* find(GLenum target, const Profile& profile) {
    if (target == GL_FRAGMENT_SHADER_DERIVATIVE_HINT && !profile.has_shaders()) return nullptr;
    const size_t index = std::ranges::find(targets, target) - targets.begin();
    return index < modes.size() ? &modes[index] : nullptr;
  }

  std::array<GLenum, targets.size()> modes;
};

// The part of a context in which lies all that glPushAttrib saves.
struct AttributeGroups {
  PerAttribute<Vector4> current = initial_attributes();
  RasterPosition raster;

  TransformState transform;
  Viewport viewport;
  PrimitiveState primitives;
  Lighting lighting;

  PointState point;
  LineState line;
  PolygonState polygon;
  PolygonStipple polygon_stipple;
  MultisampleState multisample;

  Fog fog;
  Scissor scissor;
  ColorBufferState color_buffer;
  DepthBufferState depth_buffer;
  StencilBufferState stencil_buffer;
  AccumulationBufferState accumulation_buffer;

  PixelModes pixel_modes;
  PixelOperations pixel_operations;
  ImagingModes imaging_modes;

  size_t active_texture = 0;
  // Those of the fixed-function stages, and further ones up to the highest that has been made active.
  std::vector<TextureUnit> texture_units{limits::texture_units};

  bool filters_across_cube_faces = false;  // GL_TEXTURE_CUBE_MAP_SEAMLESS, which OpenGL ES 3.0 always has.

  bool uses_vertex_program = false;  // Those of ARB_vertex_program and ARB_fragment_program.
  bool uses_fragment_program = false;

  EvaluatorState evaluators;
  Hints hints;
  uint32_t list_base = 0;
};

// An entry of the attribute stack. Only the groups of `mask` mean anything.
struct SavedAttributes : AttributeGroups {
  GLbitfield mask = 0;
  std::vector<PerTextureKind<TextureParameters>> texture_parameters;  // By unit.
};

struct SavedClientAttributes {
  GLbitfield mask;
  PixelStore pack;
  PixelStore unpack;
  VertexArrays arrays;
  VertexArrayObject array_contents;
  std::shared_ptr<Buffer> pack_buffer;
  std::shared_ptr<Buffer> unpack_buffer;
};

struct Context : AttributeGroups {
  // Told of every error, with the name of the call that raised it.
  using ErrorListener = std::function<void(const char* call, const Error&)>;

  Context(Renderer& renderer, std::shared_ptr<SharedObjects> shared, ErrorListener listener);

  // Before the first call.
  void set_profile(const Profile& chosen);
  // Both null for a context without surfaces. The first surface decides the viewport and buffer choices.
  void bind(std::shared_ptr<Framebuffer> draw, std::shared_ptr<Framebuffer> read);
  // Takes in what other contexts have done to the textures, framebuffer objects and program that it uses.
  void follow_shared_objects();

  [[gnu::cold]] void raise(const char* call, const Error& error);

  void set_attribute(Attribute attribute, const Vector4& value) {
    vertices.before_change(attribute, current[attribute]);
    current[attribute] = value;
  }
  // Outside glBegin and glEnd it does nothing.
  void add_vertex(const Vector4& position) {
    if (!vertices.is_open()) return;
    vertices.add_vertex(position, current);
    if (vertices.ripe()) draw_recorded_vertices();
  }
  void apply(const AttributeValue& given) {
    given.attribute == Attribute::position ? add_vertex(given.value)
                                           : set_attribute(given.attribute, given.value);
  }
  // Hands the recorded vertices to the renderer, unless that would cut a primitive. It raises its own errors.
  void flush_vertices() {
    if (!vertices.empty() && !primitive) draw_recorded_vertices();
  }
  void draw_recorded_vertices();
  // Draws, selects or feeds back, as the render mode says.
  void submit(const Draw& draw);

  TextureUnit& texture_unit() { return texture_units[active_texture]; }
  const TextureUnit& texture_unit() const { return texture_units[active_texture]; }
  Texture& texture(TextureTarget target) {
    return target.proxy ? proxy_textures[target.kind] : *texture_unit().bound[target.kind];
  }

  // What a shader's sampler reads. `unit` is one that glUniform has accepted.
  const Texture& sampled_texture(size_t unit, TextureKind kind) const {
    return *(unit < texture_units.size() ? texture_units[unit].bound : default_textures)[kind];
  }
  float lod_bias(size_t unit) const {
    return unit < texture_units.size() ? texture_units[unit].environment.lod_bias : 0;
  }

  // Whether calls that draw or clear change any pixel.
  bool makes_fragments() const {
    return render_condition != RenderCondition::fails && !primitives.are_discarded;
  }
  // The pixels that drawing may touch.
  Rect drawable_area() const {
    return scissor.enabled ? draw_framebuffer->bounds().intersection(scissor.box)
                           : draw_framebuffer->bounds();
  }

  Profile profile = default_profile();
  Renderer* renderer;
  std::shared_ptr<SharedObjects> shared;
  ErrorListener error_listener;
  GLenum error = GL_NO_ERROR;

  DebugOutput debug;
  bool reports_resets = false;  // What the program asked of the window system.

  GLbitfield context_flags = 0;  // Likewise: GL_CONTEXT_FLAGS.

  FramebufferBinding draw_binding;
  FramebufferBinding read_binding;
  std::shared_ptr<Renderbuffer> renderbuffer;
  std::shared_ptr<Framebuffer> draw_framebuffer;  // What the bindings come to. Never null.
  std::shared_ptr<Framebuffer> read_framebuffer;
  bool has_had_surface = false;

  Changes changes = Changes::all;  // Since the renderer last looked, which clears them.

  std::unique_ptr<ListBuilder> open_list;  // Set between glNewList and glEndList.
  std::optional<PrimitiveMode> primitive;  // Set between glBegin and glEnd.
  VertexRecorder vertices;  // Those that have yet to be drawn. Any change of other state draws them first.
  VertexArrays arrays;
  Names<VertexArrayObject> array_objects;
  std::vector<Run> array_runs;  // Those of the latest draw from arrays, whose memory the next one uses.
  ListProgress list_progress;

  std::shared_ptr<ProgramObject> program;  // The current one.
  AssemblyState assembly;
  // What those two had to offer when the shared objects were last looked at, and the choice among them.
  ProgrammableStages linked_stages;
  ProgrammableStages assembled_stages;
  ProgrammableStages stages;

  MatrixStack modelview{limits::modelview_stack_depth};
  MatrixStack projection{limits::projection_stack_depth};
  std::array<std::array<EvaluatorMap, evaluator_targets.size()>, 2> evaluator_maps = initial_evaluator_maps();

  ImagingTables imaging;

  RenderMode render_mode = RenderMode::render;
  Selection selection;
  Feedback feedback;
  Names<Query> queries;
  ActiveQueries active_queries;
  RenderCondition render_condition = RenderCondition::none;
  // The count of the active occlusion query, or null. It is up to date after Renderer::finish().
  std::shared_ptr<std::atomic<uint64_t>> samples_passed;

  Names<TransformFeedback> transform_feedbacks;
  std::shared_ptr<TransformFeedback> default_transform_feedback = std::make_shared<TransformFeedback>();
  std::shared_ptr<TransformFeedback> transform_feedback = default_transform_feedback;

  std::array<BufferRange, limits::uniform_buffer_bindings> uniform_buffers;
  std::shared_ptr<Buffer> uniform_buffer;
  std::shared_ptr<Buffer> transform_feedback_buffer;
  std::shared_ptr<Buffer> copy_read_buffer;
  std::shared_ptr<Buffer> copy_write_buffer;

  PixelStore pack;
  PixelStore unpack;
  std::shared_ptr<Buffer> pack_buffer;
  std::shared_ptr<Buffer> unpack_buffer;
  std::shared_ptr<Buffer> texture_buffer;
  std::optional<uint32_t> pixel_buffer_offset;  // Where in one of those the next call's image lies.

  PerTextureKind<std::shared_ptr<Texture>> default_textures;
  PerTextureKind<Texture> proxy_textures;
  std::array<std::shared_ptr<SamplerObject>, limits::texture_image_units> bound_samplers;

  std::vector<SavedAttributes> attribute_stack;  // Entries past the depth are kept to be used again.
  size_t attribute_stack_depth = 0;
  std::vector<SavedClientAttributes> client_attribute_stack;
};

// Refuses a call that needs a buffer for pixels of this `kind` from a framebuffer that has none.
Result<> require_buffer(const Framebuffer& framebuffer, BaseFormat kind);
// The same for a call that reads such pixels from the read framebuffer.
Result<> require_source(const Context& gl, BaseFormat kind);

// Brings Context::stages up to date. The vertices that have been recorded must have been drawn.
void choose_stages(Context& gl);
// The same, if only an enable has changed. It touches no shared object.
void follow_program_enables(Context& gl);
// Refuses a call that makes fragments, or a raster position, if the programmable stages cannot run.
Result<> require_valid_stages(const Context& gl);
// That and require_buffer(), for a call that draws primitives or a bitmap.
Result<> require_drawable(const Context& gl);
// That, and whether the stages in use can take such primitives.
Result<PrimitiveMode> drawable_mode(const Context& gl, GLenum name);
// Whether any of the context's transform feedback objects is active with `program`.
bool captures_from(const Context& gl, const ProgramObject& program);

// Brings the context's two framebuffers and its choices of colour buffers up to date with its bindings.
void follow_framebuffer_bindings(Context& gl);

// The other way: keeps the context's choices of colour buffers with the framebuffers that are bound. One that
// was made for the other kind of framebuffer, as glPopAttrib may bring back, is dropped.
void keep_buffer_choices(Context& gl);

// For a texture or renderbuffer that is being deleted. Framebuffer objects that are not bound keep it.
void detach_from_bound_framebuffers(Context& gl, const void* object);

// For an image of colours with so many `dimensions`. One of three is never convolved.
Imaging imaging_of(const Context& gl, int dimensions);

// Adds the vertex that the enabled maps of so many dimensions give. The current attributes stay as they are.
void evaluate_vertex(Context& gl, int dimensions, float u, float v);

// Refuses a call that needs the active texture unit's coordinates or enables, if only shaders can use that
// unit.
Result<> require_fixed_function_unit(const Context& gl);

// The stack that glMatrixMode has chosen.
Result<MatrixStack*> current_matrix_stack(Context& gl);

// The buffer that is bound to `target`. Refuses an unknown target, and one that has none.
Result<Buffer*> bound_buffer(Context& gl, GLenum target);

// To be called before anything changes which materials follow the current colour.
void settle_tracked_materials(AttributeGroups& gl);

}  // namespace telegl::state
