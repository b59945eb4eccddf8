swarf_library(core_holes USES core_gcode)
