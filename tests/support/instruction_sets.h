#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <cstdint>

#include "core/numerics/vector_kernels.h"

namespace swarf::test {

/// Runs a check once for each instruction set that this processor has and the kernels are compiled for, best first.
template <class Check>
void onEveryInstructionSet(Check check) {
    struct Restore {
        ~Restore() { hwy::SetSupportedTargetsForTest(0); }
    } const restore;
    int runs = 0;
    for (std::int64_t left = hwy::SupportedTargets(); left != 0; left &= left - 1) {
        hwy::SetSupportedTargetsForTest(left);
        // For a set that they are not compiled for, the kernels fall back on a later one, which has its own turn.
        if (simd::instructionSet() != hwy::TargetName(left & -left)) continue;
        SCOPED_TRACE(simd::instructionSet());
        check();
        ++runs;
    }
    EXPECT_GT(runs, 0);
}

}  // namespace swarf::test
