#include "ui/widgets/speed_list.h"

#include <QRegularExpression>
#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "ui/widgets/labels.h"

namespace swarf::ui {

std::vector<double> parseSpeedList(const std::string& list) {
    // A comma alone does not part speeds, since "1,400" is one.
    static const QRegularExpression kBetweenSpeeds(R"([,;]?\s+|;)");
    std::vector<double> speeds_rpm;
    for (const QString& word : qs(list).split(kBetweenSpeeds, Qt::SkipEmptyParts)) {
        const std::optional<double> rpm = parseNumber(word.toStdString());
        if (!rpm || *rpm <= 0)
            reject("Geared speeds: {} is not a speed; list them such as 560 900 1400", inQuotes(word.toStdString()));
        speeds_rpm.push_back(*rpm);
    }
    std::ranges::sort(speeds_rpm);
    return speeds_rpm;
}

std::string formatSpeedList(const std::vector<double>& speeds_rpm) {
    std::vector<std::string> words;
    for (const double rpm : speeds_rpm) words.push_back(formatNumber(rpm, 8));
    return join(words, " ");
}

}  // namespace swarf::ui
