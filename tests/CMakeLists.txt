find_package(GTest REQUIRED)

# telegl_test_program(NAME FOLDERS folder... USES target...): a GoogleTest program in build/tests/bin.
function(telegl_test_program name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;USES")
  telegl_glob(sources ${arg_FOLDERS})
  add_executable(${name} ${sources})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_compile_options(${name} PRIVATE -O1)  # Halves the time that GoogleTest's macros take to compile.
  target_link_libraries(${name} PRIVATE GTest::gmock_main ${arg_USES})
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
list(SORT suites)
foreach(suite ${suites})
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
