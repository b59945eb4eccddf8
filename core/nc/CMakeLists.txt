swarf_library(core_nc USES core_job)
