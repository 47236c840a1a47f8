# The wire: messages, the call table and its generator, and the codecs.
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET GLOBAL libzstd)
telegl_library(telegl_proto FOLDERS . USES PkgConfig::ZSTD)
add_subdirectory(telegl)
telegl_generate(telegl_proto opcodes.h calls.h decoder.cpp)
