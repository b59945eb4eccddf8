#pragma once

#include <QWidget>
#include <memory>

#include "core/mechanics/milling/milling_calibration.h"
#include "ui/plots/plot.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/rows_view.h"

namespace swarf::ui {

/// How each kind of model did on cuts that it had not seen, and any one cut as recorded and as predicted.
class MillingEvidenceView : public QWidget {
    Q_OBJECT

public:
    MillingEvidenceView();

    /// `kind` is the index of the candidate in use.
    void showCalibration(std::shared_ptr<const MillingCalibration> calibration, std::size_t kind);

signals:
    void kindChosen(std::size_t kind);

private:
    void showCut(int cut);

    std::shared_ptr<const MillingCalibration> calibration_;
    std::size_t kind_ = 0;
    int cut_ = 0;
    RowsView *kinds_, *cuts_;
    Plot* overlay_;
    Banner* notes_;
};

}  // namespace swarf::ui
