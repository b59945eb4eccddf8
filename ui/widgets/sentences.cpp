#include "ui/widgets/sentences.h"

#include <algorithm>

#include "ui/widgets/display_units.h"
#include "ui/widgets/labels.h"

namespace swarf::ui {
namespace {

/// A first word such as "vc" or "trials.csv" is a name, and keeps its case.
bool isPlainWord(const QString& word) {
    const auto is_small = [](QChar letter) { return letter >= 'a' && letter <= 'z'; };
    return std::ranges::all_of(word, is_small) &&
           (word.size() > 2 || QStringList{"a", "an", "at", "in", "it", "no", "on"}.contains(word));
}

}  // namespace

QString shownText(const Message& said, std::string_view open_file) {
    return qs(said.inWords(DisplayUnits::instance().system(), open_file));
}

QString shownSentence(const Message& said, std::string_view open_file) {
    QString text = shownText(said, open_file);
    if (text.isEmpty()) return text;
    if (isPlainWord(text.section(' ', 0, 0).section(',', 0, 0))) text[0] = text[0].toUpper();
    return text.endsWith('.') || text.endsWith('?') ? text : text + '.';
}

QStringList shownNotes(const std::vector<Message>& notes) {
    QStringList shown;
    for (const Message& note : notes) shown << shownSentence(note);
    return shown;
}

}  // namespace swarf::ui
