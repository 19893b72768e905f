# Labels: unit, e2e, rtl, formal, and those that the folders below add.
# A test that lacks a tool, or the material in ../shared, exits with 77 and counts as skipped.

pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
# The system's Python first, since it is the one that sees Debian's modules.
find_program(SEGSIM_PYTHON python3 HINTS /usr/bin)

# One cmocka program from a C file.
function(segsim_unit_test source)
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    segsim_configure(${name})
    target_link_libraries(${name} PRIVATE segsim_test_support ${ARGN})
    string(REPLACE test_ unit. test ${name})
    add_test(NAME ${test} COMMAND ${name})
    set_tests_properties(${test} PROPERTIES LABELS unit TIMEOUT 300
                         ENVIRONMENT XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/test-cache)
endfunction()

# One Python module that drives the built program; see e2e/harness.py.
function(segsim_script_test script label)
    get_filename_component(name ${script} NAME_WE)
    string(REPLACE test_ ${label}. test ${name})
    add_test(NAME ${test} COMMAND ${SEGSIM_PYTHON} -B ${script})
    set(environment SEGSIM=$<TARGET_FILE:segsim> SEGSIM_SANITIZE=${SEGSIM_SANITIZE}
        SEGSIM_CC=${CMAKE_C_COMPILER} PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/e2e)
    foreach(part RTL WINDOW AVR)
        list(APPEND environment SEGSIM_WITH_${part}=$<BOOL:${SEGSIM_WITH_${part}}>)
    endforeach()
    set_tests_properties(${test} PROPERTIES LABELS ${label} SKIP_RETURN_CODE 77 TIMEOUT 900
                         ENVIRONMENT "${environment}")
endfunction()

# Stands for a test that this build cannot run, so that CTest lists it as skipped.
function(segsim_skipped_test test label reason)
    add_test(NAME ${test} COMMAND ${CMAKE_COMMAND} -E echo "skipped: ${reason}")
    set_tests_properties(${test} PROPERTIES LABELS "${label}" SKIP_REGULAR_EXPRESSION "skipped: ")
endfunction()

if(CMOCKA_FOUND)
    file(GLOB helpers CONFIGURE_DEPENDS unit/*.c)
    list(FILTER helpers EXCLUDE REGEX "/test_[^/]*$")
    add_library(segsim_test_support STATIC ${helpers})
    segsim_configure(segsim_test_support)
    target_link_libraries(segsim_test_support PUBLIC segsim_frontend PkgConfig::CMOCKA)
    file(GLOB sources CONFIGURE_DEPENDS unit/test_*.c)
    # With this option, unit/failing_memory.c gets a program's allocations.
    set(wrap -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup,--wrap=strndup,--wrap=free)
    include(CheckLinkerFlag)
    check_linker_flag(C -Wl,--wrap=unused SEGSIM_LINKER_WRAPS)
    foreach(source IN LISTS sources)
        if(NOT source MATCHES "/test_(out_of_memory_[a-z]+)\\.c$")
            segsim_unit_test(${source})
        elseif(SEGSIM_LINKER_WRAPS)
            segsim_unit_test(${source} ${wrap})
        else()
            segsim_skipped_test(unit.${CMAKE_MATCH_1} unit "the linker has no --wrap")
        endif()
    endforeach()
else()
    message(WARNING "cmocka is missing, so the unit tests are left out")
endif()

if(NOT SEGSIM_PYTHON)
    message(WARNING "Python is missing, so most tests are left out")
    return()
endif()

file(GLOB scripts CONFIGURE_DEPENDS e2e/test_*.py)
foreach(script IN LISTS scripts)
    segsim_script_test(${script} e2e)
endforeach()

file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(folder IN LISTS folders)
    get_filename_component(folder ${folder} DIRECTORY)
    add_subdirectory(${folder})
endforeach()
