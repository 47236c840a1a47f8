# Declares the project's libraries so that each sees only the headers of what it links.

# Sets `variable` to what must be compiled for the C++ sources directly inside each of the given folders.
# The sources of a folder are compiled as one, so that headers are read and templates made once, and so their
# private names must differ. One that defines a macro, as every vector kernel does, stands alone.
function(telegl_glob variable)
  set(units "")
  foreach(folder ${ARGN})
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    cmake_path(SET joined NORMALIZE ${CMAKE_CURRENT_BINARY_DIR}/${folder}/joined.cpp)
    cmake_path(GET joined PARENT_PATH place)
    set(text "")
    foreach(source ${sources})
      file(STRINGS ${source} macros REGEX "^#define ")
      if(macros OR NOT TELEGL_JOIN_SOURCES)
        list(APPEND units ${source})
      else()
        file(RELATIVE_PATH source ${place} ${source})
        string(APPEND text "#include \"${source}\"\n")
      endif()
    endforeach()
    if(text)
      file(CONFIGURE OUTPUT ${joined} CONTENT "${text}")
      list(APPEND units ${joined})
    endif()
  endforeach()
  set(${variable} ${units} PARENT_SCOPE)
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
