add_executable(swarf main.cpp)
target_link_libraries(swarf PRIVATE ui_shell)
swarf_use_precompiled(swarf ui)
set_target_properties(swarf PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
