swarf_library(test_support USES core_base GTest::gmock)
swarf_use_precompiled(test_support tests)
set_source_files_properties(paths.cpp PROPERTIES COMPILE_DEFINITIONS
                            "SWARF_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";SWARF_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
