#include "ui/pages/models/expert_form.h"

#include "core/base/text.h"
#include "core/models/model_kinds.h"
#include "ui/widgets/choices.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"

namespace swarf::ui {

ExpertForm::ExpertForm()
    : kind_(choiceBox("kind")),
      description_(hintLabel()),
      settings_(new QWidget),
      group_(choiceBox("group")),
      rows_(new QLineEdit),
      seed_(new QSpinBox) {
    Choices kinds;
    for (const ModelKind& kind : modelKinds()) kinds.emplace_back(qs(kind.label), kinds.size());
    setChoices(*kind_, kinds);
    formIn(settings_);
    group_->setToolTip(
        tr("Rows with the same value here, such as one drill's, are held out together when the model is checked"));
    rows_->setObjectName("rows");
    rows_->setPlaceholderText(tr("All, or such as 1-8,10"));
    seed_->setObjectName("seed");
    seed_->setRange(1, 999'999);

    QFormLayout* form = formIn(this);
    form->addRow(tr("Kind"), kind_);
    form->addRow(description_);
    form->addRow(settings_);
    form->addRow(tr("Hold out by"), group_);
    form->addRow(tr("Rows"), rows_);
    form->addRow(tr("Seed"), seed_);
    connect(kind_, &QComboBox::currentIndexChanged, this, &ExpertForm::showSettingsOfKind);
    connect(group_, &QComboBox::currentIndexChanged, this, &ExpertForm::changed);
    connect(rows_, &QLineEdit::textChanged, this, &ExpertForm::changed);
    showSettingsOfKind();
}

void ExpertForm::showSettingsOfKind() {
    const ModelKind& kind = modelKinds()[chosenIndex(*kind_).value_or(0)];
    auto* form = static_cast<QFormLayout*>(settings_->layout());
    while (form->rowCount() > 0) form->removeRow(0);
    fields_.clear();
    description_->setText(qs(kind.description));
    for (const ModelSettingSpec& spec : kind.settings) {
        QWidget*& field = fields_[spec.key];
        if (spec.choices.empty()) {
            auto* number = new QLineEdit;
            number->setPlaceholderText(tr("Automatic"));
            field = number;
        } else {
            QComboBox* choice = choiceBox({});
            choice->addItems(QStringList{tr("Automatic")} + qs(spec.choices));
            field = choice;
        }
        field->setObjectName("setting " + qs(spec.key));
        field->setToolTip(plainToolTip(qs(spec.help)));
        form->addRow(qs(spec.key), field);
    }
    emit changed();
}

void ExpertForm::showTable(const Table& table, bool is_another_table) {
    Choices columns{{tr("Setting"), -1}};
    QString marked = columns.front().first;
    for (const Column& column : table.columns) {
        columns.emplace_back(qs(column.header()), columns.size() - 1);
        if (column.role == Role::Group) marked = columns.back().first;
    }
    setChoices(*group_, columns);
    if (std::exchange(marked_group_, marked) != marked || is_another_table)
        group_->setCurrentIndex(group_->findText(marked));
    if (is_another_table) rows_->clear();
}

ModelSettings ExpertForm::settings() const {
    ModelSettings given;
    for (const auto& [key, field] : fields_) {
        if (const auto* choice = qobject_cast<QComboBox*>(field); choice && choice->currentIndex() > 0) {
            given[key] = choice->currentText().toStdString();
        } else if (const auto* number = qobject_cast<QLineEdit*>(field);
                   number && !number->text().trimmed().isEmpty()) {
            given[key] = number->text().trimmed().toStdString();
        }
    }
    return given;
}

FitRequest ExpertForm::request(const Table& table) const {
    FitRequest request{.kind = modelKinds()[chosenIndex(*kind_).value_or(0)].id,
                       .settings = settings(),
                       .seed = static_cast<std::uint64_t>(seed_->value())};
    if (chosenIndex(*group_)) request.group = group_->currentText().toStdString();
    if (!rows_->text().trimmed().isEmpty()) request.rows = parseRowList(rows_->text().toStdString(), table);
    return request;
}

QString ExpertForm::departures() const {
    QStringList parts;
    if (kind_->currentIndex() > 0) parts << tr("Kind: %1.").arg(kind_->currentText());
    if (chosenIndex(*group_)) parts << tr("Checked by holding out each %1.").arg(group_->currentText());
    if (!rows_->text().trimmed().isEmpty()) parts << tr("Rows %1 only.").arg(rows_->text());
    return parts.join(' ');
}

}  // namespace swarf::ui
