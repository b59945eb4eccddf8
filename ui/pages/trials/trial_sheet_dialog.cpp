#include "ui/pages/trials/trial_sheet_dialog.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/sentences.h"
#include "ui/widgets/tab_order.h"

namespace swarf::ui {
namespace {

bool showsInches() { return DisplayUnits::instance().system() == UnitSystem::Inch; }

QString usualResponses(bool wear) {
    const QStringList headers{shownHeader("VB", "mm"), shownHeader("Thrust", "N"), shownHeader("Torque", "N·m"),
                              shownHeader("Ra", "µm")};
    return headers.mid(wear ? 0 : 1).join(", ");
}

}  // namespace

TrialSheetDialog::TrialSheetDialog(QWidget* parent) : QDialog(parent) {
    setWindowTitle(tr("Blank trial sheet"));
    banner_->setObjectName("sheetBanner");
    create_ = mainButton(tr("Create"), "create", [this] { accept(); });
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(banner_);
    layout->addWidget(controlsBeside(makeControls(), view_, 450), 1);
    layout->addWidget(row({nullptr, button(tr("Cancel"), "cancel", [this] { reject(); }), create_}));
    resize(1040, 560);

    addFactor(tr("Speed (rpm)"), "1000; 1500; 2000");
    addFactor(shownHeader(tr("Feed"), "mm/rev"), showsInches() ? "0.002; 0.004; 0.006" : "0.05; 0.1; 0.15");
    addFactor(shownHeader(tr("Depth"), "mm"), showsInches() ? "0.75" : "20");
    addFactor({}, {});
    connect(design_, &QComboBox::activated, this, &TrialSheetDialog::changeDesign);
    connect(responses_, &QLineEdit::textEdited, this, &TrialSheetDialog::showSheet);
    connect(shuffle_, &QCheckBox::toggled, this, &TrialSheetDialog::showSheet);
    changeDesign();
}

QWidget* TrialSheetDialog::makeControls() {
    design_->setObjectName("design");
    for (const TrialDesign& each : trialDesigns()) design_->addItem(qs(each.label));
    summary_ = hintLabel();
    auto* top = new QWidget;
    QFormLayout* top_form = formIn(top);
    top_form->addRow(tr("&Design"), design_);
    top_form->addRow(summary_);

    auto* factors = new QWidget;
    factor_grid_ = new QGridLayout(factors);
    factor_grid_->setContentsMargins(0, 6, 0, 0);
    factor_grid_->addWidget(plainLabel(tr("Setting (unit)")), 0, 0);
    factor_grid_->addWidget(plainLabel(tr("Values to try")), 0, 1);

    auto* rest = new QWidget;
    form_ = formIn(rest);
    responses_->setObjectName("responses");
    shuffle_->setObjectName("shuffle");
    shuffle_->setText(tr("Run in random &order"));
    shuffle_->setToolTip(
        plainToolTip(tr("So that tool wear or a warming machine is not taken for the effect of a setting.")));
    form_->addRow(tr("To &measure"), responses_);
    form_->addRow(tr("&Holes per drill"), holes_ = countBox("holes", 100));
    form_->addRow(tr("Holes &between readings"), every_ = countBox("every", 10));
    form_->addRow(tr("&Runs of each trial"), repeats_ = countBox("repeats", 1));
    form_->addRow(shuffle_);
    return column({top, factors,
                   hintLabel(tr("The values shown are examples: put in your own. A setting with one value is held.")),
                   rest, nullptr});
}

QSpinBox* TrialSheetDialog::countBox(const QString& name, int value) {
    auto* box = new QSpinBox;
    box->setObjectName(name);
    box->setRange(1, 100'000);
    box->setValue(value);
    connect(box, &QSpinBox::valueChanged, this, &TrialSheetDialog::showSheet);
    return box;
}

void TrialSheetDialog::addFactor(const QString& header, const QString& levels) {
    const FactorLine line = factors_.emplace_back(FactorLine{new QLineEdit(header), new QLineEdit(levels)});
    const auto number = static_cast<int>(factors_.size());
    line.header->setPlaceholderText(tr("Another setting"));
    const std::pair<QLineEdit*, QString> fields[] = {{line.header, "setting"}, {line.levels, "levels"}};
    for (int place = 0; const auto& [field, name] : fields) {
        field->setObjectName(name + QString::number(number));
        field->setAccessibleName(name + " " + QString::number(number));
        factor_grid_->addWidget(field, number, place++);
        connect(field, &QLineEdit::textEdited, this, [this] {
            if (!factors_.back().header->text().isEmpty()) addFactor({}, {});
            showSheet();
        });
    }
    orderTabsAsLaidOut(*this);
}

TrialSheetRequest TrialSheetDialog::request() const {
    TrialSheetRequest wanted{.design = std::string(design().id),
                             .repeats = static_cast<std::size_t>(repeats_->value()),
                             .holes = static_cast<std::size_t>(holes_->value()),
                             .holes_between_readings = static_cast<std::size_t>(every_->value())};
    if (shuffle_->isChecked()) wanted.shuffle_seed = 1;
    for (const FactorLine& line : factors_) {
        const std::string header = line.header->text().trimmed().toStdString();
        if (!header.empty()) wanted.factors.push_back({header, splitLevels(line.levels->text().toStdString())});
    }
    for (const std::string& header : split(responses_->text().toStdString(), ',')) {
        if (!trim(header).empty()) wanted.responses.push_back(header);
    }
    return wanted;
}

void TrialSheetDialog::changeDesign() {
    const bool wear = design().logs_wear;
    summary_->setText(qs(design().summary));
    form_->setRowVisible(holes_, wear);
    form_->setRowVisible(every_, wear);
    if (!responses_->isModified()) responses_->setText(usualResponses(wear));
    responses_->setCursorPosition(0);
    showSheet();
}

void TrialSheetDialog::showSheet() {
    try {
        model_->setTable(std::make_shared<Table>(makeTrialSheet(request())));
        banner_->showMessage(Tone::Info, tr("%1 to fill in.").arg(qs(counted(table().rowCount(), "row"))));
    } catch (const InputError& error) {
        model_->setTable(std::make_shared<Table>());
        banner_->showMessage(Tone::Warning, shownText(messageOf(error)));
    }
    view_->resizeColumnsToContents();
    create_->setEnabled(table().rowCount() > 0);
}

}  // namespace swarf::ui
