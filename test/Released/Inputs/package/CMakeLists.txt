cmake_minimum_required(VERSION 3.20)
project(Package CXX)
set(CMAKE_CXX_STANDARD 20)

find_package(Hornbeam 0.1 REQUIRED)

# Each header, alone in a source, still declares its name.
add_library(headers OBJECT)
target_link_libraries(headers PRIVATE Hornbeam::HornbeamDependencies)
file(STRINGS headers.txt lines)
foreach(line ${lines})
  string(REPLACE " " ";" words ${line})
  list(POP_FRONT words header name)
  file(CONFIGURE OUTPUT ${header}.cpp
    CONTENT "#include <${header}>\nusing hornbeam::${name};\n")
  target_sources(headers PRIVATE ${PROJECT_BINARY_DIR}/${header}.cpp)
endforeach()

# uses(TARGET [HEADER FUNCTION]...) links those functions from that target
# alone, into a program.
function(uses target)
  set(text "")
  while(ARGN)
    list(POP_FRONT ARGN header function)
    string(MAKE_C_IDENTIFIER ${function} variable)
    string(APPEND text "#include <hornbeam/Horn/${header}.h>\n"
      "auto volatile use_${variable} = &hornbeam::${function};\n")
  endwhile()
  file(CONFIGURE OUTPUT ${target}.cpp CONTENT "${text}int main() {}\n")
  add_executable(uses-${target} ${PROJECT_BINARY_DIR}/${target}.cpp)
  target_link_libraries(uses-${target} PRIVATE Hornbeam::${target})
endfunction()

uses(HornbeamSupport)
uses(HornIR IR/Term freshVariable)
uses(HornFormat Format/SmtLib readScript)
uses(HornCheck Check/Checker check)
uses(HornLogic
  Logic/Projection project
  Logic/Disjunctive solveBodyDisjoint
  Logic/Acceleration accelerate
  Logic/PolyhedralAnalysis analysePolyhedra
  Logic/TransitionSystem TransitionSystem::safe)
uses(HornRewrite Rewrite/Rewrite findRewrite)
uses(HornEngines Engines/ADCL createADCL)
uses(HornPortfolio Portfolio/Solver solveEach)
