#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

#include "core/base/random.h"
#include "core/solvers/scheduler.h"
#include "tests/core/solvers/replay.h"

namespace swarf::test {
namespace {

/// A job, and its process written a second time in C++.
class RandomJob {
public:
    explicit RandomJob(std::uint64_t seed) : random_(seed, 1) {
        job.drill = {.diameter_mm = 8, .change_s = std::round(std::exp(random_.uniform(2, 6.5)))};
        job.idle_s_per_hole = 1;
        job.rpm = {600, 2400};
        job.feed_mm_min = {40, random_.uniform(150, 600)};
        for (std::size_t groups = 1 + random_.below(3); groups > 0; --groups) {
            job.holes.push_back({HoleCount{1 + random_.below(40)}, random_.uniform(5, 40)});
        }
        addWear("VB");
        if (chance(0.3)) addWear("KB");
        addLoads();
        job.process = processSpecFromJson({formulas_, "random job"}, {});
        if (chance(0.25)) job.rpm_steps = {630, 900, 1250, 1800, 2240};
        if (chance(0.2)) job.settings_per_drill = 1 + random_.below(4);
    }

    Job job;
    TrueProcess truth;

private:
    bool chance(double share) { return random_.uniform() < share; }

    void addWear(const std::string& name) {
        const double rate = std::exp(random_.uniform(-10.5, -7.5)), on_speed = random_.uniform(0.5, 3);
        const double on_feed = random_.uniform(-0.8, 1.2), run_in = random_.uniform(0, 4);
        formulas_["wear_rate"][name] =
            fmt::format("{1} * (vc/30)^{2} * (fn/0.12)^({3}) * (1 + {4}*exp(-{0}/0.03) + (VB/0.25)^2)", name, rate,
                        on_speed, on_feed, run_in);
        truth.wear_rates.emplace_back([=, type = truth.wear_rates.size()](const TrueState& at) {
            return rate * std::pow(at.vc / 30, on_speed) * std::pow(at.fn / 0.12, on_feed) *
                   (1 + run_in * std::exp(-at.wear[type] / 0.03) + std::pow(at.wear[0] / 0.25, 2));
        });
        if (chance(0.85)) job.limits.wear_mm[name] = random_.uniform(0.08, 0.35);
        if (chance(0.3)) job.drill.initial_wear_mm[name] = random_.uniform(0, 0.25);
    }

    /// Ra may have a hump in speed, rise again at low feeds, and dip once the drill is run in.
    void addLoads() {
        const double hump = chance(0.5) ? random_.uniform(0.3, 1.5) : 0, hump_vc = random_.uniform(18, 45);
        const double rubbing = chance(0.3) ? random_.uniform(0, 0.04) : 0,
                     raw = chance(0.3) ? random_.uniform(0, 2) : 0;
        formulas_["ra"] = fmt::format(
            "0.4 + {}/fn + 0.7 * (fn/0.12)^1.2 * (1 + 6*VB + {}*exp(-VB/0.03)) * (1 + {}*exp(-((vc-{})/7)^2))", rubbing,
            raw, hump, hump_vc);
        truth.ra = [=](const TrueState& at) {
            return 0.4 + rubbing / at.fn +
                   0.7 * std::pow(at.fn / 0.12, 1.2) * (1 + 6 * at.wear[0] + raw * std::exp(-at.wear[0] / 0.03)) *
                       (1 + hump * std::exp(-std::pow((at.vc - hump_vc) / 7, 2)));
        };
        formulas_["thrust"] = "950 * (fn/0.12)^0.7 * (1 + 2.5*VB)";
        truth.thrust = trueSteel().thrust;
        formulas_["torque"] = "25 * fn * (1 + VB)";
        truth.torque = [](const TrueState& at) { return 25 * at.fn * (1 + at.wear[0]); };
        job.limits.responses["Ra"].greatest = random_.uniform(0.9, 3);
        if (chance(0.6)) job.limits.responses["Thrust"].greatest = random_.uniform(600, 2200);
        if (chance(0.3)) job.limits.responses["Torque"].greatest = random_.uniform(2, 6);
        if (chance(0.3)) job.limits.responses["Power"].greatest = random_.uniform(0.25, 0.9);
    }

    Random random_;
    Json formulas_;
};

/// The least share of its limits that the job's hardest hole needs from a new drill, over a fine grid of settings.
/// A job has a plan if this is under 1, since the drill can be changed before every hole.
double leastShareNeeded(const RandomJob& random) {
    const Job& job = random.job;
    std::vector<double> speeds = job.rpm_steps, wear_limits_mm;
    for (double rpm = job.rpm.least; job.rpm_steps.empty() && rpm <= job.rpm.greatest; rpm += 25) speeds.push_back(rpm);
    for (std::size_t type = 0; type < random.truth.wear_rates.size(); ++type) {
        const std::string name = type == 0 ? "VB" : "KB";
        wear_limits_mm.push_back(job.limits.wear_mm.contains(name) ? job.limits.wear_mm.at(name) : HUGE_VAL);
    }
    double needed = 0;
    for (const HoleGroup& group : job.holes) {
        double least = HUGE_VAL;
        for (const double rpm : speeds) {
            for (double feed = job.feed_mm_min.least; feed <= job.feed_mm_min.greatest; feed *= 1.03) {
                least = std::min(least,
                                 shareUsedByNewDrill(job, random.truth, {rpm, feed}, group.depth_mm, wear_limits_mm));
            }
        }
        needed = std::max(needed, least);
    }
    return needed;
}

/// Tells whether the job has a plan.
bool plansOrIsRightlyRefused(const RandomJob& random, std::uint64_t seed) {
    Plan plan;
    try {
        plan = schedule(random.job, {seed % 3 == 0 ? "pso-sapm" : "auto", seed});
    } catch (const InfeasibleError& error) {
        // Plans keep a margin of 0.1% on wear.
        EXPECT_GT(leastShareNeeded(random), 0.999) << error.what();
        return false;
    }
    EXPECT_TRUE(holdsOn(plan, random.truth));
    if (plan.single_setting) {
        EXPECT_LE(plan.times.totalS(), plan.single_setting->times.totalS());
    }
    EXPECT_EQ(plan.gap.has_value(), plan.wear_names.size() == 1 && !random.job.settings_per_drill);
    if (plan.gap && plan.solver == "auto") {
        EXPECT_LT(*plan.gap, 0.005);
    }
    return true;
}

TEST(RandomJobs, NoPlanBreaksALimitOrIsSlowerThanTheSingleSettingAndNoJobIsRefusedWrongly) {
    for (std::uint64_t seed = 1; seed <= 8 * seedCount(); ++seed) {
        SCOPED_TRACE(seed);
        plansOrIsRightlyRefused(RandomJob(seed), seed);
    }
}

TEST(RandomJobs, ArePlannedJustAboveTheLeastRaThatTheyCanMeetAndRefusedBelowIt) {
    for (std::uint64_t seed = 1; seed <= 2 * seedCount(); ++seed) {
        SCOPED_TRACE(seed);
        RandomJob random(seed);
        random.job.limits = {.responses = {{"Ra", {.greatest = 1}}}, .wear_mm = {{"VB", 20}}};
        const double least_ra_um = leastShareNeeded(random);
        random.job.limits.responses["Ra"].greatest = 1.01 * least_ra_um;
        EXPECT_TRUE(plansOrIsRightlyRefused(random, seed));
        random.job.limits.responses["Ra"].greatest = 0.97 * least_ra_um;
        EXPECT_FALSE(plansOrIsRightlyRefused(random, seed));
    }
}

}  // namespace
}  // namespace swarf::test
