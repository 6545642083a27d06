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

hornbeam_tool(hornbeam-solve ${HORNBEAM_SOLVER_LIBRARIES})
llvm_map_components_to_libnames(driver_llvm
  analysis bitreader core irreader linker support targetparser transformutils)
hornbeam_tool(hornbeam HornbeamTransforms HornFormat HornIR ${driver_llvm})
