swarf_ui_library(ui_holes USES ui_document ui_hole_drawing ui_plot)
