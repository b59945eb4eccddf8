#include "ui/widgets/sentences.h"

#include <QRegularExpression>
#include <algorithm>
#include <utility>

#include "ui/widgets/display_units.h"
#include "ui/widgets/labels.h"

namespace swarf::ui {
namespace {

constexpr std::pair<const char*, const char*> kFieldsOfFlags[] = {
    {"--units inch", "“Units”"},
    {"--units", "“Units”"},
    {"--digits", "“Digits”"},
    {"--zeros", "“Zeros kept”"},
    {"--layer", "“Layer”"},
    {"--sheet", "“Sheet”"},
    {"--top", "“Top face at Z”"},
    {"add --least-increments", "set “X10 with no point”"},
    {"Give --whole-units", "Under “X10 with no point”, choose whole units"},
    {"or --least-increments", "or least increments"},
    {"--least-increments", "“X10 with no point”"},
    {"or --any-size", "or tick “Whatever its comments say”"},
    {"--change-height", "“Change at Z”"},
    {"set \"scatter_share\" to 1", "set that share to 100% on the Wear page, under “Set the models by hand”"},
    {": rpm: ", ": Speed: "},
    {": rpm_steps: ", ": Geared speeds: "},
    {": feed_mm_min: ", ": Feed: "},
    {": holes_done: ", ": Holes done: "},
    {"\"short_path\"", "“Reorder for a shorter path”"},
};

}  // namespace

QString asSentence(QString note) {
    if (note.isEmpty()) return note;
    // A first word such as "vc" or "trials.csv" is a name.
    static const QRegularExpression kPlainWord("^(a|an|at|in|it|no|on|[a-z]{3,})[ ,]");
    if (kPlainWord.match(note).hasMatch()) note[0] = note[0].toUpper();
    return note.endsWith('.') || note.endsWith('?') ? note : note + '.';
}

QString withoutFlags(QString message) {
    static const QRegularExpression kAside(R"( \(((such as )?--|limits\.|"diameter_mm")[^)]*\))");
    message.remove(kAside);
    for (const auto& [flag, field] : kFieldsOfFlags) message.replace(flag, field);
    return message;
}

QString inShownUnits(const QString& message, const std::vector<std::string>& other_units) {
    // A quotation, or "8 mm", or "50 to 260 mm/min".
    static const QRegularExpression kQuantity(
        R"("[^"]*"|“[^”]*”|(?<![\w.])(?:(\d+\.?\d*)( to | and |–))?(\d+\.?\d*(?:e[-+]\d+)?) ([^\s,;:.()]+))");
    std::vector<std::string> units{"mm", "µm",  "mm/min", "mm/rev", "mm/tooth", "m/min",
                                   "N",  "N·m", "N/mm",   "kW",     "MPa"};
    units.insert(units.end(), other_units.begin(), other_units.end());
    QString shown;
    qsizetype done = 0;
    for (auto found = kQuantity.match(message); found.hasMatch();) {
        const std::string unit = found.captured(4).toStdString();
        const bool converts = std::ranges::count(units, unit) > 0 && shownFactor(unit) != 1;
        if (converts) {
            const int digits = std::clamp(static_cast<int>(found.capturedLength(3)), 3, 5);
            shown += message.mid(done, found.capturedStart() - done);
            if (found.hasCaptured(1))
                shown += shownNumber(found.captured(1).toDouble(), unit, digits) + found.captured(2);
            shown += shownQuantity(found.captured(3).toDouble(), unit, digits);
            done = found.capturedEnd();
        }
        found = kQuantity.match(message, converts || unit.empty() ? found.capturedEnd() : found.capturedStart(4));
    }
    return shown + message.mid(done);
}

QStringList shownNotes(const std::vector<std::string>& notes) {
    QStringList shown;
    for (const std::string& note : notes) shown << asSentence(inShownUnits(withoutFlags(qs(note))));
    return shown;
}

}  // namespace swarf::ui
