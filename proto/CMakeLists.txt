# The wire: messages, the call table and its generator, and the codecs.
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET GLOBAL libzstd)
find_file(XXHASH_HEADER xxhash.h REQUIRED)
telegl_library(telegl_proto FOLDERS . USES PkgConfig::ZSTD)
set_source_files_properties(tile_codec.cpp PROPERTIES COMPILE_OPTIONS -O3)  # Its filters are plain loops.
add_subdirectory(telegl)
telegl_generate(telegl_proto opcodes.h calls.h decoder.cpp)
add_subdirectory(tls)
