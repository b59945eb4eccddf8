#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "core/base/progress.h"
#include "core/mechanics/milling/milling_reduction.h"
#include "core/signal/reader.h"

namespace swarf {

/// A recording, and the cut that it is of.
struct MillingSource {
    std::filesystem::path path;
    MillingCut cut;
    std::optional<double> start_angle_deg;  // from an encoder
    bool operator==(const MillingSource&) const = default;
};

/// From a recording, a folder of them, or a table with a row for each: File, and any of Speed, Feed, Depth, Width,
/// Direction, Plies and Start angle. What neither the table nor a file's name gives is taken from `usual`, whose feed
/// per tooth gives way to `usual_feed_mm_min` at each cut's own speed. Throws InputError.
std::vector<MillingSource> millingSourcesAt(const std::filesystem::path& path, const MillingCutter& cutter,
                                            const MillingCut& usual, std::optional<double> usual_feed_mm_min = {});

/// The same for a table at hand, whose files are relative to `folder`. Its excluded rows are left out.
std::vector<MillingSource> millingSourcesIn(const Table& table, const std::filesystem::path& folder,
                                            const MillingCutter& cutter, const MillingCut& usual = {},
                                            std::optional<double> usual_feed_mm_min = {});
/// Such a table, with every setting stated.
Table millingSourcesTable(const std::vector<MillingSource>& sources);

std::vector<ReducedMillingCut> reduceMillingSources(const std::vector<MillingSource>& sources,
                                                    const MillingCutter& cutter, const RecordingOptions& options = {},
                                                    const SignalSettings& settings = {}, const Progress& progress = {});

}  // namespace swarf
