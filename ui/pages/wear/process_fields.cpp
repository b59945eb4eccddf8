#include "ui/pages/wear/process_fields.h"

#include <algorithm>

#include "ui/widgets/labels.h"

namespace swarf::ui {

FormField ProcessFormContext::number(const QString& name, const QString& label, double value, std::string unit,
                                     double least, double greatest, std::function<void(Job&, double)> set) const {
    const auto changed = [make = apply, label, set = std::move(set)](const QVariant& given) {
        make({"Set " + label, [&](Job& edited) { set(edited, given.toDouble()); }});
    };
    return {FormField::Kind::Number, name, label, value, changed, {}, std::move(unit), least, greatest};
}

FormField ProcessFormContext::text(const QString& name, const QString& label, const std::string& value,
                                   std::function<void(Job&, const std::string&)> set) const {
    const auto changed = [make = apply, label, set = std::move(set)](const QVariant& given) {
        make({"Set " + label, [&](Job& edited) { set(edited, given.toString().toStdString()); }});
    };
    return {FormField::Kind::Text, name, label, qs(value), changed};
}

FormField ProcessFormContext::word(const QString& name, const QString& label, const std::string& value,
                                   std::vector<std::pair<std::string, QString>> words,
                                   std::function<void(Job&, const std::string&)> set) const {
    const auto index =
        static_cast<int>(std::ranges::find(words, value, &std::pair<std::string, QString>::first) - words.begin());
    if (index == std::ssize(words)) words.emplace_back(value, qs(value));
    FormField field{FormField::Kind::Choice, name, label, index};
    for (const auto& [stored, caption] : words) field.choices << caption;
    field.changed = [make = apply, label, words = std::move(words), set = std::move(set)](const QVariant& given) {
        make({"Set " + label, [&](Job& edited) { set(edited, words[given.toInt()].first); }});
    };
    return field;
}

}  // namespace swarf::ui
