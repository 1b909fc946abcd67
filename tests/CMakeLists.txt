option(PNMODES_TEST_HEADERS "Also compile each header alone" OFF)
option(PNMODES_TEST_ALL "Also build and run the slow tests, which docs/developing.md lists" OFF)
find_package(Catch2 REQUIRED)
find_package(Python3 REQUIRED)


# The unit tests: one program, and one CTest entry for each tag.
add_executable(unit_tests)
set_target_properties(unit_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

# Files that instantiate the same templates are compiled together.
function(add_unit_tests group)
  target_sources(unit_tests PRIVATE ${ARGN})
  set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP ${group})
endfunction()
add_unit_tests(series orbits/circular.cpp derive/derivation.cpp derive/generic.cpp inspiral/derivatives.cpp
               inspiral/spectrum.cpp memory/memory.cpp scalars/precision.cpp tables/high_order.cpp tables/paper.cpp)
add_unit_tests(exact model/model.cpp inspiral/inspiral.cpp inspiral/kerr.cpp math/numbers.cpp math/spheroidal.cpp
               pn/closed_forms.cpp interpolation/spin_interpolated.cpp orbits/dynamics.cpp support/error.cpp system/model_cache.cpp
               system/signal.cpp teukolsky/kerr.cpp teukolsky/model.cpp teukolsky/mst.cpp tool/parse.cpp waveform/batch.cpp waveform/polarizations.cpp)
add_unit_tests(two_body inspiral/two_body.cpp pn/two_body.cpp tables/two_body.cpp)
add_unit_tests(generic generic_taylor/model.cpp inspiral/generic_signals.cpp inspiral/generic_trajectory.cpp
               orbits/geodesic.cpp teukolsky/generic.cpp)
if(PNMODES_TEST_ALL)
  add_unit_tests(series derive/spin.cpp)
  add_unit_tests(generic generic_taylor/orders.cpp)
  add_unit_tests(scalars scalars/scalars_boost.cpp scalars/scalars_builtin.cpp scalars/scalars_everywhere.cpp
                 generic_taylor/derivatives.cpp)
endif()
target_link_libraries(unit_tests PRIVATE pnmodes_instances)
target_compile_definitions(unit_tests PRIVATE PNMODES_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data"
                                              PNMODES_CATCH_MAJOR=${Catch2_VERSION_MAJOR})
if(NOT CMAKE_CXX_FLAGS MATCHES sanitize) # much code, each part of which runs for an instant
  foreach(group scalars two_body)
    set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/unit_tests.dir/Unity/unity_${group}_cxx.cxx
                                PROPERTIES COMPILE_OPTIONS -O0)
  endforeach()
endif()
if(Catch2_VERSION_MAJOR GREATER_EQUAL 3)
  target_link_libraries(unit_tests PRIVATE Catch2::Catch2WithMain)
else()
  target_sources(unit_tests PRIVATE support/main.cpp)
  set_source_files_properties(support/main.cpp PROPERTIES COMPILE_OPTIONS -O0)
  target_link_libraries(unit_tests PRIVATE Catch2::Catch2)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
    target_compile_definitions(unit_tests PRIVATE PNMODES_TEST_FLOAT128)
  target_link_libraries(unit_tests PRIVATE quadmath)
endif()
foreach(tag batch derivatives derive family file generic generic_inspiral generic_series generic_taylor inspiral kerr
            math memory models mst orbit parse polarizations scalars spectrum spin system tables tabulated teukolsky two_body)
  add_test(NAME ${tag} COMMAND unit_tests [${tag}])
  set_tests_properties(${tag} PROPERTIES FAIL_REGULAR_EXPRESSION "No test")
endforeach()

# The same on the narrower instruction sets that this processor has.
foreach(set baseline avx2)
  add_test(NAME lanes_${set} COMMAND unit_tests "[batch],[lanes]")
  set_tests_properties(lanes_${set} PROPERTIES ENVIRONMENT PNMODES_INSTRUCTION_SET=${set}
                                               SKIP_REGULAR_EXPRESSION "SET = ${set} is outside")
endforeach()

# A program that passes by returning 0.
function(add_program_test name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE pnmodes_programs)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

if(PNMODES_TEST_ALL)
  foreach(name allocations hostile_macros)
    add_program_test(${name} hygiene/${name}.cpp)
  endforeach()
endif()

