# The extension module, as pip builds it. It picks its vector instructions at run time, so it takes no -march.
cmake_minimum_required(VERSION 3.20)
project(pnmodes_python LANGUAGES CXX)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)
execute_process(COMMAND ${Python_EXECUTABLE} -c "import sys; print(*sys.path, sep=';', end='')" OUTPUT_VARIABLE python_path)
find_path(BOOST_HEADERS boost/version.hpp PATHS ${python_path} PATH_SUFFIXES cmeel.prefix/include NO_DEFAULT_PATH REQUIRED)
# A source distribution holds its own copy of the library.
find_path(PNMODES_ROOT include/pnmodes/pnmodes.hpp PATHS ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/../.. NO_DEFAULT_PATH REQUIRED)

set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS native/derived.cpp native/generic.cpp
                    native/generic_inspirals.cpp native/gil.cpp native/in_digits.cpp native/in_double.cpp
                    native/inspirals.cpp native/module.cpp native/system.cpp)
# These two instantiate the same solver.
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(native/generic.cpp native/generic_inspirals.cpp PROPERTIES UNITY_GROUP generic)
set_source_files_properties(native/derived.cpp native/in_digits.cpp PROPERTIES COMPILE_OPTIONS -O1)
target_compile_features(_core PRIVATE cxx_std_20)
target_compile_options(_core PRIVATE -Wall -Wextra)
target_include_directories(_core PRIVATE ${PNMODES_ROOT}/include)
target_include_directories(_core SYSTEM PRIVATE ${BOOST_HEADERS})
target_link_libraries(_core PRIVATE Threads::Threads)
install(TARGETS _core LIBRARY DESTINATION pnmodes)
install(FILES ${PNMODES_ROOT}/LICENSE DESTINATION ${SKBUILD_METADATA_DIR}/licenses)
