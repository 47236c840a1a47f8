telegl_test_program(pixels_test FOLDERS pixels textures USES telegl_render_core)
add_test(NAME render-core/pixels COMMAND pixels_test)

telegl_test_program(threads_test FOLDERS threads USES telegl_render_core)
add_test(NAME render-core/threads COMMAND threads_test)

telegl_test_program(state_test FOLDERS state USES telegl_state)
add_test(NAME render-core/state COMMAND state_test)

telegl_test_program(drawing_test FOLDERS drawing USES telegl_render_core)
# Highway includes this one once for each target.
telegl_compile_alone(drawing/quads_test.cpp)
target_include_directories(drawing_test PRIVATE drawing)
add_test(NAME render-core/drawing COMMAND drawing_test)

add_test(NAME render-core/layers COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/layers_test.py)

telegl_test_program(glsl_test FOLDERS glsl USES telegl_glsl)
add_test(NAME render-core/glsl COMMAND glsl_test)

telegl_test_program(shader_test FOLDERS shader USES telegl_render_core)
add_test(NAME render-core/shader COMMAND shader_test)
