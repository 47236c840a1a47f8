pkg_check_modules(CRYPTO REQUIRED IMPORTED_TARGET GLOBAL libcrypto)
telegl_library(telegl_tls FOLDERS . USES telegl_proto PkgConfig::CRYPTO)
