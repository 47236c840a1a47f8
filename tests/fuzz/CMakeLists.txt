# Fuzz targets. The fuzz preset links them to libFuzzer. Any other build makes each a test, which replays what
# fuzzing has found and then some seeded noise.
set(writer ${CMAKE_CURRENT_SOURCE_DIR}/write_call_writers.py)
set(table ${PROJECT_SOURCE_DIR}/proto/calls.txt)
set(agreement ${PROJECT_SOURCE_DIR}/tests/agreement)
add_custom_command(
  OUTPUT call_writers.cpp
  COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_SOURCE_DIR}/proto:${agreement}
    ${Python3_EXECUTABLE} -B ${writer} ${TELEGL_GL_XML} ${table} call_writers.cpp
  DEPENDS ${writer} ${agreement}/write_random_calls.py ${telegl_generator_sources} ${table} ${TELEGL_GL_XML}
  COMMENT "Generating the writers of fuzzed calls")
add_compile_options(-O1)
set_source_files_properties(call_writers.cpp PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=all")

if(TELEGL_FUZZ)
  add_library(fuzz_driver OBJECT libfuzzer_entry.cpp)
  target_link_options(fuzz_driver PUBLIC -fsanitize=fuzzer)
else()
  add_library(fuzz_driver OBJECT replay.cpp)
endif()
telegl_expose_folder(fuzz_driver)

telegl_library(fuzz_calls FOLDERS calls USES telegl_client_session telegl_core_engine)
target_sources(fuzz_calls PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/call_writers.cpp)
target_include_directories(fuzz_calls PUBLIC $<TARGET_PROPERTY:telegl_test_support,INTERFACE_INCLUDE_DIRECTORIES>)

function(telegl_fuzz_target name seeded_inputs)
  add_executable(fuzz-${name} targets/${name}.cpp)
  set_target_properties(fuzz-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_link_libraries(fuzz-${name} PRIVATE fuzz_driver ${ARGN})
  add_test(NAME fuzz-${name} COMMAND fuzz-${name} ${CMAKE_CURRENT_SOURCE_DIR}/findings/${name} ${seeded_inputs})
endfunction()

telegl_fuzz_target(calls 1000 fuzz_calls telegl_charged_allocation)
telegl_fuzz_target(commands 2000 fuzz_calls telegl_charged_allocation)
telegl_fuzz_target(assembly 3000 telegl_glsl)
telegl_fuzz_target(images 10000 telegl_proto telegl_state)
telegl_fuzz_target(replies 10000 telegl_connection telegl_state)
target_include_directories(fuzz-replies PRIVATE $<TARGET_PROPERTY:telegl_shim_gl,INTERFACE_INCLUDE_DIRECTORIES>)
telegl_fuzz_target(entry_points 1000 random_calls telegl_core_engine telegl_decoder)
target_sources(fuzz-entry_points PRIVATE shim/direct_connection.cpp)
telegl_fuzz_target(glsl 3000 telegl_render_core)