if(PNMODES_TEST_ALL AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  add_library(newer_half OBJECT hygiene/mixed_flags.cpp)
  target_link_libraries(newer_half PRIVATE pnmodes_programs)
  target_compile_options(newer_half PRIVATE -march=x86-64-v3 -DNEWER_PROCESSOR)
  add_program_test(mixed_flags hygiene/mixed_flags.cpp)
  target_link_libraries(mixed_flags PRIVATE newer_half)
  set_tests_properties(mixed_flags PROPERTIES SKIP_RETURN_CODE 77)
endif()

function(add_compile_error_test mistake message)
  add_test(NAME refuses_${mistake}
           COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -D${mistake} -I${PROJECT_SOURCE_DIR}/include
                   ${CMAKE_CURRENT_SOURCE_DIR}/hygiene/must_not_compile.cpp)
  set_tests_properties(refuses_${mistake} PROPERTIES PASS_REGULAR_EXPRESSION "error[^\n]*pnmodes: ${message}")
endfunction()
add_compile_error_test(UNSUPPORTED_TYPE "this type is not a scalar")
add_compile_error_test(UNSUPPORTED_MODEL_TYPE "this type is not a scalar")
add_compile_error_test(BAD_MODE "a mode needs")

set(examples first_waveform precision ode_right_hand_side reference_values derivatives fisher_matrix eob_orbit)
if(PNMODES_TEST_ALL)
  foreach(name ${examples})
    add_test(NAME example_${name} COMMAND ${name})
    target_compile_options(${name} PRIVATE -O0)
  endforeach()
  include(doc_samples.cmake)
else()
  set_target_properties(${examples} PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# One entry for each class of the tool's tests.
file(STRINGS tool/test_tool.py classes REGEX "^class .*\\(Case\\):")
list(TRANSFORM classes REPLACE "^class (.*)\\(Case\\):" "\\1")
if(NOT PNMODES_TEST_ALL)
  list(REMOVE_ITEM classes Study)
  set_target_properties(paper_study spin_study PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
foreach(class ${classes})
  add_test(NAME tool_${class} COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/tool/test_tool.py ${class})
  list(APPEND tool_tests tool_${class})
endforeach()
add_test(NAME tool_Spin COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/tool/test_spin.py)
add_test(NAME tool_System COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/tool/test_system.py)
add_test(NAME tool_TwoBody COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/tool/test_two_body.py)
add_test(NAME tool_Generic COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/tool/test_generic.py)
list(APPEND tool_tests tool_Spin tool_System tool_TwoBody tool_Generic)
if(PNMODES_TEST_ALL)
  add_program_test(threads hygiene/threads.cpp)
  add_test(NAME packaging COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/packaging/run ${PROJECT_BINARY_DIR})
  list(APPEND tool_tests packaging)
else()
  set_tests_properties(spin tool_Docs tool_Spin tool_System PROPERTIES DISABLED ON)
endif()
# The longest start first.
set_tests_properties(generic generic_inspiral generic_series generic_taylor spin tool_System tool_Values derive lanes_baseline PROPERTIES COST 100)
set_tests_properties(${tool_tests} PROPERTIES ENVIRONMENT
  "PNMODES_TOOL=$<TARGET_FILE:pnmodes_tool>;PNMODES_EXAMPLES=${PROJECT_BINARY_DIR}/examples;CXX=${CMAKE_CXX_COMPILER}")

# Built on request.
add_executable(speed EXCLUDE_FROM_ALL benchmarks/speed.cpp)
add_executable(generate_tables EXCLUDE_FROM_ALL tables/generate.cpp)
target_link_libraries(speed PRIVATE pnmodes_programs)
target_link_libraries(generate_tables PRIVATE pnmodes_instances)

# Each header is the first include of one file, and all of them are in another: linking shows that none defines
# a symbol twice.
if(PNMODES_TEST_HEADERS)
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/include/*.hpp)
  foreach(header ${headers})
    file(CONFIGURE OUTPUT headers/${header}.cpp CONTENT "#include <${header}>\n")
    list(APPEND alone ${CMAKE_CURRENT_BINARY_DIR}/headers/${header}.cpp)
    string(APPEND together "#include <${header}>\n")
  endforeach()
  file(CONFIGURE OUTPUT headers/all.cpp CONTENT "${together}int main() {}\n")
  add_program_test(headers_link "${alone};${CMAKE_CURRENT_BINARY_DIR}/headers/all.cpp")
endif()
