swarf_library(core_job USES core_machine core_process)
