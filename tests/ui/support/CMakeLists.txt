swarf_library(ui_test_support USES test_support ui_widgets Qt6::Test)
swarf_use_precompiled(ui_test_support ui_tests)
