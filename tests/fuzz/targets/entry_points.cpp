// GL calls as a program makes them: through the shim's entry points, and on to the render core. The shim
// reads and writes no memory but what a call names, and sends nothing that a server would refuse.
#include "client-shim/gl/entry_points.h"

#include <list>

#include "client-shim/gl/context.h"
#include "tests/agreement/trial.h"
#include "tests/fuzz/choices.h"
#include "tests/fuzz/shim/direct_connection.h"

namespace telegl::fuzz {
namespace {

using namespace shim::entry;

// Every array in the program's memory has this many vertices, and not a byte more.
constexpr int client_vertices = 24;
constexpr GLenum buffer_targets[] = {GL_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER, GL_PIXEL_PACK_BUFFER,
                                     GL_PIXEL_UNPACK_BUFFER};

// Makes the calls whose pointers a random call cannot get right, and some others from the call table.
class Program {
 public:
  explicit Program(Choices& choices)
      : choices_(choices),
        trial_(connect_directly(), {.alpha_bits = 8, .depth_bits = 24, .stencil_bits = 8},
               [&](size_t limit) { return choices.below(limit); }) {}

  void step() {
    switch (choices_.below(16)) {
      case 0: return bind_buffer();
      case 1: return fill_buffer();
      case 2: return map_buffer();
      case 3:
      case 4: return set_array();
      case 5:
      case 6:
      case 7: return draw();
      case 8: return transfer_pixels();
      case 9: return use_list();
      case 10: return choices_.one_in(2) ? trial_.switch_context() : End();
      case 11: return trial_.use_new_program();
      default:
        forget_stray_arrays();
        BindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
        const test::RandomCall& call = test::random_calls[choices_.below(test::random_calls.size())];
        if (!gl().arrays.object->element_buffer) call.make(trial_);
    }
  }

 private:
  static state::Context& gl() { return shim::Context::current()->gl(); }
  GLenum buffer_target() { return choices_.among<GLenum>(buffer_targets); }
  void* offset() { return reinterpret_cast<void*>(static_cast<intptr_t>(choices_.number<int32_t>())); }

  // A block of its own, so that AddressSanitizer sees a byte too many. It lasts as long as the program.
  void* memory(size_t bytes) {
    const std::string filler = choices_.filler(bytes);
    return blocks_.emplace_back(filler.begin(), filler.end()).data();
  }

  void bind_buffer() {
    const GLuint name = choices_.below(4);
    choices_.one_in(8) ? DeleteBuffers(1, &name) : BindBuffer(buffer_target(), name);
  }

  void fill_buffer() {
    const int size = choices_.one_in(32) ? 300'000 : choices_.below(200);
    const GLenum target = buffer_target();
    if (choices_.one_in(2))
      return BufferData(target, size, choices_.one_in(4) ? nullptr : memory(size), GL_STREAM_DRAW);
    const int64_t start = choices_.number<int64_t>();
    choices_.one_in(2) ? BufferSubData(target, start, size, memory(size))
                       : GetBufferSubData(target, start, size, memory(size));
  }

  void map_buffer() {
    const GLenum target = buffer_target();
    const int64_t start = choices_.number<int64_t>(), size = choices_.number<int64_t>();
    const GLbitfield access = choices_.below(64);
    void* mapped = MapBufferRange(target, start, size, access);
    if (mapped && (access & GL_MAP_WRITE_BIT)) std::memset(mapped, choices_.below(256), size);
    if (!choices_.one_in(8)) UnmapBuffer(target);
  }

  void set_array() {
    const auto type = choices_.among<GLenum>({GL_FLOAT, GL_SHORT, GL_DOUBLE, GL_INT, GL_UNSIGNED_BYTE});
    const int kind = choices_.below(4), size = kind == 3 ? 3 : 2 + choices_.below(3);
    const int element = size * static_cast<int>(size_of(static_cast<state::NumberType>(type)));
    const int stride = gl().arrays.array_buffer ? choices_.number<int32_t>() : choices_.below(40);
    const void* pointer = gl().arrays.array_buffer
                              ? offset()
                              : memory((client_vertices - 1) * (stride ? stride : element) + element);
    if (kind == 0) VertexPointer(size, type, stride, pointer);
    if (kind == 1) ColorPointer(size, type, stride, pointer);
    if (kind == 2) TexCoordPointer(size, type, stride, pointer);
    if (kind == 3) NormalPointer(type, stride, pointer);
    const GLenum name =
        std::array{GL_VERTEX_ARRAY, GL_COLOR_ARRAY, GL_TEXTURE_COORD_ARRAY, GL_NORMAL_ARRAY}[kind];
    choices_.one_in(4) ? DisableClientState(name) : EnableClientState(name);
  }

