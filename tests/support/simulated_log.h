#pragma once

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "core/base/random.h"
#include "core/base/units.h"
#include "core/process/process_spec.h"

// Known processes, and the noisy wear logs that a shop would record of them.
namespace swarf::test {

struct SimulatedShop {
    std::string name;
    std::string job;                     // JSON, with the true process as formulas
    std::vector<TriedSetting> settings;  // a new drill for each
    int most_holes = 400;                // of a drill; it stops sooner at `worn_out_mm` of the first wear type
    double worn_out_mm = 0.33;
    int readings = 10;
    double wear_noise_mm = 0.004, force_noise = 0.02, ra_noise = 0.04;
    double empty_share = 0;  // of the cells
    bool inch = false;
};

inline std::vector<TriedSetting> settingGrid(const std::vector<double>& speeds, const std::vector<double>& feeds) {
    std::vector<TriedSetting> settings;
    for (const double rpm : speeds) {
        for (const double feed_mm_rev : feeds) settings.push_back({rpm, feed_mm_rev});
    }
    return settings;
}

/// 200 holes, 20 mm deep, with an 8 mm drill.
inline std::string flangeJob(const std::string& limits, const std::string& process) {
    return R"({"format": 1, "holes": [{"count": 200, "depth_mm": 20}], "drill": {"diameter_mm": 8, "change_s": 120},
               "idle_s_per_hole": 1.5, "rpm": [600, 2400], "feed_mm_min": [40, 500], "limits": )" +
           limits + R"(, "process": )" + process + "}";
}

inline std::vector<SimulatedShop> simulatedShops() {
    const std::string limits = R"({"ra_um": 2.5, "thrust_n": 1900, "wear_mm": {"VB": 0.3}})";
    const std::string steel_wear =
        R"f("VB": "6e-5 * (vc/30)^2.2 * (fn/0.12)^(-0.2) * (1 + 3*exp(-VB/0.03) + (VB/0.22)^4)")f";
    const std::string thrust = R"f("thrust": "950 * (fn/0.12)^0.7 * (1 + 2.5*VB)")f";
    const std::string steel = R"({"wear_rate": {)" + steel_wear + "}, " + thrust +
                              R"f(, "ra": "0.5 + 0.7 * (fn/0.12)^1.2 * (1 + 8*VB) * (1 + 0.6*exp(-((vc-22)/8)^2))"})f";
    const std::string crater = R"({"wear_rate": {)" + steel_wear +
                               R"f(, "KB": "1.6e-4 * (vc/30)^1.2 * (fn/0.12)^0.6 * (1 + exp(-KB/0.1))"}, )f" + thrust +
                               R"f(, "ra": "0.5 + 0.7 * (fn/0.12)^1.1 * (1 + 2.5*KB)"})f";
    const std::string hot =
        R"f({"wear_rate": {"VB": "5e-5 * (vc/30)^0.8 * (fn/0.12)^(-0.6) / sqrt(VB/0.1 + 0.05) + 4e-5 * (vc/35)^4 * (VB/0.15)^2"},
        "torque": "2.4 * (fn/0.12)^0.8 * (1 + 0.8*VB + 6*VB^2)", "ra": "(0.9 + 22*fn^2 + 14*VB^2) * (1 + 0.35*exp(-((vc-42)/9)^2))"})f";
    const std::string panel =
        R"f({"format": 1, "holes": [{"count": 600, "depth_mm": 6}], "drill": {"diameter_mm": 6, "change_s": 240},
        "idle_s_per_hole": 1.5, "rpm": [2000, 8000], "feed_mm_min": [40, 960], "limits": {"ra_um": 3.2, "thrust_n": 170, "wear_mm": {"VB": 0.2}},
        "process": {"wear_rate": {"VB": "1.1e-4 * (vc/80)^0.9 * (fn/0.05)^(-0.7) * (1 + 2*exp(-VB/0.02))"},
                    "thrust": "70 * (fn/0.05)^0.5 * (1 + 11*VB)", "ra": "1.2 * (fn/0.05)^0.4 * (vc/80)^(-0.15) + thrust/160"}})f";
    const std::vector<TriedSetting> sixteen = settingGrid({600, 1200, 1800, 2400}, {0.06, 0.13, 0.2, 0.28});
    return {
        {"Steel", flangeJob(limits, steel), sixteen},
        {"CompositePanel", panel, settingGrid({2000, 5000, 8000}, {0.02, 0.06, 0.12, 0.2}), 600, 0.22},
        {"BumpAndHeat", flangeJob(R"({"ra_um": 2.6, "torque_nm": 5, "wear_mm": {"VB": 0.28}})", hot),
         settingGrid({600, 1050, 1500, 1950, 2400}, {0.08, 0.17, 0.28})},
        {"RaFollowsCrater", flangeJob(limits, crater), sixteen},
        {"TwoWearLimits", flangeJob(R"({"ra_um": 3, "thrust_n": 2000, "wear_mm": {"VB": 0.25, "KB": 0.45}})", crater),
         sixteen},
        {.name = "NineDrillsGapsInch",
         .job = flangeJob(limits, steel),
         .settings = settingGrid({900, 1500, 2400}, {0.08, 0.16, 0.28}),
         .readings = 12,
         .empty_share = 0.2,
         .inch = true},
        {.name = "FiveDrills",
         .job = flangeJob(R"({"thrust_n": 1900, "wear_mm": {"VB": 0.3}})", steel),
         .settings = {{1000, 0.1}, {1000, 0.28}, {1600, 0.18}, {2400, 0.1}, {2400, 0.28}}},
    };
}

