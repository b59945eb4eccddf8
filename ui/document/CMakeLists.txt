swarf_ui_library(ui_document USES ui_widgets core)
