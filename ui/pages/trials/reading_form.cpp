#include "ui/pages/trials/reading_form.h"

#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"

namespace swarf::ui {
namespace {

QString markText(std::optional<char> mark) { return mark ? QString(QChar::fromLatin1(*mark)) : QString(); }

std::optional<char> chosenMark(const QComboBox& box) {
    const QString text = box.currentData().toString();
    return text.isEmpty() ? std::nullopt : std::optional(text.front().toLatin1());
}

std::optional<std::size_t> chosenLine(const QSpinBox& box) {
    return box.value() == box.minimum() ? std::nullopt : std::optional<std::size_t>(box.value());
}

QString directionText(bool across) { return across ? "across" : "down"; }

QString automatic(const QString& guess) {
    return guess.isEmpty() ? ReadingForm::tr("Automatic") : ReadingForm::tr("Automatic: %1").arg(guess);
}

void showGuess(QComboBox& box, const QString& value) {
    const int known = box.findData(value);
    box.setItemText(0, automatic(box.currentIndex() > 0 || value.isEmpty() ? ""
                                 : known > 0                               ? box.itemText(known)
                                                                           : value));
}

void showGuess(QSpinBox& box, std::optional<std::size_t> line) {
    box.setSpecialValueText(automatic(line && !chosenLine(box) ? QString::number(*line) : ""));
}

}  // namespace

ReadingForm::ReadingForm(const ImportOptions& options) : form_(formIn(this)) {
    encoding_ = addChoice(tr("&Encoding"), "encoding",
                          {{"UTF-8", "UTF-8"},
                           {"UTF-16", "UTF-16LE"},
                           {tr("Windows, Western"), "WINDOWS-1252"},
                           {tr("Windows, Central European"), "WINDOWS-1250"},
                           {tr("Windows, Cyrillic"), "WINDOWS-1251"},
                           {tr("DOS, Western"), "CP850"},
                           {tr("DOS, US"), "CP437"},
                           {tr("Chinese (GBK)"), "GB18030"},
                           {tr("Chinese (Big5)"), "BIG5"},
                           {tr("Japanese"), "CP932"},
                           {tr("Korean"), "CP949"}},
                          qs(options.encoding));
    separator_ = addChoice(tr("Se&parator"), "separator",
                           {{tr("Comma"), ","},
                            {tr("Semicolon"), ";"},
                            {tr("Tab"), "\t"},
                            {tr("Spaces"), " "},
                            {tr("Bar |"), "|"},
                            {tr("Colon"), ":"}},
                           markText(options.separator));
    decimal_ = addChoice(tr("&Decimal mark"), "decimal", {{tr("Point (0.125)"), "."}, {tr("Comma (0,125)"), ","}},
                         markText(options.decimal_mark));
    first_line_ = addLineBox(tr("&First line"), "firstLine", 1, options.first_line);
    header_lines_ = addLineBox(tr("&Header lines"), "headerLines", 0, options.header_lines);
    last_line_ = addLineBox(tr("&Last line"), "lastLine", 1, options.last_line);
    direction_ =
        addChoice(tr("Trials &run"), "direction", {{tr("Down the rows"), "down"}, {tr("Across the columns"), "across"}},
                  options.trials_across ? directionText(*options.trials_across) : QString());
}

QComboBox* ReadingForm::addChoice(const QString& label, const QString& name,
                                  const QList<std::pair<QString, QString>>& items, const QString& value) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->addItem(automatic(""), QString());
    for (const auto& [caption, item] : items) box->addItem(caption, item);
    if (!value.isEmpty() && box->findData(value) < 0) box->addItem(value, value);
    box->setCurrentIndex(value.isEmpty() ? 0 : box->findData(value));
    connect(box, &QComboBox::activated, this, &ReadingForm::changed);
    form_->addRow(label, box);
    return box;
}

QSpinBox* ReadingForm::addLineBox(const QString& label, const QString& name, int least,
                                  std::optional<std::size_t> value) {
    auto* box = new QSpinBox;
    box->setObjectName(name);
    box->setRange(least - 1, 99'999'999);
    box->setSpecialValueText(automatic(""));
    box->setKeyboardTracking(false);
    box->setValue(value ? static_cast<int>(*value) : box->minimum());
    connect(box, &QSpinBox::valueChanged, this, &ReadingForm::changed);
    form_->addRow(label, box);
    return box;
}

void ReadingForm::applyTo(ImportOptions& options) const {
    options.encoding = encoding_->currentData().toString().toStdString();
    options.separator = chosenMark(*separator_);
    options.decimal_mark = chosenMark(*decimal_);
    options.first_line = chosenLine(*first_line_);
    options.header_lines = chosenLine(*header_lines_);
    options.last_line = chosenLine(*last_line_);
    options.trials_across.reset();
    if (direction_->currentIndex() > 0) options.trials_across = direction_->currentData() == directionText(true);
}

void ReadingForm::showGuesses(const ImportPreview& preview) {
    form_->setRowVisible(encoding_, preview.sheets.empty());
    form_->setRowVisible(separator_, preview.sheets.empty());
    showGuess(*encoding_, qs(preview.used.encoding));
    showGuess(*separator_, markText(preview.used.separator));
    showGuess(*decimal_, markText(preview.used.decimal_mark));
    showGuess(*first_line_, preview.used.first_line);
    showGuess(*header_lines_, preview.used.header_lines);
    showGuess(*last_line_, preview.used.last_line);
    showGuess(*direction_, directionText(preview.used.trials_across.value_or(false)));
}

}  // namespace swarf::ui
