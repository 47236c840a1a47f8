# The client shim, its vendor libraries and the telegl command.
