swarf_ui_library(ui_plots USES ui_widgets core_report Qt6::Charts LINKS Qt6::Svg)
