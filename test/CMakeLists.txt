find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_file(HORNBEAM_LIT NAMES lit.py lit llvm-lit REQUIRED
  HINTS ${LLVM_INSTALL_PREFIX}/build/utils/lit ${LLVM_TOOLS_BINARY_DIR})

file(GLOB unit_sources CONFIGURE_DEPENDS Unit/*.cpp)
add_executable(hornbeam-unit-tests EXCLUDE_FROM_ALL ${unit_sources})
target_link_libraries(hornbeam-unit-tests PRIVATE
  HornbeamTransforms ${HORNBEAM_SOLVER_LIBRARIES} ${HORNBEAM_LLVM_LIBRARIES}
  GTest::gtest_main)
target_include_directories(hornbeam-unit-tests PRIVATE
  ../lib/Horn ../lib/Transforms)

add_executable(hornbeam-horn-systems EXCLUDE_FROM_ALL
  Campaign/HornSystems.cpp Unit/RandomSystem.cpp)
target_link_libraries(hornbeam-horn-systems PRIVATE
  ${HORNBEAM_SOLVER_LIBRARIES})

# It needs a build with -fsanitize=fuzzer-no-link; see `./build.sh fuzz`.
add_executable(hornbeam-fuzzer EXCLUDE_FROM_ALL Fuzz/Readers.cpp)
target_link_libraries(hornbeam-fuzzer PRIVATE
  HornFormat HornIR LLVMSupport -fsanitize=fuzzer)

set_target_properties(hornbeam-unit-tests hornbeam-horn-systems hornbeam-fuzzer
  PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_custom_target(test-programs)
add_dependencies(test-programs hornbeam-unit-tests hornbeam-horn-systems)

add_test(NAME unit COMMAND hornbeam-unit-tests --gtest_brief=1)
add_test(NAME lit COMMAND ${Python3_EXECUTABLE} ${HORNBEAM_LIT} -sv
  --param build=${PROJECT_BINARY_DIR} --param llvm=${LLVM_TOOLS_BINARY_DIR}
  ${CMAKE_CURRENT_SOURCE_DIR})

add_custom_target(check
  COMMAND ${CMAKE_CTEST_COMMAND} --output-on-failure USES_TERMINAL)
add_dependencies(check hornbeam hornbeam-cc hornbeam-solve hornbeam-bench
  test-programs)
if(HORNBEAM_PLUGIN)
  add_dependencies(check Hornbeam)
endif()
