cmake_minimum_required(VERSION 3.20)
project(Hornbeam VERSION 0.1.0 LANGUAGES C CXX)

option(HORNBEAM_WERROR "Treat warnings in the source as errors" OFF)
option(HORNBEAM_PLUGIN "Build the plugin for opt and clang" ON)
option(HORNBEAM_PPL "Use the Parma Polyhedra Library, which is under the GPL" ON)
option(HORNBEAM_TESTS "Build the tests" ON)
set(HORNBEAM_LLVM_VERSION 19 CACHE STRING "Major version of LLVM to build with")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
# Nearly all time is spent in Z3, so -O3 would only slow the build down.
string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

find_package(LLVM REQUIRED CONFIG HINTS /usr/lib/llvm-${HORNBEAM_LLVM_VERSION})
find_program(HORNBEAM_CLANG clang HINTS ${LLVM_TOOLS_BINARY_DIR} REQUIRED)
# Of clang's libraries, only its table of options is used.
find_library(CLANG_OPTIONS_LIBRARY NAMES clangOptions clangDriver
  PATHS ${LLVM_LIBRARY_DIRS} NO_DEFAULT_PATH REQUIRED)
find_path(CLANG_INCLUDE_DIR clang/Driver/Driver.h
  PATHS ${LLVM_INSTALL_PREFIX}/include NO_DEFAULT_PATH REQUIRED)
find_path(Z3_INCLUDE_DIR z3++.h REQUIRED)
find_library(Z3_LIBRARY z3 REQUIRED)
find_path(CADICAL_INCLUDE_DIR cadical.hpp REQUIRED)
find_library(CADICAL_LIBRARY cadical REQUIRED)
find_path(TOML_INCLUDE_DIR toml++/toml.h REQUIRED)
find_package(ZLIB REQUIRED)
if(HORNBEAM_PPL)
  find_library(PPL_LIBRARY ppl_c REQUIRED)
endif()
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)

# Headers only: each program links its own LLVM, and the plugin uses its host's.
add_library(HornbeamDependencies INTERFACE)
target_include_directories(HornbeamDependencies INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
# An installed package finds these again; see cmake/HornbeamConfig.cmake.in.
target_include_directories(HornbeamDependencies SYSTEM INTERFACE
  "$<BUILD_INTERFACE:${LLVM_INCLUDE_DIRS};${Z3_INCLUDE_DIR}>")
target_link_libraries(HornbeamDependencies INTERFACE
  "$<BUILD_INTERFACE:${Z3_LIBRARY};${GMPXX_LIBRARY};${GMP_LIBRARY}>")

function(hornbeam_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wno-missing-field-initializers
    $<$<BOOL:${HORNBEAM_WERROR}>:-Werror>)
endfunction()

# hornbeam_library(NAME FOLDER [DEPENDENCY...]) builds the sources below FOLDER.
function(hornbeam_library name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(HORNBEAM_PPL)
    list(FILTER sources EXCLUDE REGEX "/NoPolyhedra.cpp$")
  else()
    list(FILTER sources EXCLUDE REGEX "/Polyhedr(on|alAnalysis).cpp$")
  endif()
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC HornbeamDependencies ${ARGN})
  hornbeam_warnings(${name})
endfunction()

# GNU ld searches each archive once, so all of ours must come before LLVM's.
set(HORNBEAM_SOLVER_LIBRARIES HornPortfolio HornEngines HornRewrite HornLogic
  HornCheck HornFormat HornIR HornbeamSupport LLVMSupport)

llvm_map_components_to_libnames(HORNBEAM_LLVM_LIBRARIES analysis bitreader
  bitwriter core irreader linker objcopy object option support targetparser
  transformutils)

add_subdirectory(lib)
add_subdirectory(tools)
include(cmake/Install.cmake)
if(HORNBEAM_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
