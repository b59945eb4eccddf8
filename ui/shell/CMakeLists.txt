swarf_ui_library(ui_shell USES ui_pages LINKS Qt6::Svg)

file(GLOB_RECURSE manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*)
qt_add_resources(ui_shell shell_files PREFIX / BASE ${PROJECT_SOURCE_DIR}
                 FILES ${manual} ${PROJECT_SOURCE_DIR}/resources/icons/swarf.svg)
