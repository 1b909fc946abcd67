find_package(Boost 1.74 CONFIG REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
find_path(MPFR_INCLUDE_DIR mpfr.h REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)

# What the project's own programs share.
add_library(pnmodes_programs INTERFACE)
target_link_libraries(pnmodes_programs INTERFACE pnmodes::pnmodes Boost::headers fmt::fmt Threads::Threads
                                                 ${MPFR_LIBRARY} ${GMP_LIBRARY})
target_include_directories(pnmodes_programs SYSTEM INTERFACE ${MPFR_INCLUDE_DIR})
target_compile_options(pnmodes_programs INTERFACE -Wall -Wextra -Wconversion -Wshadow -Wpedantic)

set(instances_in_digits instances/derivation.cpp instances/generic_derivation.cpp instances/generic_taylor_in_digits.cpp)
add_library(pnmodes_instances STATIC instances/generic_taylor.cpp ${instances_in_digits})
set_target_properties(pnmodes_instances PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${instances_in_digits} PROPERTIES UNITY_GROUP in_digits)
target_include_directories(pnmodes_instances INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pnmodes_instances PUBLIC pnmodes_programs)

add_executable(pnmodes_tool tool/main.cpp tool/models_double.cpp tool/models_mpfr.cpp tool/orbit_commands.cpp
                            tool/series_command.cpp tool/inspiral_commands.cpp tool/signal_commands.cpp
                            tool/interpolate_command.cpp tool/generic_commands.cpp tool/generic_inspiral_commands.cpp)
if(NOT CMAKE_UNITY_BUILD) # files that instantiate the same templates are compiled together
  set_target_properties(pnmodes_tool PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  set_source_files_properties(tool/generic_commands.cpp tool/generic_inspiral_commands.cpp PROPERTIES UNITY_GROUP generic)
  set_source_files_properties(tool/models_double.cpp tool/orbit_commands.cpp tool/inspiral_commands.cpp
                              tool/signal_commands.cpp tool/interpolate_command.cpp PROPERTIES UNITY_GROUP circular)
  set_source_files_properties(tool/main.cpp tool/models_mpfr.cpp tool/series_command.cpp PROPERTIES UNITY_GROUP in_digits)

  # These spend their time in GMP and MPFR, so more optimization would mostly slow the build.
  foreach(target pnmodes_instances pnmodes_tool)
    set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_in_digits_cxx.cxx
                                PROPERTIES COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O1>)
  endforeach()
endif()
set_target_properties(pnmodes_tool PROPERTIES OUTPUT_NAME pnmodes)
target_compile_definitions(pnmodes_tool PRIVATE PNMODES_VERSION="${PROJECT_VERSION}")
target_link_libraries(pnmodes_tool PRIVATE pnmodes_instances CLI11::CLI11)

if(PNMODES_INSTALL)
  install(TARGETS pnmodes_tool OPTIONAL)
endif()

foreach(name first_waveform precision ode_right_hand_side reference_values derivatives fisher_matrix eob_orbit paper_study
             spin_study)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE pnmodes_programs)
endforeach()
