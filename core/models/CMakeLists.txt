swarf_library(core_models USES core_data LINKS Eigen3::Eigen PkgConfig::hwy TBB::tbb)
# Highway compiles this file once for each instruction set, by including it in itself.
set_source_files_properties(vector_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
