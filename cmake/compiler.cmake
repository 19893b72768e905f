set(SEGSIM_WARNINGS -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
    -Wwrite-strings -Wcast-qual -Wundef $<$<C_COMPILER_ID:GNU>:-Wno-format-truncation>)

if(SEGSIM_FUZZ)
    if(NOT CMAKE_C_COMPILER_ID MATCHES Clang)
        message(FATAL_ERROR "SEGSIM_FUZZ needs clang: ./dev fuzz sets it up")
    endif()
    set(SEGSIM_SANITIZE address,undefined)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

if(SEGSIM_SANITIZE)
    add_compile_options(-fsanitize=${SEGSIM_SANITIZE} -fno-sanitize-recover=all
                        -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${SEGSIM_SANITIZE})
endif()

# Gives a target the project's dialect and warnings. Includes start from the project's root.
function(segsim_configure target)
    set_target_properties(${target} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
    target_include_directories(${target} PRIVATE ${segsim_SOURCE_DIR})
    target_compile_definitions(${target} PRIVATE _XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64
                               SEGSIM_WITH_RTL=$<BOOL:${SEGSIM_WITH_RTL}>
                               SEGSIM_WITH_WINDOW=$<BOOL:${SEGSIM_WITH_WINDOW}>
                               SEGSIM_WITH_AVR=$<BOOL:${SEGSIM_WITH_AVR}>)
    target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:C>:${SEGSIM_WARNINGS}>"
                           $<$<BOOL:${SEGSIM_WERROR}>:-Werror>)
endfunction()

# Adds every C file of these folders to a target.
function(segsim_add_folders target)
    list(TRANSFORM ARGN APPEND "/*.c" OUTPUT_VARIABLE patterns)
    file(GLOB sources CONFIGURE_DEPENDS ${patterns})
    target_sources(${target} PRIVATE ${sources})
endfunction()
