cmake_minimum_required(VERSION 3.22)
project(Millfield VERSION 0.1.0 DESCRIPTION "An exact NC milling simulator" LANGUAGES CXX)

option(MILLFIELD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(MILLFIELD_FUZZ "Build the libFuzzer targets; scripts/fuzz sets the flags that they need" OFF)
option(MILLFIELD_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

# Each library uses only those above it.
add_subdirectory(core)
add_subdirectory(nc)
add_subdirectory(sdf)
add_subdirectory(octree)
add_subdirectory(mesh)
add_subdirectory(render)
add_subdirectory(app)

if(MILLFIELD_TESTS OR MILLFIELD_FUZZ)
    add_subdirectory(fuzz)
endif()
if(MILLFIELD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
