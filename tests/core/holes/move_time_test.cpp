#include "core/holes/move_time.h"

#include <gtest/gtest.h>

namespace swarf::test {
namespace {

void expectMoves(const HoleMoves& moves, double air_feed_mm, double rapid_mm, double wait_s = 0) {
    EXPECT_NEAR(moves.air_feed_mm, air_feed_mm, 1e-9);
    EXPECT_NEAR(moves.rapid_mm, rapid_mm, 1e-9);
    EXPECT_NEAR(moves.wait_s, wait_s, 1e-9);
}

}  // namespace

TEST(MoveTime, PecksCountFromTheRetractPlane) {
    expectMoves(cycleMoves(2, 10, DrillCycle::Plain, 5), 2, 0);
    // It stops at Z-3 and Z-8.
    expectMoves(cycleMoves(2, 10, DrillCycle::Peck, 5), 2.508, 5 + 4.746 + 10 + 9.746);
    expectMoves(cycleMoves(2, 10, DrillCycle::ChipBreak, 5), 2.508, 0.508);
    // The second peck ends on the bottom.
    expectMoves(cycleMoves(2, 10, DrillCycle::Peck, 6), 2.254, 6 + 5.746);
    expectMoves(cycleMoves(2, 10, DrillCycle::Peck, 12), 2, 0);
    // It stops 0.1, 0.2 and 0.3 below R, and twice backs off to above R.
    expectMoves(cycleMoves(0.1, 0.3, DrillCycle::Peck, 0.1), 0.862, 0.1 + 0.154 + 0.2 + 0.054 + 0.3 + 0.046);
}

}  // namespace swarf::test
