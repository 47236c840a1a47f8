"""Moves particles by transform feedback under headless EGL, and draws them as instances to picture.png."""

import moderngl  # type: ignore[import]
import numpy
from PIL import Image  # type: ignore[import]

COUNT, SIZE = 600, (640, 480)
context = moderngl.create_standalone_context(require=330, backend="egl")
glow, picture = context.simple_framebuffer(SIZE, dtype="f2"), context.simple_framebuffer(SIZE)
glow.use()

mover = context.program(varyings=["moved"], vertex_shader="""#version 330
    in vec2 place;
    out vec2 moved;
    void main() { moved = place + 0.04 * vec2(-place.y, place.x) / (0.3 + dot(place, place)); }""")
steps = numpy.linspace(0.05, 0.95, COUNT)
places = [context.buffer(numpy.column_stack([steps * numpy.sign(numpy.cos(steps * 900)), steps * 0]).astype("f4"))
          for _ in range(2)]
for step in range(40):
    context.vertex_array(mover, [(places[step % 2], "2f", "place")]).transform(places[1 - step % 2], moderngl.POINTS)

painter = context.program(vertex_shader="""#version 330
    layout(std140) uniform Palette { vec4 tints[3]; };
    in vec2 place;
    out vec2 corner;
    flat out vec3 tint;
    void main() {
        corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;
        tint = tints[gl_InstanceID % 3].rgb;
        gl_Position = vec4((place + 0.06 * corner) * vec2(0.6, 0.8), 0, 1);
    }""", fragment_shader="""#version 330
    in vec2 corner;
    flat in vec3 tint;
    out vec4 light;
    void main() { light = vec4(tint * max(1.0 - length(corner), 0.0), 1); }""")
palette = context.buffer(numpy.array([[0.6, 0.1, 0, 0], [0.1, 0.3, 0, 0], [0, 0.1, 0.5, 0]], "f4"))
palette.bind_to_uniform_block(0)
glow.clear()
context.enable(moderngl.BLEND)
context.blend_func = moderngl.ONE, moderngl.ONE
context.vertex_array(painter, [(places[0], "2f/i", "place")]).render(moderngl.TRIANGLE_STRIP, 4, instances=COUNT)
context.copy_framebuffer(picture, glow)
Image.frombytes("RGB", SIZE, picture.read()).save("picture.png")
print("renderer:", context.info["GL_RENDERER"])
