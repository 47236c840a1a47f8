# A real program and a real server, with a relay between them that is slow or cuts them off.
add_test(NAME wire COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/wire_test.py ${PROJECT_BINARY_DIR})
add_test(NAME wire/silence COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/wire_test.py ${PROJECT_BINARY_DIR} Silence)
