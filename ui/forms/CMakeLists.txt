swarf_ui_library(ui_forms USES ui_document)
