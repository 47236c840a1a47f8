telegl_hideable_library(crypto)
telegl_library(telegl_tls FOLDERS . USES telegl_proto hideable::crypto)