/// With every wear type of its formulas.
inline std::shared_ptr<const Process> trueProcess(const SimulatedShop& shop) {
    const Json job = Json::parse(shop.job);
    const ProcessSpec spec = processSpecFromJson(JsonView(job, shop.name)["process"], {});
    ProcessNeeds needs{job["drill"]["diameter_mm"]};
    for (const WearRate& rate : spec.wear_rate) needs.wear_limits_mm.emplace_back(rate.name, 1);
    return buildProcess(spec, needs).process;
}

inline Table simulateLog(const SimulatedShop& shop, std::uint64_t seed) {
    const std::shared_ptr<const Process> process = trueProcess(shop);
    const double depth_mm = Json::parse(shop.job)["holes"][0]["depth_mm"];
    Random random(seed);
    Table table;
    table.name = shop.name + ".csv";
    table.simulated = true;
    const auto put = [&](const std::string& name, const std::string& unit, double value) {
        const std::string shown = shop.inch ? unitInSystem(unit, UnitSystem::Inch) : unit;
        if (!table.findColumn(name)) table.columns.push_back({name, shown, Role::Unused, {}, {}});
        table.columns[table.columnIndex(name)].numbers.push_back(convertUnit(value, unit, shown));
    };
    const auto read = [&](const std::string& name, const std::string& unit, double value, double noise) {
        put(name, unit,
            random.uniform() < shop.empty_share ? kMissing : std::max(0.0, value + noise * random.normal()));
    };
    for (std::size_t drill = 0; drill < shop.settings.size(); ++drill) {
        const Cut cut{shop.settings[drill].rpm, shop.settings[drill].rpm * shop.settings[drill].feed_mm_rev};
        std::vector<Wear> life(1);
        while (std::ssize(life) <= shop.most_holes && life.back()[0] < shop.worn_out_mm)
            life.push_back(process->advance(life.back(), cut, depth_mm));
        for (int reading = 0; reading < shop.readings; ++reading) {
            const std::size_t hole = 1 + reading * (life.size() - 2) / (shop.readings - 1);
            const ProcessOutputs outputs = process->expected(life[hole], cut);
            put("Drill", "", static_cast<double>(drill + 1));
            put("Hole", "", static_cast<double>(hole));
            put("Depth", "mm", depth_mm);
            put("Speed", "rpm", cut.rpm);
            put("Feed", "mm/min", cut.feed_mm_min);
            for (std::size_t type = 0; type < process->wearCount(); ++type)
                read(process->traits().wear_names[type], "mm", life[hole][type], shop.wear_noise_mm);
            for (const Response& output : responsesOf(usualSources())) {
                const double value = outputs.values[output.slot];
                if (value > 0)
                    read(output.name, output.unit, value,
                         value * (output.slot == kRaOutput ? shop.ra_noise : shop.force_noise));
            }
        }
    }
    return table;
}

}  // namespace swarf::test
