find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_file(HORNBEAM_LIT NAMES lit.py lit llvm-lit REQUIRED
  HINTS ${LLVM_INSTALL_PREFIX}/build/utils/lit ${LLVM_TOOLS_BINARY_DIR})

file(GLOB unit_sources CONFIGURE_DEPENDS Unit/*.cpp)
add_executable(hornbeam-unit-tests EXCLUDE_FROM_ALL ${unit_sources})
target_link_libraries(hornbeam-unit-tests PRIVATE
  ${HORNBEAM_SOLVER_LIBRARIES} GTest::gtest_main)
target_include_directories(hornbeam-unit-tests PRIVATE ../lib/Horn)
set_target_properties(hornbeam-unit-tests PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_test(NAME unit COMMAND hornbeam-unit-tests --gtest_brief=1)
add_test(NAME lit COMMAND ${Python3_EXECUTABLE} ${HORNBEAM_LIT} -sv
  --param build=${PROJECT_BINARY_DIR} --param llvm=${LLVM_TOOLS_BINARY_DIR}
  ${CMAKE_CURRENT_SOURCE_DIR})

add_custom_target(check
  COMMAND ${CMAKE_CTEST_COMMAND} --output-on-failure USES_TERMINAL)
add_dependencies(check hornbeam hornbeam-solve hornbeam-unit-tests)
if(HORNBEAM_PLUGIN)
  add_dependencies(check Hornbeam)
endif()
