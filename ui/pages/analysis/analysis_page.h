#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QTabWidget>

#include "core/analysis/effects.h"
#include "ui/document/page.h"

namespace swarf::ui {

class CheckList;
class ColumnChooser;

/// What a table says before any model is trained: main effects, signal-to-noise ratios, ANOVA, grey relational grades
/// and a series forecast. The tab in view follows the controls by itself, and the choices are saved for each table.
class AnalysisPage : public Page {
    Q_OBJECT

public:
    explicit AnalysisPage(Document& document);

private:
    void refresh() override;
    EffectsRequest requestInForm() const;
    void showRequest(const EffectsRequest& request);
    void saveRequest();

    ColumnChooser* columns_;
    QComboBox* goal_;
    QCheckBox* interactions_;
    QCheckBox* average_repeats_;
    CheckList* pooled_;
    QWidget* effect_options_;
    QTabWidget* tabs_;
    bool shows_saved_ = false;  // so that undoing the first choice brings back the table's own roles
};

}  // namespace swarf::ui
