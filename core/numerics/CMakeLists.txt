swarf_library(core_numerics USES core_base LINKS Eigen3::Eigen PkgConfig::hwy)
#Highway compiles this file once for each instruction set, by including it in itself.
    set_source_files_properties(vector_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
