find_package(PkgConfig REQUIRED)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
pkg_check_modules(PNG REQUIRED IMPORTED_TARGET libpng)

# A part that is on when its libraries are found. Asking for it without them is an error.
function(segsim_optional_part name found description)
    option(${name} "${description}" ${found})
    if(${name} AND NOT found)
        message(FATAL_ERROR "${name} is on, but its packages are missing: ./dev build installs them")
    endif()
endfunction()

if(SEGSIM_PROGRAM)
    find_package(Threads REQUIRED)
    pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
    pkg_check_modules(FONTS REQUIRED IMPORTED_TARGET freetype2 fontconfig)

    # Verilator's package runs C++ checks as it is found.
    find_program(SEGSIM_VERILATOR verilator)
    if(SEGSIM_VERILATOR AND (SEGSIM_WITH_RTL OR NOT DEFINED SEGSIM_WITH_RTL))
        enable_language(CXX)
        find_package(verilator QUIET)
    endif()
    pkg_check_modules(SDL QUIET IMPORTED_TARGET sdl2)
    pkg_check_modules(SIMAVR QUIET IMPORTED_TARGET simavr libelf)
    segsim_optional_part(SEGSIM_WITH_RTL "${verilator_FOUND}" "The Verilog reference (Verilator)")
    segsim_optional_part(SEGSIM_WITH_WINDOW "${SDL_FOUND}" "The window (SDL2)")
    segsim_optional_part(SEGSIM_WITH_AVR "${SIMAVR_FOUND}" "AVR firmware (simavr)")
endif()
