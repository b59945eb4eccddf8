#include "ui/plots/hole_map.h"

#include <QLabel>

#include "core/job/plan.h"
#include "ui/widgets/choices.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"

namespace swarf::ui {

struct HoleMap::Content {
    HoleDrawing by_drill;
    std::vector<PlanSeries> series;
    std::vector<std::pair<std::size_t, std::size_t>> numbers;  // of each hole, and of its drill

    QString describe(int index) const {
        QStringList lines{QString("Hole %1, drill %2").arg(numbers[index].first).arg(numbers[index].second)};
        for (const PlanSeries& each : series) {
            if (each.kind == PlanSeries::Kind::Load && each.slot != kThrustOutput) continue;
            lines << qs(each.name) + " " +
                         shownQuantity(each.expected[index], each.unit, each.isSetting() ? 5 : each.digits);
        }
        return lines.join('\n');
    }
};

HoleMap::HoleMap() : colouring_(new QComboBox), canvas_(new HoleCanvas) {
    colouring_->setObjectName("colour_by");
    colouring_->setSizeAdjustPolicy(QComboBox::AdjustToContents);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(row({nullptr, labelFor("Colour by", colouring_), colouring_}));
    layout->addWidget(canvas_, 1);
    connect(colouring_, &QComboBox::currentIndexChanged, this, &HoleMap::recolour);
    connect(canvas_, &HoleCanvas::holeHovered, this, &HoleMap::holeHovered);
    connect(canvas_, &HoleCanvas::holeClicked, this, &HoleMap::holeClicked);
}

void HoleMap::setPlan(const Plan& plan, std::vector<PlanSeries> series) {
    Content content{drawingOf(plan), std::move(series)};
    for (const PlannedHole& hole : plan.holes) content.numbers.emplace_back(hole.number, hole.drill);
    content_ = std::make_shared<const Content>(std::move(content));

    QStringList names;
    for (const PlanSeries& each : content_->series) names << qs(each.name);
    setChoices(*colouring_, names << "Drill");
    recolour();
}

void HoleMap::recolour() {
    if (!content_) return;
    HoleDrawing drawing = content_->by_drill;
    const auto chosen = static_cast<std::size_t>(colouring_->currentIndex());
    if (chosen < content_->series.size()) colourBy(drawing, content_->series[chosen]);
    canvas_->setDrawing(std::move(drawing), [content = content_](int index) { return content->describe(index); });
}

}  // namespace swarf::ui
