#include "ui/plots/hole_words.h"

#include <QStringList>
#include <algorithm>

#include "core/base/text.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/labels.h"

namespace swarf::ui {
namespace {

QString describeDepth(double depth_mm, bool through) {
    return through ? "through " + shownQuantity(depth_mm, "mm") : shownQuantity(depth_mm, "mm") + " deep";
}

}  // namespace

QString describeSize(const HoleSize& size) {
    return (size.diameter_mm ? "Ø" + shownQuantity(*size.diameter_mm, "mm") : "Size not given") +
           QString(" × %1").arg(size.count);
}

QString describeExtents(std::span<const Hole> holes) {
    const auto extents = extentsOf(holes);
    if (!extents) return "No positions";
    const auto span = [](double least_mm, double greatest_mm) {
        return shownNumber(least_mm, "mm", 5) + " to " + shownQuantity(greatest_mm, "mm", 5);
    };
    return "X " + span(extents->least.x_mm, extents->greatest.x_mm) + ",  Y " +
           span(extents->least.y_mm, extents->greatest.y_mm);
}

QString describeHole(const Hole& hole, int index) {
    QStringList lines{QString("Hole %1").arg(index + 1)};
    if (hole.position) {
        lines << "X " + shownNumber(hole.position->x_mm, "mm", 6) + ",  Y " +
                     shownQuantity(hole.position->y_mm, "mm", 6);
    }
    if (hole.diameter_mm) lines << "Ø" + shownQuantity(*hole.diameter_mm, "mm");
    if (hole.depth_mm > 0) lines << describeDepth(hole.depth_mm, hole.through);
    if (hole.tool > 0) lines << QString("Tool %1").arg(hole.tool);
    return lines.join('\n');
}

QString describeGroup(const HoleGroup& group) {
    QString name = group.source.empty() ? "Listed" : qs(printable(group.source));
    QString depth = describeDepth(group.depth_mm, group.through);
    std::size_t count = 0;
    if (const auto* plain = std::get_if<HoleCount>(&group.layout)) {
        name = "No positions";
        count = plain->count;
    } else if (const auto* circle = std::get_if<BoltCircle>(&group.layout)) {
        name = "Bolt circle";
        count = circle->count;
    } else if (const auto* lattice = std::get_if<HoleGrid>(&group.layout)) {
        name = "Grid";
        count = lattice->columns * lattice->rows;
    } else {
        const auto& holes = std::get<std::vector<Hole>>(group.layout);
        count = holes.size();
        if (std::ranges::any_of(holes, [](const Hole& hole) { return hole.depth_mm > 0; })) depth = "own depths";
    }
    return name + ": " + qs(counted(count, "hole")) + ", " + depth;
}

}  // namespace swarf::ui
