# The telegl command. It starts before every program that it runs, so it links nothing heavy:
# `telegl status`, which needs the connection, is a second executable.
find_package(CLI11 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(fmt REQUIRED)

telegl_glob(sources .)
add_executable(telegl ${sources})
telegl_expose_folder(telegl)
target_link_libraries(telegl PRIVATE CLI11::CLI11)
target_compile_options(telegl PRIVATE -O1)  # CLI11 is slow to optimize.

add_executable(telegl-status status/main.cpp)
set_target_properties(telegl-status PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec)
target_link_libraries(telegl-status PRIVATE telegl_connection nlohmann_json::nlohmann_json fmt::fmt)

# What the command starts or hands to a program.
add_dependencies(telegl telegl-status telegl-server telegl_egl_vendor telegl_glx_vendor telegl_overlay_GL
  telegl_overlay_GLX)
