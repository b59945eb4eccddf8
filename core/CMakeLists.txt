# A folder uses only those before it.
foreach(folder base numerics data models analysis signal mechanics process holes schedule nc report project)
    add_subdirectory(${folder})
    list(APPEND libraries core_${folder})
endforeach()

add_library(core INTERFACE)
target_link_libraries(core INTERFACE ${libraries})
