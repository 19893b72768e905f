add_library(segsim_frontend STATIC)
segsim_configure(segsim_frontend)
segsim_add_folders(segsim_frontend common)
target_link_libraries(segsim_frontend PUBLIC segsim_tools)

add_executable(segsim)
segsim_configure(segsim)
segsim_add_folders(segsim cli)
target_compile_definitions(segsim PRIVATE SEGSIM_VERSION_TEXT="${PROJECT_VERSION}")
target_link_libraries(segsim PRIVATE segsim_frontend)
set_target_properties(segsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# `segsim view` starts segsim-view, from beside itself or from where that is installed.
file(RELATIVE_PATH bin_to_libexec ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR})
set_property(SOURCE cli/view.c PROPERTY COMPILE_DEFINITIONS
             SEGSIM_BIN_TO_LIBEXEC="${bin_to_libexec}")
if(SEGSIM_WITH_WINDOW)
    add_subdirectory(window)
    add_dependencies(segsim segsim_view)
endif()
