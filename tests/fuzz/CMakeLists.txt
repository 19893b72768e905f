# Each fuzz_NAME.c is a libFuzzer target under SEGSIM_FUZZ. In any build it is also the test
# fuzz.NAME, which replays corpus/NAME/: the seeds, and every input that once found a fault.

add_library(segsim_fuzz_support STATIC support.c)
segsim_configure(segsim_fuzz_support)
target_link_libraries(segsim_fuzz_support PUBLIC segsim_tools)

file(GLOB sources CONFIGURE_DEPENDS fuzz_*.c)
foreach(source IN LISTS sources)
    get_filename_component(target ${source} NAME_WE)
    string(REGEX REPLACE "^fuzz_" "" name ${target})
    add_executable(${target} ${source})
    segsim_configure(${target})
    target_link_libraries(${target} PRIVATE segsim_fuzz_support)
    if(SEGSIM_FUZZ)
        target_link_options(${target} PRIVATE -fsanitize=fuzzer)
    else()
        target_sources(${target} PRIVATE replay_corpus.c)
    endif()
    file(GLOB inputs CONFIGURE_DEPENDS corpus/${name}/*)
    add_test(NAME fuzz.${name} COMMAND ${target} ${inputs})
    set_tests_properties(fuzz.${name} PROPERTIES LABELS fuzz TIMEOUT 300)
endforeach()
