cmake_minimum_required(VERSION 3.21)
project(segsim VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Cycle-accurate simulator of SM16xx and TM16xx LED-driver and key-scan chips")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Inside another project, as with FetchContent, only the library is wanted.
option(SEGSIM_PROGRAM "Build the segsim program" ${PROJECT_IS_TOP_LEVEL})
option(SEGSIM_TESTS "Build the tests and examples" ${SEGSIM_PROGRAM})
option(SEGSIM_WERROR "Treat warnings as errors" OFF)
option(SEGSIM_FUZZ "Build tests/fuzz with libFuzzer and the sanitizers (needs clang)" OFF)
set(SEGSIM_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)
include(cmake/embed.cmake)

if(SEGSIM_WITH_RTL)
    add_subdirectory(rtl)
endif()
add_subdirectory(sim)
if(SEGSIM_PROGRAM)
    add_subdirectory(frontend)
endif()
if(SEGSIM_PROGRAM AND SEGSIM_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
