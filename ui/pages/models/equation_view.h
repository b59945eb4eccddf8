#pragma once

#include <QLabel>
#include <QPlainTextEdit>
#include <QPushButton>

#include "core/models/trained_model.h"
#include "ui/widgets/rows_view.h"

namespace swarf::ui {

/// A model's equation, ready to copy, and its fitted and tuned parameters.
class EquationView : public QWidget {
    Q_OBJECT

public:
    EquationView();

    void showModel(const TrainedModel& model);

private:
    QPlainTextEdit* equation_;
    QLabel* remark_;
    QPushButton* copy_;
    RowsView* parameters_;
};

}  // namespace swarf::ui
