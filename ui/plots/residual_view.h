#pragma once

#include <cstddef>
#include <vector>

#include "ui/plots/plot.h"
#include "ui/widgets/banner.h"

namespace swarf::ui {

/// A model's misses against its predictions, against the row, and against a bell curve, with any pattern in words.
class ResidualView : public QWidget {
public:
    ResidualView();

    /// `caption` says what the misses are of, and goes into each plot.
    void showResiduals(const PlotAxis& response, const std::vector<std::size_t>& rows, Plot::Values measured,
                       Plot::Values predicted, const QString& caption, std::size_t fitted_terms = 0);

private:
    Banner* findings_;
    Plot* by_prediction_;
    Plot* by_row_;
    Plot* by_score_;
};

}  // namespace swarf::ui
