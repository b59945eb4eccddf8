swarf_library(core_gcode USES core_data)
