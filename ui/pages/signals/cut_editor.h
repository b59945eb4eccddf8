#pragma once

#include <QDoubleSpinBox>
#include <QLabel>
#include <array>

#include "core/signal/marks.h"

namespace swarf::ui {

/// The four marks of the chosen cut as numbers, for the keyboard and for exact times.
class CutEditor : public QWidget {
    Q_OBJECT

public:
    CutEditor();

    /// Disabled if there is no such cut.
    void showCut(const SignalAnalysis& analysis, int cut);

signals:
    /// `mark` counts as in kCutMarks.
    void markEntered(std::size_t mark, double time_s);

private:
    QLabel* heading_;
    std::array<QDoubleSpinBox*, 4> boxes_{};
};

}  // namespace swarf::ui
