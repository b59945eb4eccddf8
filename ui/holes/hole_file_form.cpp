#include "ui/holes/hole_file_form.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace swarf::ui {

HoleFileForm::HoleFileForm(Edited edited) : ValueForm(std::move(edited)) {
    const auto add_words = [this](const QString& label, const QString& name, const QString& hint,
                                  std::string HoleFileOptions::*field) {
        QLineEdit* line = addText(
            label, name, [field](const HoleFileOptions& options) { return options.*field; },
            [field](HoleFileOptions& options, const std::string& text) { options.*field = text; });
        line->setPlaceholderText(hint);
        return line;
    };
    addChoice("Units", "file_units", &HoleFileOptions::units,
              {{"As the file says", std::nullopt}, {"Millimetres", UnitSystem::Metric}, {"Inches", UnitSystem::Inch}});
    QLineEdit* top = addText(
        "Top face at Z (mm)", "top_z",
        [](const HoleFileOptions& options) { return options.top_mm ? formatNumber(*options.top_mm, 8) : ""; },
        [](HoleFileOptions& options, const std::string& text) {
            options.top_mm = parseNumber(text);
            if (!options.top_mm && !text.empty())
                reject("{} is no height: type a number, such as -12.5", inQuotes(text));
        });
    top->setPlaceholderText("from the program");
    fields_by_format_ = {
        {"gcode", top},
        {"gcode", addFlag("X10 with no point is 0.010 mm", "least_increments", &HoleFileOptions::least_increments)},
        {"excellon", add_words("Digits", "digits", "such as 3.3", &HoleFileOptions::digits)},
        {"excellon", addChoice("Zeros kept", "zeros", &HoleFileOptions::zeros,
                               {{"As the file says", ""}, {"Leading", "leading"}, {"Trailing", "trailing"}})},
        {"dxf", add_words("Layer", "layer", "every layer", &HoleFileOptions::layer)},
        {"table", addChoice("Decimal mark", "decimal", &HoleFileOptions::decimal_mark,
                            {{"As the file shows", std::nullopt}, {"Point", '.'}, {"Comma", ','}})},
        {"table", add_words("Sheet", "sheet", "the first", &HoleFileOptions::sheet)}};
}

void HoleFileForm::showFormat(const std::string& format) {
    for (const auto& [own_format, field] : fields_by_format_)
        setRowVisible(field, format.empty() || format == own_format);
}

}  // namespace swarf::ui
