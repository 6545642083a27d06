hornbeam_library(HornbeamSupport Support)
hornbeam_library(HornIR Horn/IR)
hornbeam_library(HornFormat Horn/Format HornIR)
hornbeam_library(HornCheck Horn/Check HornIR)
hornbeam_library(HornSmt Horn/Smt HornIR)
hornbeam_library(HornInterpolation Horn/Interpolation HornSmt)
hornbeam_library(HornAcceleration Horn/Acceleration HornSmt)
hornbeam_library(HornTransitionSystem Horn/TransitionSystem HornInterpolation)
# PPL is under the GPL and changes the rounding mode, so nothing that the plugin
# links may depend on HornDomains or HornLogic.
set(ppl $<BUILD_INTERFACE:$<$<BOOL:${HORNBEAM_PPL}>:${PPL_LIBRARY}>>)
hornbeam_library(HornDomains Horn/Domains HornSmt ${ppl})

# Those five are installed as one archive, which users' builds know by name.
add_library(HornLogic STATIC $<TARGET_OBJECTS:HornSmt>
  $<TARGET_OBJECTS:HornInterpolation> $<TARGET_OBJECTS:HornAcceleration>
  $<TARGET_OBJECTS:HornTransitionSystem> $<TARGET_OBJECTS:HornDomains>)
target_link_libraries(HornLogic PUBLIC HornbeamDependencies HornIR ${ppl})

hornbeam_library(HornRewrite Horn/Rewrite HornLogic)
hornbeam_library(HornEngines Horn/Engines HornRewrite)
hornbeam_library(HornPortfolio Horn/Portfolio
  HornEngines HornRewrite HornCheck HornFormat HornbeamSupport)

# The text of the C library's models goes into the program.
function(hornbeam_read_text variable)
  file(GLOB paths CONFIGURE_DEPENDS Transforms/Library/${ARGN})
  set(all "")
  foreach(path ${paths})
    file(READ ${path} text)
    string(APPEND all "${text}")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${paths})
  set(${variable} "${all}" PARENT_SCOPE)
endfunction()
hornbeam_read_text(Primitives Primitives.h)
hornbeam_read_text(Models *.c)
hornbeam_read_text(ReplayScanf ReplayScanf.inc)
hornbeam_read_text(Names Names.txt)

# To compile them takes longer than to verify a small program, so that is done
# now for the usual targets, with the flags of Library.cpp and Clang.cpp.
set(ModelStem ${CMAKE_CURRENT_BINARY_DIR}/models)
file(CONFIGURE OUTPUT ${ModelStem}.c CONTENT "@Primitives@@Models@" @ONLY)
set(native_flag "")
set(narrow_flag $<$<STREQUAL:${CMAKE_SYSTEM_PROCESSOR},x86_64>:-m32>)
foreach(target native narrow)
  add_custom_command(OUTPUT ${ModelStem}-${target}.bc DEPENDS ${ModelStem}.c
    COMMAND ${HORNBEAM_CLANG} ${${target}_flag} -fno-builtin -w -c -emit-llvm -O1
      -fno-discard-value-names -Xclang -disable-llvm-passes models.c
      -o models-${target}.bc
    COMMAND_EXPAND_LISTS VERBATIM)
endforeach()
configure_file(Transforms/Library/Texts.cpp.in LibraryTexts.cpp @ONLY)

hornbeam_library(HornbeamTransforms Transforms
  HornFormat HornbeamSupport ${CADICAL_LIBRARY} ${CMAKE_DL_LIBS})
target_sources(HornbeamTransforms PRIVATE LibraryTexts.cpp
  ${ModelStem}-native.bc ${ModelStem}-narrow.bc)
set_source_files_properties(LibraryTexts.cpp PROPERTIES
  OBJECT_DEPENDS "${ModelStem}-native.bc;${ModelStem}-narrow.bc")
target_include_directories(HornbeamTransforms PRIVATE Transforms)
target_include_directories(HornbeamTransforms SYSTEM PRIVATE
  ${CADICAL_INCLUDE_DIR} ${TOML_INCLUDE_DIR})
set_source_files_properties(Transforms/Lower/Clang.cpp PROPERTIES
  COMPILE_DEFINITIONS HORNBEAM_CLANG="${HORNBEAM_CLANG}")

set_source_files_properties(Transforms/Report/Sarif.cpp
  Transforms/Verify/Cache/ProofCache.cpp PROPERTIES
  COMPILE_DEFINITIONS HORNBEAM_VERSION="${PROJECT_VERSION}")

hornbeam_library(HornbeamDriver Driver
  HornbeamTransforms ${CLANG_OPTIONS_LIBRARY} LLVMOption)
target_include_directories(HornbeamDriver SYSTEM PRIVATE ${CLANG_INCLUDE_DIR})

foreach(header assert.h hornbeam.h hornbeam-assertion.h hornbeam-cbmc.h)
  configure_file(Headers/${header} hornbeam/include/${header} COPYONLY)
endforeach()

if(HORNBEAM_PLUGIN)
  add_library(Hornbeam MODULE Plugin/Plugin.cpp)
  target_link_libraries(Hornbeam PRIVATE HornbeamTransforms)
  target_compile_definitions(Hornbeam PRIVATE
    HORNBEAM_VERSION="${PROJECT_VERSION}")
  set_target_properties(Hornbeam PROPERTIES PREFIX "")
  hornbeam_warnings(Hornbeam)
endif()
