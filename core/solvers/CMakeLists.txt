swarf_library(core_solvers USES core_job)
