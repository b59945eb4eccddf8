#pragma once

#include <QWidget>
#include <memory>
#include <vector>

#include "ui/pages/signals/trace_plot.h"

namespace swarf::ui {

/// The forces and torques of a recording, one above another on one time axis.
class TraceStack : public QWidget {
    Q_OBJECT

public:
    TraceStack();

    /// Keeps the stretch of time in view, unless forget() came first.
    void showRecording(const std::shared_ptr<const TracedRecording>& traced);
    void forget();
    void selectCut(int cut);

    QCPRange view() const { return plots_.front()->xAxis->range(); }
    void setView(const QCPRange& seconds);

signals:
    void cutClicked(int cut);
    void marksDragged(int cut, const swarf::CutMarks& marks);

private:
    std::vector<TracePlot*> plots_;
};

/// The channels worth a plot: the first four forces and torques, or the first channel if there is none.
std::vector<std::size_t> plottedChannels(const Recording& recording);

}  // namespace swarf::ui
