swarf_library(core_report USES core_nc LINKS PkgConfig::xlsxwriter)
