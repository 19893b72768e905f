# Three drivers and their unit tests. This folder also builds alone, against an installed segsim.
cmake_minimum_required(VERSION 3.21)
project(segsim_drivers LANGUAGES C)

if(NOT TARGET segsim::segsim)
    find_package(segsim 1 REQUIRED)
endif()
enable_testing()

function(add_driver_test chip)
    add_executable(driver_${chip} test_${chip}.c ${chip}.c hal_segsim.c ${ARGN})
    target_link_libraries(driver_${chip} PRIVATE segsim::segsim)
    add_test(NAME example.${chip} COMMAND driver_${chip})
    set_tests_properties(example.${chip} PROPERTIES LABELS example)
endfunction()

add_driver_test(sm1612 two_wire.c)
add_driver_test(sm1617 two_wire.c)
add_driver_test(sm1623b)