  // Deleting a buffer turns offsets into pointers, which a program must not draw from. Returns whether any
  // array lies in the program's memory.
  bool forget_stray_arrays() {
    bool any = false;
    for (state::ClientArray& array : gl().arrays.object->all) {
      if (array.buffer) continue;
      const auto is_its_block = [&](const auto& block) {
        return static_cast<const void*>(block.data()) == array.layout.data;
      };
      array.enabled = array.enabled && std::ranges::any_of(blocks_, is_its_block);
      any |= array.enabled;
    }
    return any;
  }

  // Only what lies in buffers may be read past its end.
  void draw() {
    const bool must_stay_inside = forget_stray_arrays();
    const GLenum mode = choices_.below(GL_POLYGON + 1);
    const int count = choices_.one_in(32) ? 140'000 : choices_.below(client_vertices / 2);
    const auto vertex = [&] {
      return must_stay_inside ? choices_.below(client_vertices / 2) : choices_.number<int32_t>();
    };
    if (choices_.one_in(8)) return ArrayElement(vertex());
    if (choices_.one_in(3)) return DrawArrays(mode, vertex(), count % client_vertices / 2);

    std::vector<GLushort> indices(count);
    for (int i = 0; i < count; ++i) indices[i] = i < 9 ? vertex() : indices[i - 9];
    const void* source = indices.data();
    if (gl().arrays.object->element_buffer) {
      BufferData(GL_ELEMENT_ARRAY_BUFFER, count * sizeof(GLushort), source, GL_STREAM_DRAW);
      source = must_stay_inside || choices_.one_in(2) ? nullptr : offset();
    }
    // Degenerate triangles keep a long draw quick.
    if (count > client_vertices) CullFace(GL_FRONT_AND_BACK), Enable(GL_CULL_FACE);
    if (count > client_vertices) return DrawElements(GL_TRIANGLES, count, GL_UNSIGNED_SHORT, source);
    if (choices_.one_in(4)) Enable(GL_PRIMITIVE_RESTART), PrimitiveRestartIndex(vertex());
    if (choices_.one_in(2)) return DrawElements(mode, count, GL_UNSIGNED_SHORT, source);
    DrawElementsInstancedBaseVertex(mode, count, GL_UNSIGNED_SHORT, source, choices_.below(4), vertex());
  }

  void transfer_pixels() {
    const Size size{choices_.below(9), choices_.below(9)};
    const auto format =
        choices_.among<GLenum>({GL_RGBA, GL_RGB, GL_LUMINANCE, GL_DEPTH_COMPONENT, GL_COLOR_INDEX});
    const auto type = choices_.among<GLenum>({GL_UNSIGNED_BYTE, GL_FLOAT, GL_SHORT, GL_BITMAP});
    const bool reads = choices_.one_in(2);
    // A filter would make the image that is read smaller.
    for (const GLenum filter : {GL_CONVOLUTION_2D, GL_SEPARABLE_2D}) Disable(filter);
    const state::ClientImage image(state::image_layout(size, format, type), reads ? gl().pack : gl().unpack);
    void* pixels = (reads ? gl().pack_buffer : gl().unpack_buffer) ? offset() : memory(image.extent());
    if (reads) return ReadPixels(0, 0, size.width, size.height, format, type, pixels);
    choices_.one_in(2)
        ? DrawPixels(size.width, size.height, format, type, pixels)
        : TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, size.width, size.height, 0, format, type, pixels);
  }

  void use_list() {
    const GLuint name = 1 + choices_.below(3);
    if (!gl().open_list) return NewList(name, GL_COMPILE + choices_.below(2));
    EndList();
    CallList(name);
  }

  Choices& choices_;
  std::list<std::vector<char>> blocks_;
  test::Trial trial_;
};

}  // namespace

void try_input(Choices& choices) {
  Program program(choices);
  while (!choices.exhausted()) program.step();
}

}  // namespace telegl::fuzz
