swarf_library(core_models USES core_data core_numerics LINKS TBB::tbb)
