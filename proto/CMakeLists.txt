# The wire: messages, the call table and its generator, and the codecs.
telegl_hideable_library(zstd)
find_file(XXHASH_HEADER xxhash.h REQUIRED)
telegl_library(telegl_proto FOLDERS . USES hideable::zstd)
set_source_files_properties(tile_codec.cpp PROPERTIES COMPILE_OPTIONS -O3)  # Its filters are plain loops.
telegl_compile_alone(tile_codec.cpp piece_cache.cpp)  # The second has all of xxHash inline.
add_subdirectory(telegl)
telegl_generate(telegl_proto opcodes.h calls.h)
add_subdirectory(tls)
