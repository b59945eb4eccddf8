#include "ui/pages/schedule/search_view.h"

#include <mutex>
#include <string>

#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/theme.h"

namespace swarf::ui {

struct SearchView::Log {
    std::mutex mutex;
    std::vector<double> iteration, best_total_s, feasible_percent, fitness;
};

SearchView::SearchView() : charts_{new QtChartsView, new QtChartsView, new QtChartsView}, summary_(hintLabel()) {
    summary_->setObjectName("searchSummary");
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(summary_, 0, Qt::AlignTop);
    layout->addWidget(charts_[0], 1);
    layout->addWidget(row({charts_[1], charts_[2]}), 1);
    ticker_.setInterval(100);
    connect(&ticker_, &QTimer::timeout, this, &SearchView::redraw);
    clear();
}

void SearchView::clear() {
    log_ = std::make_shared<Log>();
    run_times_ = {};
    redraw();
}

std::function<void(const ScheduleIteration&)> SearchView::startListening() {
    ticker_.start();
    clear();
    return [log = log_](const ScheduleIteration& step) {
        const std::scoped_lock lock(log->mutex);
        log->iteration.push_back(step.number);
        log->best_total_s.push_back(step.best_total_s.value_or(kMissing));
        log->feasible_percent.push_back(100 * step.feasible_share);
        log->fitness.push_back(step.fitness);
    };
}

void SearchView::stopListening() {
    ticker_.stop();
    redraw();
}

void SearchView::showRunTimes(const RunTimes& times) {
    run_times_ = times;
    redraw();
}

void SearchView::redraw() {
    const std::scoped_lock lock(log_->mutex);
    if (log_->iteration.empty()) {
        summary_->setText(ticker_.isActive() ? tr("Getting ready…")
                                             : tr("Press Plan to watch the swarm search. The exact solver uses none."));
    } else {
        summary_->setText(tr("%1 iterations of the last run. Fitness is relative to the swarm, so it need not fall.")
                              .arg(log_->iteration.size()));
    }
    if (const std::string spent = describeRunTimes(run_times_); !spent.empty()) {
        summary_->setText(summary_->text() + "\n" + tr("The run's time went to: %1.").arg(qs(spent)));
    }
    const auto draw = [this](int index, const PlotAxis& measure, const std::vector<double>& values) {
        charts_[index]->setVisible(!values.empty());
        charts_[index]->reset({tr("Iteration")}, measure);
        if (!values.empty()) charts_[index]->addLine({}, log_->iteration, values, seriesColour(index));
        charts_[index]->showAll();
    };
    draw(0, {tr("Best total time"), "s"}, log_->best_total_s);
    draw(1, {tr("Feasible share"), "%"}, log_->feasible_percent);
    draw(2, {tr("Mean fitness")}, log_->fitness);
}

}  // namespace swarf::ui
