#include "ui/plots/residual_view.h"

#include <QGridLayout>
#include <array>

#include "core/analysis/residuals.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/theme.h"

namespace swarf::ui {

ResidualView::ResidualView() : findings_(new Banner), by_prediction_(new Plot), by_row_(new Plot), by_score_(new Plot) {
    findings_->setObjectName("residualFindings");
    by_row_->setObjectName("residualsByRow");
    setWholeNumberTicker(*by_row_->xAxis);
    auto* grid = new QGridLayout(this);
    grid->addWidget(findings_, 0, 0, 1, 2);
    grid->addWidget(by_prediction_, 1, 0);
    grid->addWidget(by_score_, 1, 1);
    grid->addWidget(by_row_, 2, 0, 1, 2);
    grid->setRowStretch(1, 3);
    grid->setRowStretch(2, 2);
}

void ResidualView::showResiduals(const PlotAxis& response, const std::vector<std::size_t>& rows, Plot::Values measured,
                                 Plot::Values predicted, const QString& caption, std::size_t fitted_terms) {
    const ResidualReport report = diagnoseResiduals(measured, predicted, fitted_terms);
    const QString meaning = tr("A miss is the measured value less the predicted one. ");
    if (report.findings.empty()) {
        findings_->showMessage(
            Tone::Info, meaning + (report.judged ? tr("No pattern stands out in these.")
                                                 : tr("These are too few, or too small, to test for a pattern.")));
    } else {
        findings_->showMessage(Tone::Warning, meaning + qs(report.findings).join(' '));
    }

    std::vector<double> row_numbers;
    for (const std::size_t row : rows) row_numbers.push_back(static_cast<double>(row + 1));
    const auto draw = [&](Plot& plot, const PlotAxis& across, Plot::Values x, double intercept, double slope) {
        plot.reset(across, {tr("Miss"), response.unit});
        const auto [least, greatest] = std::ranges::minmax(x);
        plot.addLine({}, std::array{least, greatest},
                     std::array{intercept + slope * least, intercept + slope * greatest}, Qt::gray, Qt::DashLine);
        plot.addPoints({}, x, report.residuals, seriesColour(0));
        plot.addCaption(caption);
        plot.showAll();
    };
    draw(*by_prediction_, {tr("Predicted %1").arg(response.name), response.unit}, predicted, 0, 0);
    draw(*by_row_, {tr("Row of the table")}, row_numbers, 0, 0);
    draw(*by_score_, {tr("Normal score (a bell curve lies on the line)")}, report.normal_scores, report.mean,
         report.deviation);
}

}  // namespace swarf::ui
