swarf_library(core_machine USES core_holes)
