#include "core/job/hole_sizes.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <span>

#include "core/base/message.h"
#include "core/base/text.h"

namespace swarf {
namespace {

/// Only listed holes state a size.
std::span<const Hole> listedHoles(const HoleGroup& group) {
    const auto* holes = std::get_if<std::vector<Hole>>(&group.layout);
    return holes != nullptr ? std::span<const Hole>(*holes) : std::span<const Hole>();
}

auto misfitFor(const JobDrill& drill) {
    return [drill_mm = drill.diameter_mm](const Hole& hole) {
        return drill_mm > 0 && hole.diameter_mm && std::abs(*hole.diameter_mm - drill_mm) > kSameDiameterMm;
    };
}

Message diameterText(double diameter_mm) { return message("Ø{}", Amount(diameter_mm, "mm", 5)); }

}  // namespace

std::optional<HoleSizeFault> holeSizeFault(const Job& job) {
    for (std::size_t i = 0; i < job.holes.size(); ++i) {
        const HoleGroup& group = job.holes[i];
        if (group.picked()) continue;
        const std::span<const Hole> holes = listedHoles(group);
        const auto misfit = std::ranges::find_if(holes, misfitFor(job.drill));
        if (misfit == holes.end()) continue;
        const auto count = std::ranges::count_if(holes, misfitFor(job.drill));
        const double size_mm = misfit->diameter_mm.value_or(0);
        const Message remedy = group.source.empty()
                                   ? "move such holes to a job of their own"
                                   : message("pick these holes from the file by their size{}",
                                             OptionName("\"diameter_mm\": " + formatNumber(size_mm, 6)).asAside());
        Message cause = message("hole {} of {} is {}, but the drill is {}", misfit - holes.begin() + 1,
                                group.source.empty() ? "the list" : printable(group.source), diameterText(size_mm),
                                diameterText(job.drill.diameter_mm));
        if (count > 1) cause += fmt::format(", and {} holes in all are not its size", count);
        return HoleSizeFault{i, cause, "Change the drill's diameter, or " + remedy};
    }
    return std::nullopt;
}

std::vector<Message> holeSizeNotes(const Job& job) {
    std::vector<Message> notes;
    for (const HoleGroup& group : job.holes) {
        if (!group.picked()) continue;
        std::vector<Hole> misfits;
        std::ranges::copy_if(listedHoles(group), std::back_inserter(misfits), misfitFor(job.drill));
        if (misfits.empty()) continue;
        notes.push_back(message("{}: the picked holes include {}, but the drill is {}.", printable(group.source),
                                describeSizes(holeSizes(misfits)), diameterText(job.drill.diameter_mm)));
    }
    return notes;
}

}  // namespace swarf
