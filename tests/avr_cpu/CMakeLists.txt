# The AVR on its own, with no chip. Its tests as a user sees it are in ../e2e/test_avr_*.py.

if(NOT SEGSIM_WITH_AVR OR NOT CMOCKA_FOUND)
    return()
endif()

add_library(segsim_avr_test_support STATIC probed_avr.c random_program.c random_sleeping_program.c)
segsim_configure(segsim_avr_test_support)
target_link_libraries(segsim_avr_test_support PUBLIC segsim_test_support PkgConfig::SIMAVR)

file(GLOB sources CONFIGURE_DEPENDS test_*.c)
foreach(source IN LISTS sources)
    segsim_unit_test(${source} segsim_avr_test_support)
endforeach()

# It also runs the compiled programs of the benchmark, where they have been built.
target_compile_definitions(test_avr_waits PRIVATE PROGRAMS="${PROJECT_BINARY_DIR}/tests/bench")
