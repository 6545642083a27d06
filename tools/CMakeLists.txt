# The programs link LLVM statically: loading all of libLLVM would take longer
# than solving a small problem.
function(hornbeam_tool name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${ARGN})
  target_compile_definitions(${name} PRIVATE
    HORNBEAM_VERSION="${PROJECT_VERSION}")
  hornbeam_warnings(${name})
endfunction()

hornbeam_tool(hornbeam-solve ${HORNBEAM_SOLVER_LIBRARIES} ZLIB::ZLIB)

foreach(name hornbeam hornbeam-cc)
  hornbeam_tool(${name} HornbeamDriver HornbeamTransforms HornFormat HornIR
    HornbeamSupport ${HORNBEAM_LLVM_LIBRARIES})
endforeach()

find_package(Python3 REQUIRED COMPONENTS Interpreter)
file(GLOB bench_sources CONFIGURE_DEPENDS hornbeam-bench/*.py)
set(bench ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/hornbeam-bench)
add_custom_command(OUTPUT ${bench} DEPENDS ${bench_sources} VERBATIM
  COMMAND Python3::Interpreter -m zipapp --python "/usr/bin/env python3"
    --output ${bench} ${CMAKE_CURRENT_SOURCE_DIR}/hornbeam-bench)
add_custom_target(hornbeam-bench ALL DEPENDS ${bench})
