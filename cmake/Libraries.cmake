# Declares the project's libraries so that each sees only the headers of what it links.

# Sets `variable` to the C++ sources directly inside each of the given folders. Each folder is a group of a unity build,
# so that headers are read and templates made once, and so the private names of its sources must differ.
function(telegl_glob variable)
  set(all "")
  foreach(folder ${ARGN})
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
    list(APPEND all ${sources})
  endforeach()
  set(${variable} ${all} PARENT_SCOPE)
  cmake_language(DEFER CALL telegl_unite_by_group)
endfunction()

function(telegl_unite_by_group)
  get_directory_property(targets BUILDSYSTEM_TARGETS)
  set_target_properties(${targets} PROPERTIES UNITY_BUILD ${TELEGL_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
endfunction()

# Keeps sources out of their folders' groups.
function(telegl_compile_alone)
  set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# Lets `target`, and whatever links it, include the current folder by its path in the repository.
# The repository's root is on no include path, so an include against the layering does not compile.
function(telegl_expose_folder target)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(root ${PROJECT_BINARY_DIR}/roots/${target})
  cmake_path(GET folder PARENT_PATH parent)
  file(MAKE_DIRECTORY ${root}/${parent})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${folder} SYMBOLIC)
  target_include_directories(${target} PUBLIC ${root})
endfunction()

# telegl_library(NAME FOLDERS folder... [USES target...]): a static library of the sources in FOLDERS.
function(telegl_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;USES")
  telegl_glob(sources ${arg_FOLDERS})
  add_library(${name} STATIC ${sources})
  telegl_expose_folder(${name})
  target_link_libraries(${name} PUBLIC ${arg_USES})
endfunction()

# telegl_hideable_library(NAME [USES name...]): the system's libNAME, as the target hideable::NAME. A target with the
# property TELEGL_HIDES_LIBRARIES gets its archive, and any other the shared library.
function(telegl_hideable_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES")
  find_library(TELEGL_${name}_ARCHIVE lib${name}.a REQUIRED)
  find_library(TELEGL_${name}_SHARED ${name} REQUIRED)
  list(TRANSFORM arg_USES PREPEND hideable::)
  add_library(hideable::${name} INTERFACE IMPORTED GLOBAL)
  target_link_libraries(hideable::${name} INTERFACE
    $<IF:$<BOOL:$<TARGET_PROPERTY:TELEGL_HIDES_LIBRARIES>>,${TELEGL_${name}_ARCHIVE},${TELEGL_${name}_SHARED}> ${arg_USES})
endfunction()
