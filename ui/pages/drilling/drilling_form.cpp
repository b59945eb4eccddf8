#include "ui/pages/drilling/drilling_form.h"

#include <string_view>

#include "core/mechanics/plies.h"
#include "ui/widgets/labels.h"

namespace swarf::ui {

DrillingForm::DrillingForm(const Part::Edited& edited) {
    const auto group_of = [&](std::string_view group) {
        Part* part = parts_.emplace_back(new Part(edited));
        for (const DrillParameter& each : drillParameters()) {
            if (each.group != group) continue;
            part->addSlider(
                {qs(each.label), qs(each.key), std::string(each.unit), each.least, each.greatest}, each.usual_least,
                each.usual_greatest,
                {[&each](DrillingState& state) { return each.valueIn(state.model); },
                 [&each](DrillingState& state, double value) { setDrillParameter(state.model, each, value); }});
        }
        return part;
    };
    Part* setting = parts_.emplace_back(new Part(edited));
    setting->addSlider({"Speed", "rpm", "rpm", 10, 200000}, 500, 10500,
                       Part::member([](DrillingState& state) -> double& { return state.setting.rpm; }));
    setting->addSlider({"Feed", "feed", "mm/min", 0.5, 20000}, 10, 610,
                       Part::member([](DrillingState& state) -> double& { return state.setting.feed_mm_min; }));

    Part* plate = group_of("Plate");
    const auto write_plies = [](const DrillingState& state) { return formatPlyAngles(state.model.plate.plies_deg); };
    const auto read_plies = [](DrillingState& state, const std::string& list) {
        state.model.plate.plies_deg = parsePlyAngles(list);
    };
    plate->addText("Lay-up (°)", "plies", write_plies, read_plies)->setToolTip("The angle of each ply, from the top");

    auto* exit_plies = new FoldingSection("Delamination at the exit", group_of("Delamination"));
    auto* material =
        new FoldingSection("Material constants",
                           column({hintLabel("These start as illustrative values. Changing one drops the calibration."),
                                   group_of("Material")}));
    exit_plies->setObjectName("exit_plies");
    material->setObjectName("material");
    formIn(this)->addRow(column(
        {setting, headingLabel("Drill", 1), group_of("Drill"), headingLabel("Plate", 1), plate, exit_plies, material}));
}

void DrillingForm::showState(const DrillingState& state) {
    for (Part* part : parts_) part->showValue(state);
}

}  // namespace swarf::ui
