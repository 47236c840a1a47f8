# One plain EGL program, which compare.py runs on telegl and on its peers.
telegl_glob(sources .)
add_executable(gl-benchmark ${sources})
set_target_properties(gl-benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
telegl_expose_folder(gl-benchmark)
target_link_libraries(gl-benchmark PRIVATE example_toolkit Threads::Threads)
target_compile_definitions(gl-benchmark PRIVATE GL_GLEXT_PROTOTYPES)
