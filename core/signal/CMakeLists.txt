swarf_library(core_signal USES core_data core_numerics LINKS Eigen3::Eigen FastFloat::fast_float)
