# The wire: messages, the call table and its generator, and the codecs.
