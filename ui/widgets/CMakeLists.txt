swarf_ui_library(ui_widgets USES core_data Qt6::Widgets QCustomPlotQt6::QCustomPlotQt6)
