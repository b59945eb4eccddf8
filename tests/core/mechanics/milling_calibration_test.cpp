#include "core/mechanics/milling/milling_calibration.h"

#include <nlohmann/json.hpp>

#include <cmath>

#include "core/mechanics/milling/milling_fits.h"
#include "core/mechanics/milling/milling_forces.h"
#include "core/mechanics/milling/milling_simulation.h"
#include "core/mechanics/milling/milling_sources.h"
#include "tests/support/errors.h"
#include "tests/support/instruction_sets.h"
#include "tests/support/paths.h"

namespace swarf::test {
namespace {

ReducedMillingCut reducedSimulation(const MillingModel& model, const MillingCut& cut,
                                    const MillingSimulation& simulation = {}) {
    return reduceMillingCut(analyseRecording(simulateMilling(model, cut, simulation)), model.cutter, cut);
}

void expectCoefficientsWithin(const MillingModel& model, const MillingModel& truth, double share) {
    const Table found = millingCoefficientTable(model, {.depth_mm = 3}, 15),
                known = millingCoefficientTable(truth, {}, 15);
    for (std::size_t column = 1; column <= 4; ++column) {
        double worst = 0;
        for (std::size_t row = 0; row < known.rowCount(); ++row) {
            worst =
                std::max(worst, std::abs(found.columns[column].numbers[row] / known.columns[column].numbers[row] - 1));
        }
        testing::Test::RecordProperty(std::string(model.kind.id) + "_" + known.columns[column].name,
                                      std::to_string(worst));
        EXPECT_LT(worst, share) << model.kind.id << ", " << known.columns[column].name;
    }
}

/// Without the five further fits that a calibration makes to score it.
MillingModel fittedOnAll(std::string_view kind, const std::vector<ReducedMillingCut>& cuts, std::uint64_t seed = 1) {
    std::vector<const ReducedMillingCut*> all;
    all.reserve(cuts.size());
    for (const ReducedMillingCut& cut : cuts) all.push_back(&cut);
    return milling::fitModel(*std::ranges::find(kMillingKinds, kind, &MillingKind::id), {}, all, {.seed = seed}, {});
}

TEST(MillingReduction, FindsTheTrueSpeedAndTheToothAngle) {
    const std::vector<std::pair<int, MillingCut>> cuts = {{2, {}},
                                                          {2, {.plies_deg = {135}}},
                                                          {1, {}},
                                                          {2, {.width_mm = 2}},
                                                          {3, {.width_mm = 2, .direction = MillingDirection::Down}}};
    for (const auto& [teeth, cut] : cuts) {
        for (const double speed_error : {0.003, -0.012}) {
            const ReducedMillingCut reduced = reducedSimulation({.cutter = {.teeth = teeth}}, cut,
                                                                {.speed_error = speed_error, .start_angle_deg = 71});
            // The angle is compared in mid-cut, where an error of speed has not added to it.
            const double lead_deg = 6 * (reduced.true_rpm - 4000 * (1 + speed_error)) * 1.5;
            EXPECT_NEAR(reduced.true_rpm, 4000 * (1 + speed_error), 0.1) << teeth;
            EXPECT_NEAR(reduced.start_angle_deg + lead_deg, 71, 0.5) << teeth;
            EXPECT_NEAR(reduced.mean.x_n, predictMilling({.cutter = {.teeth = teeth}}, cut).mean.x_n, 0.5);
        }
    }
}

TEST(MillingReduction, MendsADynamometerThatLiesAcrossTheFeed) {
    Recording recording = simulateMilling({}, {});
    std::swap(recording.channels[0].values, recording.channels[1].values);
    for (SignalChannel& channel : recording.channels) {
        for (float& value : channel.values) value = -value;
    }
    const ReducedMillingCut reduced = reduceMillingCut(analyseRecording(recording), {}, {});
    EXPECT_THAT(reduced.notes, testing::Contains(mentions("turns against the cutter")));
    EXPECT_LT(checkMillingModel({}, reduced).errors.waveform, 0.03);
}

TEST(MillingReduction, SaysWhatIsWrong) {
    Recording recording = simulateMilling({}, {});
    const auto error = [&](const MillingCut& cut) {
        return errorOf([&] { reduceMillingCut(analyseRecording(recording), {}, cut); });
    };
    EXPECT_THAT(error({.rpm = 4500}), mentions("no teeth pass", "150 Hz", "133.7 Hz"));
    EXPECT_THAT(error({.rpm = 40000}), mentions("record faster"));
    for (float& value : recording.channels[1].values) value = -value;
    EXPECT_THAT(error({}), mentions("mean Fy below", "--scale"));
    recording.channels.pop_back();
    EXPECT_THAT(error({}), mentions("needs Fx and Fy"));
    recording.channels[0].values.resize(2000);
    EXPECT_THAT(error({}), mentions("no hole or cut"));
    EXPECT_THAT(reducedSimulation({}, {}, {.rate_hz = 2000, .speed_error = 0}).notes,
                testing::Contains(mentions("same angles", "6°")));
}

TEST(MillingCalibration, RecoversKnownCoefficientsFromNoisyDriftingRecordings) {
    const MillingCalibration calibration = calibrateMilling({}, sampleMillingCuts());
    ASSERT_EQ(calibration.candidates.size(), 4U);
    const auto waveform = [&](std::size_t kind) { return calibration.candidates[kind].errors.value().waveform; };
    EXPECT_EQ(calibration.model.kind.id, "fourier");
    EXPECT_NEAR(calibration.model.lay_up_factors[0], 0.9, 0.01);
    EXPECT_NEAR(calibration.model.lay_up_factors[1], 1.2, 0.01);
    EXPECT_LT(waveform(0), 0.02);
    EXPECT_GT(waveform(1), 10 * waveform(0));
    EXPECT_LT(waveform(2), 0.05);
    EXPECT_THAT(describeMillingModel(calibration.model), mentions("14 simulated cuts"));
    expectCoefficientsWithin(calibration.model, {}, 0.05);

    const MillingModel network = calibration.candidates[2].model.value_or(MillingModel{});
    ASSERT_TRUE(network.network && network.network->inputCount() == 4 && network.network->hiddenCount() == 150 &&
                network.network->outputCount() == 4);
    expectCoefficientsWithin(network, {}, 0.05);
    const Json saved = parseJson(formatJson(toJson(network)), "saved");
    EXPECT_EQ(predictMilling(millingModelFromJson({saved, "saved"}), {}).fx_n, predictMilling(network, {}).fx_n);
    EXPECT_THAT(predictMilling(network, {.feed_mm_tooth = 0.3}).cautions,
                testing::ElementsAre(mentions("feed is extrapolated", "0.15")));
}

TEST(MillingCalibration, RecoversThemOnEveryInstructionSetAndFromOtherSeeds) {
    const std::vector<ReducedMillingCut> cuts = sampleMillingCuts();
    std::uint64_t seed = 1;
    onEveryInstructionSet([&] {
        expectCoefficientsWithin(fittedOnAll("fourier", cuts), {}, 0.05);
        expectCoefficientsWithin(fittedOnAll("network", cuts, ++seed), {}, 0.05);
    });
}

TEST(MillingCalibration, TheNetworkFollowsARealEffectOfSpeed) {
    MillingModel softened;
    for (std::vector<double>& terms : softened.series) {
        for (double& term : terms) term *= 0.75;
    }
    std::vector<ReducedMillingCut> cuts;
    for (const double ply_deg : {0, 45, 90, 135}) {
        const double feed = ply_deg < 90 ? 0.08 : 0.15;
        cuts.push_back(reducedSimulation({}, {3000, feed, 3, {}, MillingDirection::Up, {ply_deg}}));
        cuts.push_back(reducedSimulation(softened, {4000, feed, 3, {}, MillingDirection::Up, {ply_deg}}));
    }
    const MillingModel network = fittedOnAll("network", cuts);
    expectCoefficientsWithin(network, softened, 0.05);
    EXPECT_NEAR(
        network.coefficients({.rpm = 3000}, 60, 0.06).kst_n_mm2 / MillingModel{}.coefficients({}, 60, 0.06).kst_n_mm2,
        1, 0.05);
}

TEST(MillingCalibration, FitsAMetalWithOverlappingTeeth) {
    const MillingModel truth{.cutter = {.diameter_mm = 10, .teeth = 4}, .series = {{{800}, {300}, {20}, {30}}}};
    std::vector<ReducedMillingCut> cuts;
    for (const double feed : {0.05, 0.1, 0.15}) {
        cuts.push_back(
            reducedSimulation(truth, {.feed_mm_tooth = feed, .width_mm = 7, .plies_deg = {}}, {.rate_hz = 10000}));
    }
    EXPECT_THAT(cuts[0].notes, testing::Contains(mentions("only estimated")));
    expectCoefficientsWithin(calibrateMilling(truth.cutter, cuts, {.kind = "fourier"}).model, truth, 0.05);
}

TEST(MillingCalibration, RefusesOneFeedOnOnePlyAndHoldsOutNoRepeat) {
    const ReducedMillingCut cut = reducedSimulation({}, {});
    EXPECT_THAT(errorOf([&] {
                    calibrateMilling({}, {cut, cut}, {.network_epochs = 2});
                }),
                mentions("cannot tell", "other feeds"));
    const MillingCalibration repeats = calibrateMilling({}, {cut, cut}, {.kind = "fourier-no-edge"});
    EXPECT_THAT(describeMillingModel(repeats.model), mentions("error is unknown"));
}

/// At 300, 900 and 1500 mm/min. Each is predicted from the other two.
MillingCalibration measuredSlots() {
    const MillingCutter cutter{.diameter_mm = 25};
    std::vector<MillingSource> sources;
    for (const std::string feed : {"300", "900", "1500"}) {
        sources.push_back(millingSourcesAt(outsidePath("signals/dynoware-slot-f" + feed + ".csv"), cutter,
                                           {.rpm = 6000, .depth_mm = 3, .plies_deg = {}})
                              .at(0));
    }
    EXPECT_DOUBLE_EQ(sources[0].cut.feed_mm_tooth, 0.025);
    return calibrateMilling(cutter, reduceMillingSources(sources, cutter), {.kind = "fourier"});
}

TEST(MeasuredSlots, GiveTheirSpeedAndWhereBothTeethCutTheirMeanForce) {
    SKIP_WITHOUT_OUTSIDE_FILES();
    const MillingCalibration calibration = measuredSlots();
    ASSERT_EQ(calibration.cuts.size(), 3U);
    for (const ReducedMillingCut& cut : calibration.cuts) EXPECT_NEAR(cut.true_rpm, 6000, 3);
    for (const std::size_t i : {1, 2}) {
        const auto error_of = [&, recorded = calibration.cuts[i].mean](PlaneForce guess) {
            return std::hypot(guess.x_n - recorded.x_n, guess.y_n - recorded.y_n) /
                   std::hypot(recorded.x_n, recorded.y_n);
        };
        const double error = error_of(calibration.candidates[0].held_out.at(i).predicted_mean);
        EXPECT_LT(error, 0.12);
        EXPECT_LT(error, error_of(calibration.cuts[i - 1].mean) / 2) << "no better than the slower cut's force";
    }
}

/// The manual's figures: the dynamometer rings about as strongly as the teeth cut, and at the lowest feed one tooth
/// does most of the cutting.
TEST(MeasuredSlots, AreMissedInWaveformAndAtTheLowestFeedAndTheUserIsTold) {
    SKIP_WITHOUT_OUTSIDE_FILES();
    const MillingCalibration calibration = measuredSlots();
    const std::vector<MillingCheck>& checks = calibration.candidates[0].held_out;
    EXPECT_NEAR(checks.at(0).errors.mean, 0.53, 0.02);
    for (const auto& [i, waveform_error] : {std::pair{0, 0.64}, {1, 0.35}, {2, 0.54}}) {
        EXPECT_NEAR(checks.at(i).errors.waveform, waveform_error, 0.02);
        EXPECT_THAT(calibration.cuts[i].notes, testing::Contains(mentions("run-out")));
    }
    EXPECT_THAT(describeMillingModel(calibration.model),
                mentions("mean force was off by 23.", "waveform by 5", "off by half"));
}

TEST(MillingSources, ComeFromATableWithItsOwnUnits) {
    const TempDir folder;
    const std::vector<MillingSource> sources =
        millingSourcesAt(folder.write("cuts.csv",
                                      "File,Speed (rpm),Feed (mm/min),Depth (in),Width "
                                      "(mm),Direction,Plies\na.csv,3000,600,0.1,2,down,0/90\nb.csv,5000,500,,,,45\n"),
                         {}, {});
    ASSERT_EQ(sources.size(), 2U);
    EXPECT_EQ(sources[0].path, folder / "a.csv");
    EXPECT_EQ(sources[0].cut, (MillingCut{3000, 0.1, 0.1 * 25.4, 2, MillingDirection::Down, {0, 90}}));
    EXPECT_EQ(sources[1].cut, (MillingCut{.rpm = 5000, .feed_mm_tooth = 0.05, .plies_deg = {45}}));
    EXPECT_THAT(errorOf([&] {
                    millingSourcesAt(folder.write("bad.csv", "File,Depth (mm),Direction\na.csv,1,left\n"), {}, {});
                }),
                mentions("row 1", "Direction", "left"));
}

TEST(MillingSources, ShareAFeedPerMinuteAtEachCutsOwnSpeed) {
    const TempDir folder;
    const std::vector<MillingSource> sources = millingSourcesAt(
        folder.write("cuts.csv", "File,Speed (rpm),Depth (mm)\na_f300.csv,6000,2\nb.csv,2000,2\nc_fz0.2.csv,1000,2\n"),
        {}, {}, 600);
    ASSERT_EQ(sources.size(), 3U);
    EXPECT_DOUBLE_EQ(sources[0].cut.feed_mm_tooth, 0.025);
    EXPECT_DOUBLE_EQ(sources[1].cut.feed_mm_tooth, 0.15);
    EXPECT_DOUBLE_EQ(sources[2].cut.feed_mm_tooth, 0.2);
}

TEST(MillingModelFile, RemembersTheCutterThatItWasCalibratedOn) {
    MillingModel model = readMillingModel(sourcePath("tests/data/formats/milling-model-1.json"));
    const MillingCut cut = typicalMillingCut(model);
    model.cutter.friction = 0.2;
    EXPECT_THAT(predictMilling(model, cut).cautions, testing::IsEmpty());
    for (const MillingCutter& other : {MillingCutter{.diameter_mm = 10}, {.teeth = 4}, {.rake_deg = 10}}) {
        model.cutter = other;
        const Json saved = toJson(model);
        EXPECT_THAT(predictMilling(millingModelFromJson({saved, "m.json"}), cut).cautions,
                    testing::ElementsAre(mentions("another cutter", "6 mm, 2 teeth, 0° rake")));
    }
}

TEST(MillingModelFile, OfFormat1StillOpens) {
    const MillingModel model = readMillingModel(sourcePath("tests/data/formats/milling-model-1.json"));
    EXPECT_NEAR(millingToothForce(model, {.plies_deg = {0, 45, 90, 135}}, 60).radial_n, 103.6113, 1e-3);
    EXPECT_THAT(describeMillingModel(model), mentions("14 simulated cuts", "2.0%"));
    Json json = toJson(model);
    json["kbr_n_mm"] = {1};
    EXPECT_THAT(errorOf([&] { millingModelFromJson({json, "m.json"}); }), mentions("m.json", "kbr_n_mm", "3 numbers"));
    json["swarf"] = "plan";
    EXPECT_THAT(errorOf([&] { millingModelFromJson({json, "m.json"}); }), mentions("plan", "not a milling model"));
}

}  // namespace
}  // namespace swarf::test
