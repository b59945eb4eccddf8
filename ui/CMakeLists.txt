# Widgets spend their time in Qt and in core, so they are optimised only lightly.
swarf_precompiled(ui OPTIONS $<$<CONFIG:Release>:-O$<IF:$<BOOL:${SWARF_SANITIZE}>,0,1>>
                  LINKS Qt6::Widgets QCustomPlotQt6::QCustomPlotQt6)

# A folder uses only those before it, and no page uses another.
foreach(folder widgets plots document forms report pages shell)
    add_subdirectory(${folder})
endforeach()
