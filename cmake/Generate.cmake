# Runs the generator in proto/generator at build time.

find_file(TELEGL_GL_XML gl.xml PATHS /usr/share/khronos-api REQUIRED)
file(GLOB telegl_generator_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/proto/generator/*.py
  ${PROJECT_SOURCE_DIR}/proto/calls/*.txt)

# Generates the named files and adds them to `target`. They are included as if they lay in the current folder.
function(telegl_generate target)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(root ${PROJECT_BINARY_DIR}/generated/${target})
  set(table ${PROJECT_SOURCE_DIR}/proto/calls.txt)
  list(TRANSFORM ARGN PREPEND ${root}/${folder}/ OUTPUT_VARIABLE outputs)
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND Python3::Interpreter -B -m generator ${TELEGL_GL_XML} ${table} ${outputs}
    DEPENDS ${telegl_generator_sources} ${table} ${TELEGL_GL_XML}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/proto
    COMMENT "Generating the calls of ${target}")
  target_sources(${target} PRIVATE ${outputs})
  target_include_directories(${target} PUBLIC ${root})
endfunction()
