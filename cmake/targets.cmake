# A folder is a target, and every source file in it belongs to that target.

function(swarf_sources out folder)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
    set(${out} ${files} PARENT_SCOPE)
endfunction()

# The folders directly under `parent`, by name.
function(swarf_subfolders out parent)
    file(GLOB entries CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${parent} ${parent}/*)
    list(FILTER entries EXCLUDE REGEX "\\.")
    set(${out} ${entries} PARENT_SCOPE)
endfunction()

# swarf_library(NAME [USES our libraries...] [LINKS other people's libraries...]) from the current folder.
function(swarf_library name)
    cmake_parse_arguments(ARG "" "" "USES;LINKS" ${ARGN})
    swarf_sources(files ${CMAKE_CURRENT_SOURCE_DIR})
    add_library(${name} STATIC ${files})
    target_link_libraries(${name} PUBLIC ${ARG_USES} PRIVATE ${ARG_LINKS})
endfunction()

# As swarf_library, for widgets. Their time goes in Qt and in core, so they are optimised only lightly.
function(swarf_ui_library name)
    swarf_library(${name} ${ARGN})
    set_target_properties(${name} PROPERTIES AUTOMOC ON)
    target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O$<IF:$<BOOL:${SWARF_SANITIZE}>,0,1>>)
endfunction()
