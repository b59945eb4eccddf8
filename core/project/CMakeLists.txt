swarf_library(core_project USES core_signal core_solvers)
