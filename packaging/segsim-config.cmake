# find_package(segsim) gives the target segsim::segsim.
include(CMakeFindDependencyMacro)
find_dependency(PkgConfig)

pkg_check_modules(SEGSIM_NEEDS QUIET IMPORTED_TARGET libcjson libpng)
if(NOT SEGSIM_NEEDS_FOUND)
    set(segsim_FOUND FALSE)
    set(segsim_NOT_FOUND_MESSAGE "libsegsim needs cJSON and libpng (libcjson-dev and libpng-dev)")
    return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/segsim-targets.cmake")
